#include "results.h"

#include "diagnose.h"
#include "files.h"
#include "json.h"
#include "locate.h"

#include <stdio.h>

char *driver_did(const Case *which, const Verdict *verdict)
{
    char *text = text_format("%s", which->does);
    FREED char *detail = text_clean(verdict->driver_did, strlen(verdict->driver_did));
    if (*detail)
        text_append(&text, " (First: %s.)", detail);
    return text;
}

const char *chapter_for(const Case *which, const Settings *settings)
{
    const bool is_plain = which == case_at(0);
    return stage_name(is_plain && settings->stage != ANY_STAGE ? settings->stage : which->from);
}

bool has_advice(const Verdict *verdict)
{
    return verdict->status == PASSED && verdict->advice[0];
}

static void add_sentence(cJSON *item, const char *key, const char *start, const char *text)
{
    FREED char *said = text_clean(text, strlen(text));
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

// `order` is that in which the report explains the causes.
static void add_causes(cJSON *item, int index, const Verdict *verdicts)
{
    const Verdict *verdict = &verdicts[index];
    const Diagnosis diagnosis = diagnose(case_at(index), verdict);
    cJSON *cause = diagnosis_to_json(&diagnosis, item);
    int turn = 0;
    while (case_in_turn(turn) != index && !same_cause(&verdicts[case_in_turn(turn)], verdict))
        turn++;
    cJSON_AddStringToObject(cause, "first_case", case_at(case_in_turn(turn))->name);
    cJSON_AddNumberToObject(cause, "order", turn);
    if (verdict->has_finding)
        cJSON_AddItemToObject(item, "finding", finding_json(&verdict->finding));

    cJSON *others = verdict->other_count ? cJSON_AddArrayToObject(item, "other_causes") : NULL;
    for (unsigned i = 0; i < verdict->other_count; i++) {
        const Diagnosis further = diagnose_other(case_at(index), &verdict->others[i]);
        cJSON *other = cJSON_CreateObject();
        diagnosis_to_json(&further, other);
        cJSON_AddItemToObject(other, "finding", finding_json(&verdict->others[i].finding));
        cJSON_AddItemToArray(others, other);
    }
}

static cJSON *case_json(int index, const Verdict *verdicts, const Settings *settings)
{
    const Case *which = case_at(index);
    const Verdict *verdict = &verdicts[index];
    static const char *const words[] = {
        [PASSED] = "passed", [FAILED] = "failed", [SKIPPED] = "skipped", [UNCHECKED] = "skipped"};
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "name", which->name);
    cJSON_AddStringToObject(item, "status", words[verdict->status]);
    if (which->challenge)
        cJSON_AddStringToObject(item, "challenge", which->challenge);
    if (verdict->status == FAILED)
        add_causes(item, index, verdicts);
    else
        add_sentence(item, "message", "", verdict->message);
    if (verdict->status == UNCHECKED || verdict->cannot_simulate)
        cJSON_AddTrueToObject(item, "could_not_check");
    if (has_advice(verdict)) {
        add_sentence(item, "advice", "The program ", verdict->advice);
        cJSON_AddStringToObject(item, "should", which->should);
    }
    if (verdict->status == FAILED || has_advice(verdict)) {
        FREED char *driver = driver_did(which, verdict);
        FREED char *chapter = text_format("docs/%s.md", chapter_for(which, settings));
        cJSON_AddStringToObject(item, "driver", driver);
        cJSON_AddStringToObject(item, "chapter", chapter);
    }
    return item;
}

bool results_came_up(const Verdict *verdicts, uint32_t ignored)
{
    for (int i = 0; i < case_count(); i++)
        if (verdicts[i].ignored_came_up[ignored])
            return true;
    return false;
}

int results_count(const Verdict *verdicts, Status status)
{
    int count = 0;
    for (int i = 0; i < case_count(); i++)
        count += verdicts[i].status == status;
    return count;
}

const char *results_why_unchecked(const Verdict *verdicts)
{
    if (results_count(verdicts, FAILED) > 0)
        return NULL;
    for (int i = 0; i < case_count(); i++)
        if (verdicts[i].status == UNCHECKED)
            return verdicts[i].message;
    return results_count(verdicts, PASSED) == 0 ? "nothing was checked: every case was skipped"
                                                : NULL;
}

void results_write_none_yet(const Settings *settings)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddArrayToObject(root, "cases");
    cJSON_AddStringToObject(root, "could_not_check", "the checker stopped before any verdict");
    file_write_json(settings->json, root);
    cJSON_Delete(root);
}

void results_write(const Verdict *verdicts, const Settings *settings)
{
    cJSON *root = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(root, "cases");
    for (int i = 0; i < case_count(); i++)
        if (verdicts[i].status != UNDECIDED)
            cJSON_AddItemToArray(list, case_json(i, verdicts, settings));
    cJSON *ignored = cJSON_AddArrayToObject(root, "ignored");
    for (uint32_t i = 0; i < settings->ignored_count; i++) {
        cJSON *item = cJSON_CreateObject();
        add_sentence(item, "rule", "", settings->ignored[i]);
        cJSON_AddBoolToObject(item, "heard", results_came_up(verdicts, i));
        cJSON_AddItemToArray(ignored, item);
    }
    if (results_why_unchecked(verdicts))
        add_sentence(root, "could_not_check", "", results_why_unchecked(verdicts));
    file_write_json(settings->json, root);
    cJSON_Delete(root);
}

void results_append_line(int index, const Verdict *verdicts, const Settings *settings)
{
    cJSON *item = case_json(index, verdicts, settings);
    FREED char *line = cJSON_PrintUnformatted(item);
    cJSON_Delete(item);
    FILE *file = fopen(settings->json_lines, "ae");
    if (!file || fprintf(file, "%s\n", line) < 0 || fclose(file) != 0)
        give_up("cannot write %s", settings->json_lines);
}
