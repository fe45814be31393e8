#include "report.h"

#include "files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void report_list_cases(int stage)
{
    printf("%-21s %-7s %s\n", "CASE", "STAGES", "WHERE IT HAPPENS (* only with --stage)");
    for (int i = 0; i < case_count(); i++) {
        const Case *row = case_at(i);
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
    FREED char *line = text_format("%s %s", own, flags);
    for (uint32_t i = 0; i < settings->ignored_count; i++) {
        FREED char *rule = text_quote(settings->ignored[i]);
        text_append(&line, " --ignore %s", rule);
    }
    text_append(&line, " --");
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
    const bool is_plain = which == case_at(0);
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

    if (verdict->has_finding && settings->stage == ANY_STAGE) {
        const Finding *finding = &verdict->finding;
        FREED char *rule =
            clean(finding->rule[0] ? finding->rule : finding_kind_name(finding->kind));
        printf("      rule:    %s (--ignore takes this name)\n", rule);
    }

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

// A fault in every frame fails many cases. It is explained once.
static bool repeats_plain(int index, const Verdict *verdicts)
{
    return index > 0 && verdicts[0].status == FAILED && !verdicts[0].broke &&
           same_cause(&verdicts[0], &verdicts[index]);
}

static bool has_advice(const Verdict *verdict)
{
    return verdict->status == PASSED && verdict->advice[0];
}

static void advise(int index, const Verdict *verdicts)
{
    if (index > 0 && strcmp(verdicts[0].advice, verdicts[index].advice) == 0)
        return;
    FREED char *said = clean(verdicts[index].advice);
    FREED char *advice = text_format("The program %s", said);
    text_print_wrapped("      advice:  ", advice);
    text_print_wrapped("      better:  ", case_at(index)->should);
}

void report_case(int index, const Verdict *verdicts, const Settings *settings, const char *log)
{
    const Case *which = case_at(index);
    const Verdict *verdict = &verdicts[index];
    FREED char *message = clean(verdict->message);
    if (verdict->status == PASSED) {
        printf("%spass%s  %s\n", GREEN, RESET, which->name);
        if (has_advice(verdict))
            advise(index, verdicts);
    } else if (verdict->status == SKIPPED) {
        printf("%sskip%s  %s: %s\n", YELLOW, RESET, which->name, message);
    } else if (verdict->status == UNCHECKED) {
        printf("%sskip%s  %s: could not check\n", YELLOW, RESET, which->name);
        text_print_wrapped("      because: ", message);
        printf("      log:     %s\n", log);
    } else if (repeats_plain(index, verdicts)) {
        printf("%sFAIL%s  %s: the same fault as in plain\n", RED, RESET, which->name);
    } else {
        printf("%sFAIL%s  %s\n", RED, RESET, which->name);
        explain(which, verdict, settings, log);
    }
    fflush(stdout);
}

static void add_sentence(cJSON *item, const char *key, const char *start, const char *text)
{
    FREED char *said = clean(text);
    FREED char *sentence = text_format("%s%s", start, said);
    cJSON_AddStringToObject(item, key, sentence);
}

static cJSON *finding_json(const Finding *finding)
{
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "kind", finding_kind_name(finding->kind));
    if (finding->rule[0])
        add_sentence(item, "rule", "", finding->rule);
    cJSON_AddNumberToObject(item, "frames_before", finding->frame);
    return item;
}

static cJSON *case_json(const Case *which, const Verdict *verdict, const Settings *settings)
{
    static const char *const words[] = {
        [PASSED] = "passed", [FAILED] = "failed", [SKIPPED] = "skipped", [UNCHECKED] = "skipped"};
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "name", which->name);
    cJSON_AddStringToObject(item, "status", words[verdict->status]);
    add_sentence(item, "message", verdict->status == FAILED ? "The program " : "",
                 verdict->message);
    if (verdict->status == UNCHECKED || verdict->unplayable)
        cJSON_AddTrueToObject(item, "could_not_check");
    if (has_advice(verdict))
        add_sentence(item, "advice", "The program ", verdict->advice);
    if (verdict->status == FAILED || has_advice(verdict)) {
        FREED char *driver = driver_did(which, verdict);
        FREED char *chapter = text_format("docs/%s.md", stage_name(chapter_for(which, settings)));
        cJSON_AddStringToObject(item, "driver", driver);
        cJSON_AddStringToObject(item, "should", which->should);
        cJSON_AddStringToObject(item, "chapter", chapter);
    }
    if (verdict->status == FAILED && verdict->has_finding)
        cJSON_AddItemToObject(item, "finding", finding_json(&verdict->finding));
    return item;
}

static bool was_heard(const Verdict *verdicts, uint32_t ignored)
{
    for (int i = 0; i < case_count(); i++)
        if (verdicts[i].ignored_was_heard[ignored])
            return true;
    return false;
}

static int count_of(const Verdict *verdicts, Status status)
{
    int count = 0;
    for (int i = 0; i < case_count(); i++)
        count += verdicts[i].status == status;
    return count;
}

// NULL if there is a verdict to stand by.
static const char *why_unchecked(const Verdict *verdicts)
{
    if (count_of(verdicts, FAILED) > 0)
        return NULL;
    for (int i = 0; i < case_count(); i++)
        if (verdicts[i].status == UNCHECKED)
            return verdicts[i].message;
    return count_of(verdicts, PASSED) == 0 ? "nothing was checked: every case was skipped" : NULL;
}

void report_nothing_yet(const Settings *settings)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddArrayToObject(root, "cases");
    cJSON_AddStringToObject(root, "could_not_check", "the checker stopped before any verdict");
    file_write_json(settings->json, root);
    cJSON_Delete(root);
}

void report_write_json(const Verdict *verdicts, const Settings *settings)
{
    cJSON *root = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(root, "cases");
    for (int i = 0; i < case_count(); i++)
        if (verdicts[i].status != UNDECIDED)
            cJSON_AddItemToArray(list, case_json(case_at(i), &verdicts[i], settings));
    cJSON *ignored = cJSON_AddArrayToObject(root, "ignored");
    for (uint32_t i = 0; i < settings->ignored_count; i++) {
        cJSON *item = cJSON_CreateObject();
        add_sentence(item, "rule", "", settings->ignored[i]);
        cJSON_AddBoolToObject(item, "heard", was_heard(verdicts, i));
        cJSON_AddItemToArray(ignored, item);
    }
    if (why_unchecked(verdicts))
        add_sentence(root, "could_not_check", "", why_unchecked(verdicts));
    file_write_json(settings->json, root);
    cJSON_Delete(root);
}

int report_sum_up(const Verdict *verdicts, const Settings *settings)
{
    for (uint32_t i = 0; i < settings->ignored_count; i++) {
        FREED char *rule = clean(settings->ignored[i]);
        printf("Ignored %s, which %s.\n", rule,
               was_heard(verdicts, i) ? "came up" : "never came up");
    }
    int advised = 0;
    for (int i = 0; i < case_count(); i++)
        advised += has_advice(&verdicts[i]);
    if (advised > 0)
        printf("There is advice on %d of the cases that held.\n", advised);
    printf("Cases: %d held, %d failed, %d skipped.\n", count_of(verdicts, PASSED),
           count_of(verdicts, FAILED), count_of(verdicts, SKIPPED) + count_of(verdicts, UNCHECKED));
    if (why_unchecked(verdicts)) {
        FREED char *reason = clean(why_unchecked(verdicts));
        give_up("could not check: %s", reason);
    }
    return count_of(verdicts, FAILED) > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
