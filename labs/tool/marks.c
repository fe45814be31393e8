#include "marks.h"

#include "files.h"
#include "job.h"
#include "submission.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COMPILE_SECONDS 60
#define COMPILE_MEMORY ((size_t)700 << 20)
#define CHECK_SECONDS 480
#define MOST_WORDS 32

// Cut at a whole character.
static void store(char *field, size_t size, const char *text)
{
    FREED char *clean = text_clean(text, strlen(text));
    size_t length = strlen(clean) < size ? strlen(clean) : size - 1;
    while (length > 0 && ((unsigned char)clean[length] & 0xC0) == 0x80)
        length--;
    snprintf(field, size, "%.*s", (int)length, clean);
}
#define STORE(field, text) store(field, sizeof(field), text)

static void set_reason(Marks *marks, const char *kind, const char *text)
{
    FREED char *line = text_format("%s: %s", kind, text);
    for (char *newline = line; (newline = strchr(newline, '\n'));)
        *newline = ' ';
    STORE(marks->reason, line);
}

static char *read_output(const Job *job, size_t limit)
{
    FREED char *path = text_format("%s/%s", job->folder, job->output);
    char *text = file_read(path, limit, NULL);
    return text ? text : text_format("%s", "");
}

static char *first_error(const char *output)
{
    static const char *const signs[] = {"error", "ERROR", "undefined reference",
                                        "multiple definition"};
    FREED char *copy = text_format("%s", output);
    char *rest = copy;
    for (const char *line; (line = strsep(&rest, "\n"));)
        for (size_t i = 0; i < sizeof signs / sizeof signs[0]; i++)
            if (strstr(line, signs[i]) && !strstr(line, "In function") && line[0] != ' ')
                return text_format("%s", line);
    return text_format("%.*s", (int)strcspn(output, "\n"), output);
}

static bool compile(const Grader *grader, const char *work, Marks *marks)
{
    FREED char *script = text_format("%s/labs/scripts/compile.sh", grader->course);
    char *command[] = {"sh", script, (char *)grader->course, NULL};
    const Job job = {command, work, "compile.txt", COMPILE_SECONDS, COMPILE_MEMORY};
    const int status = job_run(&job);
    if (status == 0)
        return true;

    FREED char *output = read_output(&job, DETAIL_SIZE);
    if (strncmp(output, "error: missing:", 15) == 0) { // the machine's fault, not the student's
        folder_remove(work);
        give_up("%s", output + strlen("error: "));
    }
    FREED char *line = first_error(output);
    set_reason(marks, "does not compile",
               status == JOB_TIMED_OUT ? "the compiler ran out of time" : line);
    STORE(marks->detail, output);
    return false;
}

static char *wanted_cases(const Lab *lab)
{
    // With `plain` among them, a program that hangs is waited for once, not in every case.
    char *list = text_format("plain");
    for (int i = 0; i < lab->item_count; i++)
        text_append(&list, " %s", lab->items[i].cases);
    for (char *space = list; (space = strchr(space, ' '));)
        *space = ',';
    return list;
}

// NULL if it gave no results.
static cJSON *check(const Grader *grader, const char *work, Marks *marks)
{
    FREED char *own = own_folder();
    FREED char *checker = text_format("%s/triangle-check", own);
    FREED char *stage = text_format("%d", grader->lab.stage);
    FREED char *only = wanted_cases(&grader->lab);
    FREED char *line = text_format("--stage %s --only %s --json results.json --logs logs --timeout "
                                   "%s --jobs %s -- ./triangle %s",
                                   stage, only, grader->timeout, grader->jobs,
                                   grader->lab.arguments ? grader->lab.arguments : "");
    char *command[MOST_WORDS] = {checker};
    char *rest = NULL;
    for (int i = 1; i < MOST_WORDS - 1; i++)
        command[i] = strtok_r(i == 1 ? line : NULL, " ", &rest);

    const Job job = {command, work, "check.txt", CHECK_SECONDS, 0};
    const int status = job_run(&job);
    if (status == EXIT_CANNOT || status == 127) {
        FREED char *output = read_output(&job, 1 << 16);
        const char *complaint = strstr(output, "triangle-check: ");
        folder_remove(work);
        give_up("could not check. %s", complaint ? complaint : "triangle-check is missing.");
    }
    FREED char *path = text_format("%s/results.json", work);
    FREED char *text = status == 0 || status == 1 ? file_read(path, 1 << 20, NULL) : NULL;
    if (!text)
        set_reason(marks, "not checked",
                   status == JOB_TIMED_OUT ? "it hangs in case after case"
                                           : "the checker was killed");
    return text ? cJSON_Parse(text) : NULL;
}

static const char *string_of(const cJSON *object, const char *key)
{
    const char *value = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
    return value ? value : "";
}

static const cJSON *result_of(const cJSON *results, const char *name)
{
    const cJSON *result;
    cJSON_ArrayForEach(result, cJSON_GetObjectItemCaseSensitive(results, "cases"))
    {
        if (strcmp(string_of(result, "name"), name) == 0)
            return result;
    }
    return NULL;
}

static bool has_status(const cJSON *result, const char *status)
{
    return strcmp(string_of(result, "status"), status) == 0;
}

// A skipped case earns nothing. If it was skipped because plain failed, that failure is the reason.
static Outcome judge(const Item *item, const cJSON *results)
{
    FREED char *names = text_format("%s", item->cases);
    char *rest = NULL;
    for (const char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const cJSON *result = result_of(results, name), *plain = result_of(results, "plain");
        if (has_status(result, "passed"))
            continue;
        Outcome outcome = {0};
        if (!has_status(result, "failed") && has_status(plain, "failed"))
            result = plain;
        STORE(outcome.failed_case, string_of(result, "name"));
        STORE(outcome.program, string_of(result, "message"));
        STORE(outcome.driver, string_of(result, "driver"));
        STORE(outcome.should, string_of(result, "should"));
        STORE(outcome.chapter, string_of(result, "chapter"));
        return outcome;
    }
    return (Outcome){.earned = true};
}

static void add_up(const Lab *lab, const cJSON *results, Marks *marks)
{
    marks->built = true;
    marks->plain_failed = has_status(result_of(results, "plain"), "failed");
    for (int i = 0; i < lab->item_count; i++) {
        const Outcome *outcome = &marks->outcomes[i];
        marks->outcomes[i] = judge(&lab->items[i], results);
        if (outcome->earned)
            marks->score += lab->items[i].points;
        else if (!marks->reason[0])
            set_reason(marks, outcome->failed_case, outcome->program);
    }
}

void marks_take(const Grader *grader, const char *folder, Marks *marks)
{
    *marks = (Marks){0};
    const Submission submission = submission_find(folder);
    FREED char *work = folder_make_temporary("triangle-lab");
    FREED char *problem = submission.problem ? NULL : submission_copy(&submission, work);
    if (submission.problem || problem) {
        set_reason(marks, "cannot be marked", problem ? problem : submission.problem);
    } else if (compile(grader, work, marks)) {
        cJSON *results = check(grader, work, marks);
        if (results)
            add_up(&grader->lab, results, marks);
        cJSON_Delete(results);
    }
    folder_remove(work);
    submission_free(&submission);
}
