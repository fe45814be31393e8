#include "mark_sheet.h"

#include <stdio.h>
#include <string.h>

#define MOST_WARNING_LINES 6
#define MOST_ERROR_LINES 16
#define MOST_ERROR_LINES_ABOVE_ITEMS 8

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

static bool is_by_task(const Marks *marks)
{
    return marks->loss_count > 0 && marks->losses[0].task[0];
}

void marks_print_compiler(const Marks *marks)
{
    if (marks->built)
        fputs(marks->notes, stdout);
    else
        printf("%s%s%s\n", RED, marks->given ? marks->first_error : marks->reason, RESET);
    const int errors = is_by_task(marks) ? MOST_ERROR_LINES_ABOVE_ITEMS : MOST_ERROR_LINES;
    if (print_lines(marks->detail, marks->built ? MOST_WARNING_LINES : errors))
        puts("The compiler has more to say. \"make\" shows it all.");
}

// "TODO 04.3" for "TODO 04.3, choose_extent". The causes of a program that is judged whole have
// numbers.
static char *short_name(const Marks *marks, const Loss *loss)
{
    if (loss->task[0])
        return text_format("%.*s", (int)strcspn(loss->task, ","), loss->task);
    return text_format("cause %d", (int)(loss - marks->losses) + 1);
}

static char *heading(const Marks *marks, const Loss *loss)
{
    if (loss->is_of_stage)
        return text_format("The finished stage had this right. It costs %d point%s:", loss->points,
                           loss->points == 1 ? "" : "s");
    if (!loss->task[0])
        return marks->loss_count > 1 ? text_format("Cause %d", (int)(loss - marks->losses) + 1)
                                     : NULL;
    if (loss->points == 0)
        return text_format("In %s, at no cost here. Mend it all the same:", loss->task);
    return text_format("In %s, at a cost of %d point%s:", loss->task, loss->points,
                       loss->points == 1 ? "" : "s");
}

static void print_losses(const Marks *marks)
{
    FREED char *unwritten = NULL;
    int printed = 0;
    for (const Loss *loss = marks->losses; loss < marks->losses + marks->loss_count; loss++) {
        if (loss->how == UNWRITTEN) {
            FREED char *name = short_name(marks, loss);
            text_append(&unwritten, "%s%s", unwritten ? ", " : "",
                        name + (unwritten ? strlen("TODO ") : 0));
            continue;
        }
        FREED char *title = heading(marks, loss);
        if (title)
            printf("%s%s%s\n", RED, title, RESET);
        if (loss->how == FAILS)
            failure_print(&loss->failure, printed++ == 0 ? WITH_ADVICE : WHAT_AND_WHERE);
        else if (title)
            text_print_wrapped("found:  ", loss->failure.diagnosis.message);
    }
    if (unwritten)
        text_print_wrapped("Not written yet: ", unwritten);
}

static void print_item(const Lab *lab, const Marks *marks, int index)
{
    const Item *item = &lab->items[index];
    const Outcome *outcome = &marks->outcomes[index];
    FREED char *why = NULL;
    for (const Loss *loss = marks->losses; loss < marks->losses + marks->loss_count; loss++) {
        FREED char *name = short_name(marks, loss);
        if (marks->loss_count > 1 && (loss->items & ITEM(index)))
            text_append(&why, "%s%s", why ? ", " : " (", name);
    }
    const bool is_earned = outcome->points == item->points;
    FREED char *points = marks->is_lower_bound
                             ? text_format(is_earned ? " pass" : " FAIL")
                             : text_format("%2d/%-2d", outcome->points, item->points);
    printf("%s%s%s  %s%s%s\n", is_earned ? GREEN : RED, points, RESET, item->title, why ? why : "",
           why ? ")" : "");
    if (outcome->advice[0])
        text_print_wrapped("       advice: ", outcome->advice);
}

void marks_print(const Lab *lab, const Marks *marks)
{
    printf("%s: %s%s\n%s", lab->id, lab->title,
           is_by_task(marks) ? " (each task marked by itself)" : "", marks->remarks);
    if (!marks->given) {
        printf("No mark, since %s: %s%s",
               marks->unclear ? "it is unclear what to mark" : "it could not be checked",
               marks->detail, text_ends_with(marks->detail, "\n") ? "" : "\n");
        return;
    }
    marks_print_compiler(marks);
    print_losses(marks);
    for (int i = 0; i < lab->item_count && (marks->built || is_by_task(marks)); i++)
        print_item(lab, marks, i);
    if (marks->taken_for_stage > 0)
        printf("%s%2d   %s  %s\n", RED, -marks->taken_for_stage, RESET, STAGE_BROKEN);
    if (marks->method[0])
        puts(marks->method);
    if (!marks->is_lower_bound)
        printf("Total: %d/%d\n", marks->score, lab->points);
}

