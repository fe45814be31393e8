// The next hint for the first thing that fails. Each call goes one step further.
#include "files.h"
#include "marks.h"
#include "submission.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Counts this request, in a file of one line per request. Without a .lab folder to count in, all
// the hints are shown.
static int count_request(const char *root, const Lab *lab, int item)
{
    FREED char *path = text_format("%s/.lab/hints-taken", root);
    FREED char *line = text_format("%s item %d\n", lab->id, item + 1);
    FILE *file = fopen(path, "ae");
    if (!file)
        return MAX_PER_ITEM;
    fputs(line, file);
    fclose(file);

    FREED char *taken = file_read(path, 1 << 20, NULL);
    int count = 0;
    for (const char *at = taken; at && (at = strstr(at, line)); at++)
        count++;
    return count;
}

static void print_hints(const char *root, const Lab *lab, int index)
{
    const Item *item = &lab->items[index];
    const int requests = count_request(root, lab, index);
    for (int i = 0; i < item->hint_count && i < requests; i++) {
        FREED char *label = text_format("Hint %d of %d: ", i + 1, item->hint_count);
        putchar('\n');
        text_print_wrapped(label, item->hints[i]);
    }
    puts(requests < item->hint_count ? "\nAsk again for a stronger hint."
                                     : "\nThat was the last hint for this.");
}

// An open TODO stops the program, so there is no need to run it. Returns its item, or -1.
static int report_open_todo(const Submission *submission, const Lab *lab)
{
    for (int i = 0; i < lab->item_count; i++)
        for (int n = 0; n < lab->items[i].todo_count; n++) {
            const int number = lab->items[i].first_todo + n;
            FREED char *place = submission_find_todo(submission, lab->stage, number);
            if (!place)
                continue;
            FREED char *shown = text_clean(place, strlen(place));
            printf("Next: %s\nTODO %02d.%d still has its FATAL line, at %s.\n", lab->items[i].title,
                   lab->stage, number, shown);
            return i;
        }
    return -1;
}

static int report_first_failure(const Grader *grader, const char *folder)
{
    static Marks marks;
    marks_take(grader, folder, &marks);
    if (!marks.built) {
        printf("First, it %s\n%s", marks.reason, marks.detail);
        return -1;
    }
    for (int i = 0; i < grader->lab.item_count; i++)
        if (!marks.outcomes[i].earned) {
            printf("Next: %s\n", grader->lab.items[i].title);
            marks_print_outcome(&marks.outcomes[i]);
            return i;
        }
    puts("Full marks: there is nothing left to hint at.");
    return -1;
}

int give_hint(const Grader *grader, const char *folder)
{
    const Submission submission = submission_find(folder);
    if (submission.problem)
        give_up("%s: %s.", folder, submission.problem);
    int item = report_open_todo(&submission, &grader->lab);
    if (item < 0)
        item = report_first_failure(grader, folder);
    if (item >= 0)
        print_hints(submission.root, &grader->lab, item);
    submission_free(&submission);
    return EXIT_SUCCESS;
}
