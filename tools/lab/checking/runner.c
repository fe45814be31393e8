#include "runner.h"

#include "../definition/course.h"
#include "job.h"
#include "machine.h"
#include "processes.h"
#include "stages.h"

#include <stdlib.h>
#include <string.h>

#define COMPILE_SECONDS 60
#define COMPILE_MEMORY ((size_t)700 << 20)
#define SELF_TEST_SECONDS 120
#define MOST_WORDS 32

static char *read_in(const char *folder, const char *name, size_t limit)
{
    FREED char *path = text_format("%s/%s", folder, name);
    char *text = file_read(path, limit, NULL);
    return text ? text : text_format("%s", "");
}

void grader_use_edition(Grader *grader, const LabEdition *edition)
{
    grader->course = edition->course;
    grader->lab = edition->lab;
    grader->kit = edition->kit;
}

// With no limit on memory: AddressSanitizer maps terabytes, and touches little of them.
void runner_choose_checks(Grader *grader)
{
    FREED char *work = folder_make_temporary("triangle-lab");
    FREED char *script = course_script(grader->course, "sanitizers.sh");
    char *command[] = {"sh", script, NULL};
    job_run(&(Job){command, work, "said.txt", 2 * COMPILE_SECONDS, 0, NULL});
    grader->checks = read_in(work, "flags", 1 << 10);
    grader->notes = read_in(work, "notes", 1 << 10);
    folder_remove(work);
}

void runner_prepare(Grader *grader)
{
    grader->store = folder_make_temporary("triangle-lab");
}

void runner_finish(Grader *grader)
{
    folder_remove(grader->store);
    free(grader->store);
    grader->store = NULL;
}

static int seconds_left(const Grader *grader)
{
    return grader->deadline > 0 ? (int)(grader->deadline - seconds_now()) : SELF_TEST_SECONDS;
}

static char *out_of_time(const Grader *grader)
{
    return text_format("it was not done after %d s. Was it paused, or is the machine busy?",
                       grader->deadline > 0 ? grader->most_seconds : SELF_TEST_SECONDS);
}

Build runner_build(const Grader *grader, const char *work, size_t limit, char **output)
{
    FREED char *script = course_script(grader->course, "compile.sh");
    char *command[] = {"sh",
                       script,
                       (char *)grader->course,
                       (char *)grader->checks,
                       grader->store ? grader->store : "",
                       (char *)stage_libraries(grader->lab.stage),
                       NULL};
    const int left = seconds_left(grader),
              seconds = left < COMPILE_SECONDS ? left : COMPILE_SECONDS;
    const Job job = {command, work, "compile.txt", seconds, COMPILE_MEMORY, grader->is_wanted};
    const int status = job_run(&job);
    if (status == JOB_TIMED_OUT &&
        (seconds < COMPILE_SECONDS || machine_cpu_share() < FAIR_CPU_SHARE)) {
        *output = seconds < COMPILE_SECONDS
                      ? out_of_time(grader)
                      : text_format("the machine is too busy to give the compiler its time.");
        return BUILD_CUT_SHORT;
    }
    *output = read_in(work, job.output, limit);
    switch (status) {
    case 0: return BUILT;
    case 1: return DOES_NOT_BUILD;
    case JOB_TIMED_OUT: return BUILD_TOO_SLOW;
    default: return MACHINE_CANNOT_BUILD;
    }
}

// `line` is split at its spaces. Returns NULL if the checker came to a verdict, or else why not.
static char *run_checker(const Grader *grader, const char *work, char *line)
{
    FREED char *own = own_folder();
    FREED char *checker = text_format("%s/triangle-check", own);
    char *command[MOST_WORDS] = {checker};
    char *rest = NULL;
    for (int i = 1; i < MOST_WORDS - 1; i++)
        command[i] = strtok_r(i == 1 ? line : NULL, " ", &rest);

    const Job job = {command, work, "check.txt", seconds_left(grader), 0, grader->is_wanted};
    const int status = job_run(&job);
    if (status == EXIT_SUCCESS || status == EXIT_FAILURE)
        return NULL;
    if (status == JOB_TIMED_OUT)
        return out_of_time(grader);
    if (status == JOB_NOT_STARTED)
        return text_format("%s is missing, or will not start.", checker);
    if (status != EXIT_CANNOT)
        return text_format("the checker was killed. Is the machine short of memory?");
    FREED char *output = read_in(work, job.output, 1 << 20);
    const char *complaint = strstr(output, "triangle-check: ");
    return text_format("%s", complaint ? complaint : output);
}

// As flags of the checker. A challenge has the cases of its stage too.
static char *wanted_cases(const Lab *lab, unsigned items)
{
    if (lab->challenge)
        return text_format("--challenge %s", lab->challenge);

    // With `plain` among them, a program that hangs is waited for once, not in every case.
    FREED char *list = text_format("plain");
    for (int i = 0; i < lab->item_count; i++)
        if (items & ITEM(i))
            text_append(&list, " %s", lab->items[i].cases);
    for (char *space = list; (space = strchr(space, ' '));)
        *space = ',';
    return text_format("--only %s", list);
}

static cJSON *check_cases(const Grader *grader, const char *work, const char *cases, char **cause)
{
    FREED char *first =
        text_format("%s%s", grader->first ? "--first " : "", grader->first ? grader->first : "");
    FREED char *line = text_format(
        "--stage %d %s %s --json results.json %s --logs logs --timeout %s --jobs %s %s -- "
        "./triangle %s",
        grader->lab.stage, cases, first, grader->is_streamed ? "--stream " STREAM_FILE : "",
        grader->timeout, grader->jobs, grader->machine_tested ? "--proven" : "",
        grader->lab.arguments ? grader->lab.arguments : "");
    *cause = run_checker(grader, work, line);
    if (*cause)
        return NULL;
    FREED char *text = read_in(work, "results.json", 1 << 20);
    cJSON *results = cJSON_Parse(text);
    if (!results)
        *cause = text_format("the checker's results cannot be read. Is the disk full?");
    return results;
}

cJSON *runner_check(const Grader *grader, const char *work, unsigned items, char **cause)
{
    FREED char *cases = wanted_cases(&grader->lab, items);
    return check_cases(grader, work, cases, cause);
}

bool runner_passes(const Grader *grader, const char *work, const char *name)
{
    FREED char *cases =
        name ? text_format("--only %s", name) : wanted_cases(&grader->lab, ALL_ITEMS);
    FREED char *cause = NULL;
    cJSON *results = check_cases(grader, work, cases, &cause);
    bool passes = results != NULL;
    const cJSON *result;
    cJSON_ArrayForEach(result, cJSON_GetObjectItemCaseSensitive(results, "cases"))
    {
        passes &= strcmp(json_string(result, "status"), "passed") == 0;
    }
    cJSON_Delete(results);
    return passes;
}

char *runner_test_machine(const Grader *grader)
{
    FREED char *work = folder_make_temporary("triangle-lab");
    FREED char *line = text_format("--prove --timeout %s", grader->timeout);
    char *cause = run_checker(grader, work, line);
    folder_remove(work);
    return cause;
}
