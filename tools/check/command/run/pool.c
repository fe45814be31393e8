// Runs the chosen cases, several at a time, each in a process and on a display of its own. The
// self-test runs beside the first of them, and no verdict is shown until it has passed.
#include "../modes.h"
#include "../report/locate.h"
#include "../report/report.h"
#include "../report/results.h"
#include "../setup/display.h"
#include "../setup/self_test.h"
#include "common.h"
#include "files.h"
#include "processes.h"
#include "run_case.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SELF_TEST (-1) // in place of a case's index
#define NONE (-1)

typedef struct {
    Display display;
    pid_t worker; // 0 when the slot is free
    int index;
} Slot;

typedef struct {
    const Settings *settings;
    Verdict *verdicts;  // shared with the workers
    Baseline *baseline; // the same
    bool *waiting, *unshown;
    bool *early;       // named by --first
    bool *unfinished;  // waiting or running
    int *explained_by; // the case under which its failure was shown; NONE for no failure
    bool plain_pending, self_test_waiting, skip_self_test;
    bool has_begun;
    int leader; // the case that has the machine to itself, or NONE
    char *logs;
    Slot slots[MAX_JOBS];
    int slot_count;
} Pool;

static char *log_path(const Pool *pool, int index)
{
    return text_format("%s/%s.log", pool->logs, case_at(index)->name);
}

static int explanation_for(const Pool *pool, int index)
{
    for (int i = 0; i < case_count(); i++)
        if (pool->explained_by[i] == i && same_cause(&pool->verdicts[i], &pool->verdicts[index]))
            return i;
    return index;
}

// A failure waits for the cases before it, so that a cause is explained under its first case.
static void show_verdicts(Pool *pool)
{
    bool in_turn = true;
    for (int turn = 0; pool->skip_self_test && turn < case_count(); turn++) {
        const int i = case_in_turn(turn);
        const bool failed = pool->verdicts[i].status == FAILED;
        in_turn &= !pool->unfinished[i];
        if (!pool->unshown[i] || (failed && !in_turn && !pool->early[i]))
            continue;
        pool->unshown[i] = false;
        pool->explained_by[i] = failed ? explanation_for(pool, i) : NONE;
        FREED char *log = log_path(pool, i);
        if (!failed || pool->explained_by[i] == i)
            report_case(i, pool->verdicts, pool->settings, log);
        if (pool->settings->json_lines)
            results_append_line(i, pool->verdicts, pool->settings);
    }
}

static void mark_named(const char *list, bool *marks)
{
    FREED char *names = text_format("%s", list ? list : "");
    char *rest = list ? names : NULL;
    for (const char *name; (name = strsep(&rest, ","));)
        marks[case_named(name)] = true;
}

static void skip(Pool *pool, int index, const char *reason)
{
    pool->waiting[index] = false;
    pool->verdicts[index].status = SKIPPED;
    snprintf(pool->verdicts[index].message, MESSAGE_SIZE, "%s", reason);
    pool->unshown[index] = true;
}

static const char *why_not_for(const Settings *settings)
{
    if (settings->challenge)
        return "it is not for this challenge";
    return settings->stage == ANY_STAGE ? "it needs --stage" : "it is not for this stage";
}

static int choose_cases(Pool *pool)
{
    const Settings *settings = pool->settings;
    mark_named(settings->only, pool->waiting);
    mark_named(settings->first, pool->early);

    int count = 0;
    for (int i = 0; i < case_count(); i++) {
        const bool applies = case_applies(case_at(i), settings);
        if (!settings->only)
            pool->waiting[i] = applies;
        else if (pool->waiting[i] && !applies)
            skip(pool, i, why_not_for(settings));
        count += pool->unfinished[i] = pool->waiting[i];
        pool->explained_by[i] = NONE;
    }
    pool->plain_pending = pool->waiting[0];
    return count;
}

