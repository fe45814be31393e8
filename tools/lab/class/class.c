#include "class.h"

#include "../code/filenames.h"
#include "../marking/cache.h"
#include "../marking/grade.h"
#include "list.h"
#include "processes.h"
#include "results.h"
#include "results_folder.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t worker;
    uint64_t key;
    bool is_read, is_done;
    Marks marks;
} Progress;

typedef struct {
    Grader *grader;
    const char *scratch;
    Download download;
    char *cache; // a folder
    uint64_t grader_key;
    Progress *progress; // shared with the workers
    int shown;
} Class;

typedef void Step(Class *class, int index, const char *work);

static void read_cached(Class *class, int index, const char *work)
{
    Progress *progress = &class->progress[index];
    Intake intake = submission_take(work, class->grader->editions);
    progress->key = cache_key(class->grader_key, &intake);
    progress->is_read = true;
    progress->is_done = cache_read(class->cache, class->download.students[index].submission,
                                   progress->key, &progress->marks);
    intake_free(&intake);
}

static bool is_machine_fault(const Marks *marks)
{
    return !marks->given && !marks->unclear;
}

static void mark(Class *class, int index, const char *work)
{
    Progress *progress = &class->progress[index];
    marks_take(class->grader, work, &progress->marks);
    progress->is_done = true;
    if (progress->is_read && !is_machine_fault(&progress->marks))
        cache_write(class->cache, class->download.students[index].submission, progress->key,
                    &progress->marks);
}

static void show(Class *class, int index, const char *ending)
{
    const Marks *marks = &class->progress[index].marks;
    const char *submission = class->download.students[index].submission;
    FREED char *name = text_clean(submission, strlen(submission));
    FREED char *score = marks->given ? text_format("%d", marks->score) : text_format("-");
    const size_t length = marks->unclear ? strlen(marks->reason) : strcspn(marks->reason, ":");
    printf("[%d/%d] %s/%d  %s%s%.*s%s\n", ++class->shown, class->download.count, score,
           marks_lab(class->grader->editions, marks)->points, name, length ? "  " : "", (int)length,
           marks->reason, ending);
    fflush(stdout);
}

static void start(Class *class, int index, Step *step)
{
    const pid_t worker = fork_tied(SIGTERM);
    if (worker != 0) {
        class->progress[index].worker = worker;
        return;
    }
    FREED char *spare = text_format("%s/student-%d", class->scratch, index);
    folder_remove(spare);
    FREED char *work = download_fetch(&class->download, &class->download.students[index], spare);
    step(class, index, work);
    folder_remove(spare);
    _exit(EXIT_SUCCESS);
}

// Returns whether it was a worker that ended, and not something that a job left behind.
static bool await_one(Class *class, Step *step)
{
    const pid_t worker = wait(NULL);
    int index = 0;
    while (index < class->download.count && class->progress[index].worker != worker)
        index++;
    if (index == class->download.count)
        return false;
    Progress *progress = &class->progress[index];
    progress->worker = 0;
    if (step == mark && !progress->is_done) {
        memset(&progress->marks, 0, sizeof progress->marks);
        TEXT_STORE(progress->marks.detail, "the grader itself failed, so run it again");
        TEXT_STORE(progress->marks.reason, "not marked: the grader itself failed, so run it again");
    }
    if (step == mark || progress->is_done)
        show(class, index, step == mark ? "" : "  (unchanged)");
    return true;
}

// A job leaves the signals that end a process blocked. Nothing is lost here by obeying them at
// once, but the results are then written whole.
static void run_on_unfinished(Class *class, Step *step)
{
    signals_reset();
    for (int next = 0, running = 0; next < class->download.count || running > 0;) {
        if (next == class->download.count || running >= core_count())
            running -= await_one(class, step);
        else if (!class->progress[next++].is_done)
            start(class, next - 1, step), running++;
    }
    close(signals_open());
}

