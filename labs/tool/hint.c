// The next hint for the first thing that fails. Each call goes one step further.
#include "files.h"
#include "marks.h"
#include "submission.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Counts this request, in a file of one line per request. Without a .lab folder to count in, all
// the hints are shown.
static int count_request(const char *root, const Lab *lab, int item, const char *about)
{
    FREED char *path = text_format("%s/.lab/hints-taken", root);
    FREED char *line = text_format("%s item %d %s\n", lab->id, item + 1, about);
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

// Each thing that `about` names starts again from the nudge.
static void print_hints(const char *root, const Lab *lab, int index, const char *about)
{
    const Item *item = &lab->items[index];
    const int requests = count_request(root, lab, index, about);
    for (int i = 0; i < item->hint_count && i < requests; i++) {
        FREED char *label = text_format("Hint %d of %d: ", i + 1, item->hint_count);
        putchar('\n');
        text_print_wrapped(label, item->hints[i]);
    }
    puts(requests < item->hint_count ? "\nAsk again for a stronger hint."
                                     : "\nThat was the last hint for this.");
}

// An open TODO stops the program, so there is no need to run it. Returns whether there is one.
static bool hint_at_open_todo(const Submission *submission, const Lab *lab)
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
            print_hints(submission->root, lab, i, "todo");
            return true;
        }
    return false;
}

static bool hint_at_trap(const Lab *lab, const Outcome *outcome)
{
    for (const Trap *trap = lab->traps; trap < lab->traps + lab->trap_count; trap++)
        if (strstr(outcome->program, trap->sign)) {
            puts("Next: a mistake that costs more than one item");
            marks_print_outcome(outcome);
            putchar('\n');
            text_print_wrapped("Hint: ", trap->advice);
            return true;
        }
    return false;
}

static void hint_at_first_failure(const Grader *grader, const char *folder, const char *root)
{
    static Marks marks;
    marks_take(grader, folder, &marks);
    if (!marks.given)
        give_up("could not check: %s", marks.detail);
    if (!marks.built) {
        printf("First, it %s\n%s", marks.reason, marks.detail);
        return;
    }
    for (int i = 0; i < grader->lab.item_count; i++)
        if (!marks.outcomes[i].earned) {
            if (hint_at_trap(&grader->lab, &marks.outcomes[i]))
                return;
            printf("Next: %s\n", grader->lab.items[i].title);
            marks_print_outcome(&marks.outcomes[i]);
            if (marks.plain_failed)
                puts("It fails on an ordinary driver too, so the cause may lie outside this item. "
                     "Start from the call that is named above.");
            print_hints(root, &grader->lab, i, marks.outcomes[i].failed_case);
            return;
        }
    puts("Full marks: there is nothing left to hint at.");
}

int give_hint(const Grader *grader, const char *folder)
{
    const Submission submission = submission_find(folder);
    if (submission.problem)
        give_up("%s: %s.", folder, submission.problem);
    if (!hint_at_open_todo(&submission, &grader->lab))
        hint_at_first_failure(grader, folder, submission.root);
    submission_free(&submission);
    return EXIT_SUCCESS;
}
