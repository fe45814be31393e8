#include "report.h"

#include "diagnose.h"
#include "files.h"
#include "results.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void report_list_cases(const Settings *settings)
{
    printf("%-21s %-7s %s\n", "CASE", "STAGES", "WHERE IT HAPPENS (* only with --stage)");
    for (int i = 0; i < case_count(); i++) {
        const Case *row = case_at(i);
        if ((settings->stage != ANY_STAGE || row->challenge) && !case_applies(row, settings))
            continue;
        FREED char *stages = text_format("%02d", row->from);
        if (row->until == 0 && !row->challenge)
            text_append(&stages, "+");
        else if (row->until > row->from)
            text_append(&stages, "-%02d", row->until);
        if (row->again != 0)
            text_append(&stages, ",%02d+", row->again);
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

// Under the label "program:", a message need not begin with those words.
static void print_cause(Diagnosis diagnosis, const char *label)
{
    FREED char *deed = text_format("%s", diagnosis.message + strlen(SUBJECT));
    TEXT_STORE(diagnosis.message, deed);
    diagnosis_print(&diagnosis, label);
    text_print_wrapped("      should:  ", diagnosis.should);
}

static void print_rule(const Finding *finding, const Settings *settings)
{
    FREED char *rule = clean(finding->rule[0] ? finding->rule : finding_kind_name(finding->kind));
    if (settings->stage == ANY_STAGE)
        printf("      rule:    %s (--ignore takes this name)\n", rule);
}

static void explain(const Case *which, const Verdict *verdict, const Settings *settings,
                    const char *log)
{
    FREED char *driver = driver_did(which, verdict);
    text_print_wrapped("      driver:  ", driver);
    print_cause(diagnose(which, verdict), "      program: ");
    text_print_wrapped("      seen on: ", which->where);
    if (verdict->has_finding)
        print_rule(&verdict->finding, settings);
    for (unsigned i = 0; i < verdict->other_count; i++) {
        print_cause(diagnose_other(which, &verdict->others[i]), "      also:    ");
        print_rule(&verdict->others[i].finding, settings);
    }

    FREED char *only = NULL;
    if (settings->challenge)
        text_append(&only, "--challenge %s ", settings->challenge);
    else if (settings->stage != ANY_STAGE)
        text_append(&only, "--stage %d ", settings->stage);
    text_append(&only, "--only %s", which->name);
    FREED char *as = text_format("--as %s%s%s", which->name, *verdict->failing_call ? ":" : "",
                                 verdict->failing_call);
    FREED char *repeat = command_line(settings, only);
    FREED char *watch = command_line(settings, as);
    printf("      read:    docs/%s.md\n      repeat:  %s\n      watch:   %s\n      log:     %s\n",
           chapter_for(which, settings), repeat, watch, log);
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
    } else {
        printf("%sFAIL%s  %s\n", RED, RESET, which->name);
        explain(which, verdict, settings, log);
    }
    fflush(stdout);
}

void report_repeats(int index, const int *explained_by)
{
    FREED char *names = NULL;
    for (int i = 0; i < case_count(); i++)
        if (i != index && explained_by[i] == index)
            text_append(&names, "%s%s", names ? ", " : "", case_at(i)->name);
    if (names)
        printf("%sFAIL%s  for the same cause as %s: %s\n", RED, RESET, case_at(index)->name, names);
}

int report_sum_up(const Verdict *verdicts, const Settings *settings)
{
    for (uint32_t i = 0; i < settings->ignored_count; i++) {
        FREED char *rule = clean(settings->ignored[i]);
        printf("Ignored %s, which %s.\n", rule,
               results_came_up(verdicts, i) ? "came up" : "never came up");
    }
    int advised = 0;
    for (int i = 0; i < case_count(); i++)
        advised += has_advice(&verdicts[i]);
    if (advised > 0)
        printf("There is advice on %d of the cases that held.\n", advised);
    printf("Cases: %d held, %d failed, %d skipped.\n", results_count(verdicts, PASSED),
           results_count(verdicts, FAILED),
           results_count(verdicts, SKIPPED) + results_count(verdicts, UNCHECKED));
    if (results_why_unchecked(verdicts)) {
        FREED char *reason = clean(results_why_unchecked(verdicts));
        give_up("could not check: %s", reason);
    }
    return results_count(verdicts, FAILED) > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
