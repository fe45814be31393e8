#include "dates.h"

#include "list.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_NUMBERS 5

// From 1, or 0.
static int month_called(const char *word)
{
    static const char *const months[] = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
    for (size_t i = 0; i < LENGTH_OF(months); i++)
        if (strlen(word) >= 3 && strncasecmp(word, months[i], strlen(word)) == 0)
            return (int)i + 1;
    return 0;
}

char *date_sortable(const char *text)
{
    FREED char *words = text_format("%s", text);
    long numbers[MOST_NUMBERS] = {0}, month = 0;
    int count = 0, noon = -1; // 0 for AM, and 12 for PM
    char *rest = words, *end;
    for (const char *word; (word = strtok_r(NULL, " ,.:_-", &rest));) {
        const long number = strtol(word, &end, 10);
        if (!*end && strlen(word) <= 4 && count < MOST_NUMBERS)
            numbers[count++] = number;
        else if (strcasecmp(word, "AM") == 0 || strcasecmp(word, "PM") == 0)
            noon = strcasecmp(word, "AM") == 0 ? 0 : 12;
        else if (month || !(month = month_called(word)))
            return list_new(1, 1);
    }

    // Without a month's name, only a year at the start shows which number is which.
    const int clock_at = month ? 2 : 3;
    const long year = numbers[month ? 1 : 0], day = numbers[month ? 0 : 2];
    month = month ? month : numbers[1];
    long clock = numbers[clock_at];
    if (count == clock_at + 2)
        clock = clock * 100 + numbers[clock_at + 1];
    if (noon >= 0)
        clock = clock % 1200 + noon * 100L;
    if (count <= clock_at || count > clock_at + 2 || year < 2000 || month > 12 || day > 31 ||
        clock >= 2400)
        return list_new(1, 1);
    return text_format("%ld-%02ld-%02ld-%04ld", year, month, day, clock);
}
