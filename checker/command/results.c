#include "results.h"

#include "files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void results_list_cases(int stage)
{
    printf("%-21s %-7s %s\n", "CASE", "STAGES", "WHERE IT HAPPENS (* only with --stage)");
    for (const Case *row = cases; row < cases + case_count; row++) {
        if (stage != ANY_STAGE && !case_applies(row, stage))
            continue;
        FREED char *stages = text_format("%02d", row->from);
        if (row->until == 0)
            text_append(&stages, "+");
        else if (row->until != row->from)
            text_append(&stages, "-%02d", row->until);
        text_append(&stages, "%s", row->audience == ANY_PROGRAM ? "" : "*");
        printf("%-21s %-7s %s\n", row->name, stages, row->where);
    }
}

static char *command_line(const Settings *settings, const char *flags)
{
    FREED char *own = text_quote(settings->own_name);
    FREED char *line = text_format("%s %s --", own, flags);
    for (char **word = settings->program; *word; word++) {
        FREED char *quoted = text_quote(*word);
        text_append(&line, " %s", quoted);
    }
    return text_clean(line, strlen(line));
}

static char *clean(const char *text)
{
    return text_clean(text, strlen(text));
}

static char *driver_did(const Case *which, const Verdict *verdict)
{
    char *text = text_format("%s", which->does);
    FREED char *detail = clean(verdict->driver_did);
    if (*detail)
        text_append(&text, " (First: %s.)", detail);
    return text;
}

static int chapter_for(const Case *which, const Settings *settings)
{
    const bool is_plain = which == cases;
    return is_plain && settings->stage != ANY_STAGE ? settings->stage : which->from;
}

static void explain(const Case *which, const Verdict *verdict, const Settings *settings,
                    const char *log)
{
    FREED char *driver = driver_did(which, verdict);
    FREED char *program = clean(verdict->message);
    text_print_wrapped("      driver:  ", driver);
    text_print_wrapped("      program: ", program);
    text_print_wrapped("      should:  ", which->should);
    text_print_wrapped("      seen on: ", which->where);

    FREED char *only = settings->stage == ANY_STAGE
                           ? text_format("--only %s", which->name)
                           : text_format("--stage %d --only %s", settings->stage, which->name);
    FREED char *as = text_format("--as %s%s%s", which->name, *verdict->failing_call ? ":" : "",
                                 verdict->failing_call);
    FREED char *repeat = command_line(settings, only);
    FREED char *watch = command_line(settings, as);
    printf("      read:    docs/%s.md\n      repeat:  %s\n      watch:   %s\n      log:     %s\n",
           stage_name(chapter_for(which, settings)), repeat, watch, log);
}

// A fault in every frame fails many cases. It is explained once. What follows the first colon is
// left out of the comparison, since it holds addresses.
static bool repeats_plain(int index, const Verdict *verdicts)
{
    const char *plain = verdicts[0].message;
    return index > 0 && verdicts[0].status == FAILED && !verdicts[0].broke &&
           strncmp(plain, verdicts[index].message, strcspn(plain, ":") + 1) == 0;
}

void results_print(int index, const Verdict *verdicts, const Settings *settings, const char *log)
{
    const Case *which = &cases[index];
    const Verdict *verdict = &verdicts[index];
    if (verdict->status == PASSED)
        printf("%spass%s  %s\n", GREEN, RESET, which->name);
    else if (verdict->status == SKIPPED)
        printf("%sskip%s  %s: %s\n", YELLOW, RESET, which->name, verdict->message);
    else if (repeats_plain(index, verdicts))
        printf("%sFAIL%s  %s: the same fault as in plain\n", RED, RESET, which->name);
    else {
        printf("%sFAIL%s  %s\n", RED, RESET, which->name);
        explain(which, verdict, settings, log);
    }
    fflush(stdout);
}

static cJSON *case_json(const Case *which, const Verdict *verdict, const Settings *settings)
{
    static const char *const words[] = {
        [PASSED] = "passed", [FAILED] = "failed", [SKIPPED] = "skipped"};
    cJSON *item = cJSON_CreateObject();
    FREED char *said = clean(verdict->message);
    FREED char *message =
        text_format("%s%s", verdict->status == FAILED ? "The program " : "", said);
    cJSON_AddStringToObject(item, "name", which->name);
    cJSON_AddStringToObject(item, "status", words[verdict->status]);
    cJSON_AddStringToObject(item, "message", message);
    if (verdict->status == FAILED) {
        FREED char *driver = driver_did(which, verdict);
        FREED char *chapter = text_format("docs/%s.md", stage_name(chapter_for(which, settings)));
        cJSON_AddStringToObject(item, "driver", driver);
        cJSON_AddStringToObject(item, "should", which->should);
        cJSON_AddStringToObject(item, "chapter", chapter);
    }
    return item;
}

void results_write_json(const char *path, const Verdict *verdicts, const Settings *settings)
{
    cJSON *root = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(root, "cases");
    for (int i = 0; i < case_count; i++)
        if (verdicts[i].status != UNDECIDED)
            cJSON_AddItemToArray(list, case_json(&cases[i], &verdicts[i], settings));
    file_write_json(path, root);
    cJSON_Delete(root);
}

int results_sum_up(const Verdict *verdicts)
{
    int counts[SKIPPED + 1] = {0};
    for (int i = 0; i < case_count; i++)
        counts[verdicts[i].status]++;
    printf("Cases: %d held, %d failed, %d skipped.\n", counts[PASSED], counts[FAILED],
           counts[SKIPPED]);
    if (counts[PASSED] + counts[FAILED] == 0)
        give_up("nothing was checked: every case was skipped.");
    return counts[FAILED] > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
