#include "watch.h"

#include "../checking/job.h"
#include "../intake/submission.h"
#include "../marking/grade.h"
#include "../marking/last_marks.h"
#include "mark_sheet.h"
#include "processes.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LOOK_MILLISECONDS 10
#define AFTERWARDS_SECONDS 120
#define MOST_STREAM_BYTES (1 << 20)

// A job asks whether it is still wanted with no argument, and there is only ever one watch.
static struct {
    Submission submission;
    char *work, *stream;
    uint64_t stamp;
    size_t shown; // bytes of the stream
    char *failed; // so far in this run, separated by commas
    bool on_terminal;
} watch;

static void show_verdict(const char *line)
{
    cJSON *result = cJSON_Parse(line);
    const char *name = json_string(result, "name"), *status = json_string(result, "status");
    if (watch.on_terminal)
        fputs("\r\033[K", stdout); // a pass is shown only until the next verdict
    if (strcmp(status, "failed") == 0) {
        printf("%sFAIL%s  %s\n", RED, RESET, name);
        if (!watch.failed) {
            const Failure failure = failure_read(NULL, result);
            failure_print(&failure, WHAT_AND_WHERE);
        }
        text_append(&watch.failed, "%s%s", watch.failed ? "," : "", name);
    } else {
        const bool passed = strcmp(status, "passed") == 0;
        printf("%s%s%s  %s%s", passed ? GREEN : YELLOW, passed ? "pass" : "skip", RESET, name,
               watch.on_terminal ? "" : "\n");
    }
    fflush(stdout);
    cJSON_Delete(result);
}

static bool is_current(void)
{
    return submission_stamp(&watch.submission) == watch.stamp;
}

static bool show_new_verdicts(void)
{
    size_t length = 0;
    FREED char *text = file_read(watch.stream, MOST_STREAM_BYTES, &length);
    for (char *end; watch.shown < length && (end = strchr(text + watch.shown, '\n'));) {
        *end = '\0';
        show_verdict(text + watch.shown);
        watch.shown = (size_t)(end + 1 - text);
    }
    return is_current();
}

static void clear_screen(void)
{
    if (watch.on_terminal)
        fputs("\033[H\033[2J", stdout);
}

// Returns whether it came to an end with the files as they were.
static bool mark_once(Grader *grader, OnMarked *on_marked)
{
    static Marks marks;
    static char *first;
    watch.stamp = submission_stamp(&watch.submission);
    watch.shown = 0;
    unlink(watch.stream);
    clear_screen();
    puts("Checking...");
    fflush(stdout);
    marks_take_in(grader, watch.submission.root, watch.work, true, &marks);
    const bool finished = is_current();

    // A run that did not get as far as its cases says nothing of what is mended.
    if (watch.failed || (finished && marks.built)) {
        free(first);
        first = watch.failed;
        grader->first = first ? first : "plain"; // which then has the machine to itself
        watch.failed = NULL;
    }
    if (finished) {
        clear_screen();
        marks_print(marks_lab(grader->editions, &marks), &marks);
        fflush(stdout);
    }
    if (finished && on_marked)
        on_marked(watch.submission.root, marks_lab(grader->editions, &marks), &marks);
    const uint64_t key = finished ? last_marks_key(grader, watch.submission.root) : 0;
    if (is_current())
        last_marks_write(key, grader, watch.submission.root, &marks);
    return finished;
}

static void await_save(void)
{
    const int signals = signals_open();
    puts("Watching src/ and shaders/. Save a file to check again; Ctrl-C stops.");
    fflush(stdout);
    while (is_current()) {
        poll(&(struct pollfd){.fd = signals, .events = POLLIN}, 1, LOOK_MILLISECONDS);
        const int stop = signals_read(signals);
        if (stop) {
            folder_remove(watch.work);
            signals_obey(stop);
        }
    }
    close(signals);
}

static void run_afterwards(const char *command)
{
    FREED char *script = text_format("cd \"$0\" && %s", command);
    FREED char *root = realpath(watch.submission.root, NULL);
    char *words[] = {"sh", "-c", script, root, NULL};
    job_run(&(Job){words, watch.work, "afterwards.txt", AFTERWARDS_SECONDS, 0, is_current});
}

int watch_folder(Grader *grader, const char *folder, const char *afterwards, OnMarked *on_marked)
{
    watch.submission = submission_find(folder);
    if (watch.submission.problem)
        give_up("%s: %s.", folder, watch.submission.problem);
    FREED char *machine_fault = runner_test_machine(grader);
    if (machine_fault)
        give_up("could not check: %s", machine_fault);
    runner_choose_checks(grader);
    grader->machine_tested = true;
    grader->is_streamed = true;
    grader->is_wanted = show_new_verdicts;

    watch.on_terminal = isatty(STDOUT_FILENO);
    watch.work = folder_make_temporary("triangle-lab");
    watch.stream = text_format("%s/" STREAM_FILE, watch.work);
    for (;;) {
        if (!mark_once(grader, on_marked))
            continue;
        if (afterwards)
            run_afterwards(afterwards);
        await_save();
    }
}