// A window is all that it takes to meet a missing display, so in the course that case runs anyway.
static bool needs_working_program(const Pool *pool, int index)
{
    const Case *which = case_at(index);
    const bool before_window = which->driver.no_display && pool->settings->stage != ANY_STAGE;
    return index > 0 && which->audience != COURSE_STEP && !before_window;
}

static bool plain_stops_the_rest(const Pool *pool)
{
    return pool->verdicts[0].broke || pool->verdicts[0].status == UNCHECKED;
}

static void skip_after_plain(Pool *pool, int index)
{
    pool->unfinished[index] = false;
    pool->verdicts[index] = (Verdict){.status = SKIPPED};
    snprintf(pool->verdicts[index].message, MESSAGE_SIZE, "not run, because plain %s",
             pool->verdicts[0].broke ? "failed" : "could not be checked");
}

static bool take_case(Pool *pool, int *index, bool only_early)
{
    for (*index = 0; *index < case_count(); ++*index) {
        const bool after_plain = *index > 0 && case_at(*index)->audience != COURSE_STEP;
        if (!pool->waiting[*index] ||
            (only_early ? !pool->early[*index] : after_plain && pool->plain_pending))
            continue;
        pool->waiting[*index] = false;
        if (!needs_working_program(pool, *index) || !plain_stops_the_rest(pool))
            return true;
        skip_after_plain(pool, *index);
    }
    return false;
}

// One early case goes first and alone, for a quick answer. Then comes plain, which shows whether
// the rest are worth running.
static bool take_job(Pool *pool, int *index)
{
    *index = SELF_TEST;
    if (pool->self_test_waiting) {
        pool->self_test_waiting = false;
        return true;
    }
    if (!pool->has_begun && take_case(pool, index, true))
        pool->leader = *index;
    const bool leads = !pool->has_begun && pool->leader != NONE;
    pool->has_begun = true;
    if (pool->leader != NONE && pool->unfinished[pool->leader])
        return leads;
    return (!pool->plain_pending && take_case(pool, index, true)) || take_case(pool, index, false);
}

static void start_job(Pool *pool, Slot *slot, int index)
{
    if (!slot->display.pid) {
        slot->display = display_start(pool->settings->stage == ANY_STAGE);
        display_await(&slot->display);
    }
    slot->index = index;
    slot->worker = fork_tied(SIGTERM);
    if (slot->worker != 0)
        return;
    if (index == SELF_TEST) {
        self_test(pool->settings, slot->display.name);
    } else {
        FREED char *log = log_path(pool, index);
        pool->verdicts[index] =
            run_case(index, pool->settings, slot->display.name, pool->baseline, log);
    }
    folder_remove_scratch();
    _exit(EXIT_SUCCESS);
}

static void shut_down(Pool *pool)
{
    for (Slot *slot = pool->slots; slot < pool->slots + pool->slot_count; slot++) {
        if (slot->worker) {
            kill(slot->worker, SIGTERM);
            waitpid(slot->worker, NULL, 0);
        }
        if (slot->display.pid)
            display_stop(&slot->display);
    }
    descendants_kill();
    if (!pool->settings->logs && !pool->skip_self_test)
        folder_remove(pool->logs); // what is in them would blame the program
    else if (!pool->settings->logs)
        rmdir(pool->logs); // stays if there are logs in it
}

// Returns whether the slot is busy afterwards.
static bool tend(Pool *pool, Slot *slot)
{
    int status;
    if (slot->worker && waitpid(slot->worker, &status, WNOHANG) == slot->worker) {
        slot->worker = 0;
        if (status != 0) {
            shut_down(pool);
            if (WIFSIGNALED(status) && WTERMSIG(status) == SIGINT)
                signals_obey(SIGINT);
            if (slot->index == SELF_TEST && WIFEXITED(status))
                exit(EXIT_CANNOT); // it has said why
            give_up("the case '%s' could not be run.",
                    slot->index == SELF_TEST ? "self-test" : case_at(slot->index)->name);
        }
        pool->plain_pending &= slot->index != 0;
        pool->skip_self_test |= slot->index == SELF_TEST;
        if (slot->index != SELF_TEST) {
            pool->unshown[slot->index] = true;
            pool->unfinished[slot->index] = false;
        }
        show_verdicts(pool);
    }
    return slot->worker != 0;
}