static void append_loss(char **text, const Marks *marks, const Loss *loss)
{
    const Failure *failure = &loss->failure;
    FREED char *title = loss->task[0] || loss->is_of_stage ? heading(marks, loss) : NULL;
    FREED char *places = places_format(&failure->diagnosis.places, 0, 5);
    text_append(text, "%s%s%s", **text ? "\n" : "", title ? title : "", title ? "\n" : "");
    if (loss->how == FAILS)
        text_append(text, "Case %s. %s\n%s\n%s%s\n%s", failure->name, failure->driver,
                    failure->diagnosis.message, places, failure->diagnosis.should,
                    failure->chapter);
    else
        text_append(text, "%s", failure->diagnosis.message);
}

// A cause is told in full under the first item that it costs.
static char *explanation(const Lab *lab, const Marks *marks, int index)
{
    char *text = text_format("%s", marks->outcomes[index].advice);
    for (const Loss *loss = marks->losses; loss < marks->losses + marks->loss_count; loss++) {
        if (!(loss->items & ITEM(index)))
            continue;
        const int first = __builtin_ctz(loss->items);
        if (first == index || loss->how != FAILS)
            append_loss(&text, marks, loss);
        else
            text_append(&text, "%sLost for the same cause as \"%s\".", *text ? "\n" : "",
                        lab->items[first].title);
    }
    return text;
}

static cJSON *test_json(const char *title, int points, int most, const char *output)
{
    cJSON *test = cJSON_CreateObject();
    cJSON_AddStringToObject(test, "name", title);
    cJSON_AddNumberToObject(test, "score", points);
    cJSON_AddNumberToObject(test, "max_score", most);
    cJSON_AddStringToObject(test, "status", points == most ? "passed" : "failed");
    cJSON_AddStringToObject(test, "output", output);
    cJSON_AddStringToObject(test, "output_format", "text");
    cJSON_AddStringToObject(test, "visibility", "visible");
    return test;
}

void marks_write_json(const char *path, const Lab *lab, const Marks *marks, bool needs_score)
{
    const bool has_stand_in = needs_score && !marks->given;
    const char *summary = marks->reason[0] ? marks->reason : "Full marks.";
    if (!marks->given)
        summary = marks->unclear
                      ? "No mark, since it is unclear what to mark. Please send it again."
                      : "No mark, since it could not be checked. Tell your instructor.";
    FREED char *output =
        text_format("%s\n%s%s%s%s%s", summary, marks->method, marks->method[0] ? "\n" : "",
                    marks->remarks, marks->notes, marks->detail);
    for (const Loss *loss = marks->losses; loss < marks->losses + marks->loss_count; loss++)
        if (!loss->items)
            append_loss(&output, marks, loss);
    cJSON *root = cJSON_CreateObject();
    if ((marks->given && !marks->is_lower_bound) || has_stand_in)
        cJSON_AddNumberToObject(root, "score", marks->score);
    cJSON_AddStringToObject(root, "output", output);
    cJSON_AddStringToObject(root, "output_format", "text");
    cJSON *tests = cJSON_AddArrayToObject(root, "tests");
    if (has_stand_in)
        cJSON_AddItemToArray(tests,
                             test_json("Not marked: this 0 is no mark. Send your work again.", 0,
                                       lab->points, marks->detail));
    for (int i = 0; marks->given && i < lab->item_count; i++) {
        const Item *item = &lab->items[i];
        FREED char *why = explanation(lab, marks, i);
        cJSON *test = test_json(item->title, marks->outcomes[i].points, item->points, why);
        if (marks->is_lower_bound)
            cJSON_DeleteItemFromObject(test, "score");
        cJSON_AddItemToArray(tests, test);
    }
    if (marks->taken_for_stage > 0)
        cJSON_AddItemToArray(tests, test_json(STAGE_BROKEN, -marks->taken_for_stage, 0,
                                              "The causes are given above."));
    file_write_json(path, root);
    cJSON_Delete(root);
}
