// The mark sheet of one submission: for the terminal, and as Gradescope's results.json.
#include "files.h"
#include "marks.h"

#include <stdio.h>
#include <string.h>

#define MOST_WARNING_LINES 6
#define MOST_ERROR_LINES 16

// Returns whether there is more.
static bool print_lines(const char *text, int most)
{
    for (int i = 0; i < most && *text; i++) {
        const int length = (int)strcspn(text, "\n");
        printf("%.*s\n", length, text);
        text += length + (text[length] == '\n');
    }
    return *text != '\0';
}

void marks_print_compiler(const Marks *marks)
{
    if (marks->built)
        fputs(marks->notes, stdout);
    else
        printf("%s%s%s\n", RED, marks->reason, RESET);
    if (print_lines(marks->detail, marks->built ? MOST_WARNING_LINES : MOST_ERROR_LINES))
        puts("The compiler has more to say. \"make\" shows it all.");
}

// From 1, in the order in which they are printed. 0 if there is only one.
static int cause_number(const Lab *lab, const Marks *marks, int item)
{
    int number = 0, count = 0;
    for (int i = -1; (i = marks_next_cause(lab, marks, i)) >= 0;) {
        count++;
        if (marks->outcomes[i].failure.order == marks->outcomes[item].failure.order)
            number = count;
    }
    return count > 1 ? number : 0;
}

static void print_causes(const Lab *lab, const Marks *marks)
{
    for (int i = -1; (i = marks_next_cause(lab, marks, i)) >= 0;) {
        const int number = cause_number(lab, marks, i);
        if (number > 0)
            printf("%sCause %d%s\n", RED, number, RESET);
        failure_print(&marks->outcomes[i].failure, number <= 1);
    }
}

static void print_item(const Lab *lab, const Marks *marks, int index)
{
    const Item *item = &lab->items[index];
    const Outcome *outcome = &marks->outcomes[index];
    const int cause = outcome->earned ? 0 : cause_number(lab, marks, index);
    FREED char *why = cause > 0 ? text_format(" (cause %d)", cause) : NULL;
    printf("%s%2d/%-2d%s  %s%s\n", outcome->earned ? GREEN : RED,
           outcome->earned ? item->points : 0, item->points, RESET, item->title, why ? why : "");
    if (outcome->advice[0])
        text_print_wrapped("       advice: ", outcome->advice);
}

void marks_print(const Lab *lab, const Marks *marks)
{
    printf("%s: %s\n%s", lab->id, lab->title, marks->remarks);
    if (!marks->given) {
        printf("No mark, since it could not be checked: %s%s", marks->detail,
               text_ends_with(marks->detail, "\n") ? "" : "\n");
        return;
    }
    marks_print_compiler(marks);
    print_causes(lab, marks);
    for (int i = 0; i < lab->item_count && marks->built; i++)
        print_item(lab, marks, i);
    printf("Total: %d/%d\n", marks->score, lab->points);
}

// A cause is told in full under the first item that it costs.
static char *explanation(const Lab *lab, const Marks *marks, int index)
{
    const Outcome *outcome = &marks->outcomes[index];
    const Failure *failure = &outcome->failure;
    if (!marks->built || outcome->earned)
        return text_format("%s", marks->built ? outcome->advice : marks->reason);
    for (int i = 0; i < index; i++)
        if (!marks->outcomes[i].earned && marks->outcomes[i].failure.order == failure->order)
            return text_format("Case %s failed for the same cause as \"%s\".", outcome->failed_case,
                               lab->items[i].title);
    FREED char *places = places_format(&failure->places, 0, 5);
    return text_format("Case %s. %s\n%s\n%s%s\n%s", failure->name, failure->driver,
                       failure->message, places, failure->should, failure->chapter);
}

static cJSON *item_json(const Lab *lab, const Marks *marks, int index)
{
    const Item *item = &lab->items[index];
    const Outcome *outcome = &marks->outcomes[index];
    FREED char *output = explanation(lab, marks, index);
    cJSON *test = cJSON_CreateObject();
    cJSON_AddStringToObject(test, "name", item->title);
    cJSON_AddNumberToObject(test, "score", outcome->earned ? item->points : 0);
    cJSON_AddNumberToObject(test, "max_score", item->points);
    cJSON_AddStringToObject(test, "status", outcome->earned ? "passed" : "failed");
    cJSON_AddStringToObject(test, "output", output);
    cJSON_AddStringToObject(test, "output_format", "text");
    cJSON_AddStringToObject(test, "visibility", "visible");
    return test;
}

// Gradescope takes results with no score for a fault of the autograder, and records none.
void marks_write_json(const char *path, const Lab *lab, const Marks *marks)
{
    const char *summary = marks->reason[0] ? marks->reason : "Full marks.";
    FREED char *output = text_format(
        "%s\n%s%s",
        marks->given ? summary : "No mark, since it could not be checked. Tell your instructor.",
        marks->notes, marks->detail);
    cJSON *root = cJSON_CreateObject();
    if (marks->given)
        cJSON_AddNumberToObject(root, "score", marks->score);
    cJSON_AddStringToObject(root, "output", output);
    cJSON_AddStringToObject(root, "output_format", "text");
    cJSON *tests = cJSON_AddArrayToObject(root, "tests");
    for (int i = 0; marks->given && i < lab->item_count; i++)
        cJSON_AddItemToArray(tests, item_json(lab, marks, i));
    file_write_json(path, root);
    cJSON_Delete(root);
}