static void work(Pool *pool, int signals)
{
    for (;;) {
        int busy = 0;
        for (int i = 0; i < pool->slot_count; i++)
            busy += tend(pool, &pool->slots[i]);
        for (int i = 0, index; i < pool->slot_count; i++)
            if (!pool->slots[i].worker && take_job(pool, &index)) {
                start_job(pool, &pool->slots[i], index);
                busy++;
            }
        if (busy == 0)
            return;
        poll(&(struct pollfd){.fd = signals, .events = POLLIN}, 1, -1);
        const int stop = signals_read(signals);
        if (stop) {
            shut_down(pool);
            signals_obey(stop);
        }
    }
}

static void *map_for_workers(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        give_up("out of memory");
    return memory;
}

static Pool pool_create(const Settings *settings)
{
    cases_order_for(settings);
    return (Pool){
        .settings = settings,
        .verdicts = map_for_workers((size_t)case_count() * sizeof(Verdict)),
        .baseline = map_for_workers(sizeof(Baseline)),
        .waiting = allocate((size_t)case_count(), sizeof(bool)),
        .unshown = allocate((size_t)case_count(), sizeof(bool)),
        .early = allocate((size_t)case_count(), sizeof(bool)),
        .unfinished = allocate((size_t)case_count(), sizeof(bool)),
        .explained_by = allocate((size_t)case_count(), sizeof(int)),
        .leader = NONE,
        .self_test_waiting = !settings->skip_self_test,
        .skip_self_test = settings->skip_self_test,
    };
}

static void pool_run(Pool *pool, int cases)
{
    const Settings *settings = pool->settings;
    if (settings->logs)
        folder_make(settings->logs);
    descendants_adopt();
    const int signals = signals_open();
    const int jobs = cases + pool->self_test_waiting;
    pool->slot_count = jobs < settings->jobs ? jobs : settings->jobs;

    // A case that goes first and alone does not wait for the others' displays.
    const int displays =
        settings->first && !pool->self_test_waiting && jobs > 0 ? 1 : pool->slot_count;
    for (int i = 0; i < displays; i++)
        pool->slots[i].display = display_start(settings->stage == ANY_STAGE && cases > 0);
    for (int i = 0; i < displays; i++)
        display_await(&pool->slots[i].display);
    pool->logs = settings->logs ? text_format("%s", settings->logs)
                                : folder_make_temporary("triangle-check");

    work(pool, signals);
    show_verdicts(pool);
    shut_down(pool);
}

static void pool_destroy(const Pool *pool)
{
    free(pool->logs);
    free(pool->waiting);
    free(pool->unshown);
    free(pool->early);
    free(pool->unfinished);
    free(pool->explained_by);
}

int check_machine(const Settings *settings)
{
    Pool pool = pool_create(settings);
    pool_run(&pool, 0);
    pool_destroy(&pool);
    puts("This machine can check programs: display, loader, driver and validation all work.");
    return EXIT_SUCCESS;
}

int check_cases(const Settings *settings)
{
    Pool pool = pool_create(settings);
    const int count = choose_cases(&pool);
    pool_run(&pool, count);
    for (int i = 0; i < case_count(); i++) {
        report_repeats(i, pool.explained_by);

        // The order must make no difference to the results.
        if (pool.early[i] && pool.verdicts[i].status != UNDECIDED &&
            needs_working_program(&pool, i) && plain_stops_the_rest(&pool))
            skip_after_plain(&pool, i);
    }
    pool_destroy(&pool);
    if (pool.verdicts[0].broke && count > 1)
        puts("The cases that need a working program were skipped. Mend plain first.");
    if (settings->json)
        results_write(pool.verdicts, settings);
    return report_sum_up(pool.verdicts, settings);
}