static void mark_the_rest(Class *class)
{
    Grader *grader = class->grader;
    grader->machine_fault = runner_test_machine(grader);
    grader->machine_tested = !grader->machine_fault;
    if (grader->machine_tested)
        runner_prepare(grader);
    run_on_unfinished(class, mark);
    if (grader->machine_tested)
        runner_finish(grader);
}

static void report_unowned(const Download *download)
{
    for (int i = 0; i < download->entry_count; i++) {
        const char *file = download->entries[i].file;
        FREED char *shown = text_clean(file, strlen(file));
        if (download->entries[i].use == NOBODYS && !name_is_hidden(name_of(file)))
            printf("%s%s belongs to nobody, and is not marked.%s\n", YELLOW, shown, RESET);
    }
}

static void report_blanks(const Class *class, const HandEdits *edits)
{
    int unclear = 0;
    for (int i = 0; i < class->download.count; i++) {
        const char *submission = class->download.students[i].submission;
        unclear += class->progress[i].marks.unclear && !hand_edit_of(edits, submission, "score");
    }
    if (unclear > 0)
        printf("%d score(s) are empty, since it is unclear what to mark. Each has its reason.\n",
               unclear);
    const char *machine_fault = class->grader->machine_fault;
    for (int i = 0; i < class->download.count; i++)
        if (is_machine_fault(&class->progress[i].marks))
            give_up("some were not marked, and their scores are empty: %s",
                    machine_fault ? machine_fault : class->progress[i].marks.reason);
}

static void run(Class *class, const char *path, const char *out)
{
    Grader *grader = class->grader;
    Sources starters = {0};
    for (int number = 1; number <= TODAYS_EDITION; number++)
        if (lab_edition(grader->editions, number))
            sources_put_all(&starters, &lab_edition(grader->editions, number)->kit.starter, "");
    class->download = download_read(path, class->scratch, out, &starters);
    sources_free(&starters);
    const size_t count = (size_t) class->download.count;
    class->progress = mmap(NULL, count * sizeof(Progress), PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (class->progress == MAP_FAILED)
        give_up("out of memory");
    results_lock(out);
    Typed typed = results_read_typed(out, &grader->lab); // so that a damaged file is refused now
    results_free_typed(&typed);
    runner_choose_checks(grader);
    class->cache = text_format("%s/.cache", out);
    class->grader_key = cache_add_checks(cache_grader_key(grader), grader);
    folder_make(class->cache);

    printf("Marking %zu submission(s) for %s\n", count, grader->lab.id);
    run_on_unfinished(class, read_cached);
    if (class->shown < class->download.count)
        mark_the_rest(class);

    const Marks **marks = list_new(count, sizeof *marks);
    for (size_t i = 0; i < count; i++)
        marks[i] = &class->progress[i].marks;
    typed = results_read_typed(out, &grader->lab);
    results_write(out, grader->editions, &class->download, marks, &typed);
    free(marks);
    report_unowned(&class->download);
    report_blanks(class, &typed.marks);
    results_free_typed(&typed);
    download_free(&class->download);
}

// The work is done in a child, so that every temporary folder is cleared away however that ends.
int mark_class(Grader *grader, const char *folder, const char *out)
{
    FREED char *scratch = folder_make_temporary("triangle-lab");
    descendants_adopt();
    const int signals = signals_open();
    const pid_t child = fork_tied(SIGTERM);
    if (child == 0) {
        static Class class;
        class = (Class){.grader = grader, .scratch = scratch};
        close(signals);
        signals_reset();
        setenv("TMPDIR", scratch, 1);
        run(&class, folder, out);
        exit(EXIT_SUCCESS);
    }
    int status = 0, stop = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        poll(&(struct pollfd){.fd = signals, .events = POLLIN}, 1, -1);
        const int number = signals_read(signals);
        if (number)
            kill(child, stop = number);
    }
    while (wait(NULL) > 0) {
    }
    folder_remove(scratch);
    if (stop || WIFSIGNALED(status)) {
        fputs("Stopped. The same command goes on from here.\n", stderr);
        signals_obey(stop ? stop : WTERMSIG(status));
    }
    return WEXITSTATUS(status);
}
