// The mark sheet of one submission: for the terminal, and as Gradescope's results.json.
#include "files.h"
#include "marks.h"

#include <stdio.h>
#include <string.h>

void marks_print_outcome(const Outcome *outcome)
{
    text_print_wrapped("       case:   ", outcome->failed_case);
    if (outcome->driver[0])
        text_print_wrapped("       driver: ", outcome->driver);
    text_print_wrapped("       found:  ", outcome->program);
    if (!outcome->should[0])
        return;
    text_print_wrapped("       should: ", outcome->should);
    printf("       more:   %s, and \"make check CASE=%s\"\n", outcome->chapter,
           outcome->failed_case);
}

// The same stop, such as a TODO, is met by case after case. It ends with the same printed words.
static bool said_before(const Marks *marks, int index)
{
    const char *text = marks->outcomes[index].program, *quote = strchr(text, '\n');
    for (int i = 0; i < index; i++) {
        const char *earlier = marks->outcomes[i].program;
        if (!marks->outcomes[i].earned &&
            (strcmp(text, earlier) == 0 || (quote && text_ends_with(earlier, quote))))
            return true;
    }
    return false;
}

void marks_print(const Lab *lab, const Marks *marks)
{
    printf("%s: %s\n", lab->id, lab->title);
    if (!marks->given) {
        printf("No mark, since it could not be checked: %s%s", marks->detail,
               text_ends_with(marks->detail, "\n") ? "" : "\n");
        return;
    }
    if (!marks->built)
        printf("%s%s%s\n%s", RED, marks->reason, RESET, marks->detail);
    for (int i = 0; i < lab->item_count && marks->built; i++) {
        const Item *item = &lab->items[i];
        const bool earned = marks->outcomes[i].earned, repeat = !earned && said_before(marks, i);
        printf("%s%2d/%-2d%s  %s%s\n", earned ? GREEN : RED, earned ? item->points : 0,
               item->points, RESET, item->title, repeat ? " (for the reason above)" : "");
        if (!earned && !repeat)
            marks_print_outcome(&marks->outcomes[i]);
        if (marks->outcomes[i].advice[0])
            text_print_wrapped("       advice: ", marks->outcomes[i].advice);
    }
    printf("Total: %d/%d\n", marks->score, lab->points);
}

static cJSON *item_json(const Item *item, const Outcome *outcome, const Marks *marks)
{
    FREED char *output = text_format("%s", marks->built ? outcome->advice : marks->reason);
    if (marks->built && !outcome->earned)
        text_append(&output, "Case %s. %s\n%s\n%s\n%s", outcome->failed_case, outcome->driver,
                    outcome->program, outcome->should, outcome->chapter);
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
        "%s\n%s",
        marks->given ? summary : "No mark, since it could not be checked. Tell your instructor.",
        marks->detail);
    cJSON *root = cJSON_CreateObject();
    if (marks->given)
        cJSON_AddNumberToObject(root, "score", marks->score);
    cJSON_AddStringToObject(root, "output", output);
    cJSON_AddStringToObject(root, "output_format", "text");
    cJSON *tests = cJSON_AddArrayToObject(root, "tests");
    for (int i = 0; marks->given && i < lab->item_count; i++)
        cJSON_AddItemToArray(tests, item_json(&lab->items[i], &marks->outcomes[i], marks));
    file_write_json(path, root);
    cJSON_Delete(root);
}
