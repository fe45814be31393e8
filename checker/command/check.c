// Runs the chosen cases, several at a time, each in a process and on a display of its own.
#include "common.h"
#include "display.h"
#include "files.h"
#include "modes.h"
#include "processes.h"
#include "results.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    Display display;
    pid_t worker; // 0 when the slot is free
    int index;
} Slot;

typedef struct {
    const Settings *settings;
    Verdict *verdicts; // shared with the workers
    bool *waiting;
    bool plain_pending;
    char *logs;
    Slot slots[MAX_JOBS];
    int slot_count;
} Pool;

static char *log_path(const Pool *pool, int index)
{
    return text_format("%s/%s.log", pool->logs, cases[index].name);
}

static void announce(Pool *pool, int index)
{
    FREED char *log = log_path(pool, index);
    results_print(index, pool->verdicts, pool->settings, log);
    pool->plain_pending &= index != 0;
}

static void skip(Pool *pool, int index, const char *reason)
{
    pool->waiting[index] = false;
    pool->verdicts[index].status = SKIPPED;
    snprintf(pool->verdicts[index].message, MESSAGE_SIZE, "%s", reason);
    announce(pool, index);
}

static int choose_cases(Pool *pool)
{
    const Settings *settings = pool->settings;
    FREED char *names = text_format("%s", settings->only ? settings->only : "");
    char *rest = settings->only ? names : NULL;
    for (const char *name; (name = strsep(&rest, ","));)
        pool->waiting[case_named(name) - cases] = true;

    int count = 0;
    for (int i = 0; i < case_count; i++) {
        const bool applies = case_applies(&cases[i], settings->stage);
        if (!settings->only)
            pool->waiting[i] = applies;
        else if (pool->waiting[i] && !applies)
            skip(pool, i,
                 settings->stage == ANY_STAGE ? "it needs --stage" : "it is not for this stage");
        count += pool->waiting[i];
    }
    pool->plain_pending = pool->waiting[0];
    return count;
}

// Any broken program "gives up" without a display, so only a message checked by --stage counts.
static bool needs_plain(const Pool *pool, int index)
{
    const bool before_window = cases[index].driver.no_display && pool->settings->stage != ANY_STAGE;
    return index > 0 && cases[index].audience != COURSE_STEP && !before_window;
}

static int next_case(Pool *pool)
{
    for (int i = 0; i < case_count; i++) {
        if (!pool->waiting[i] || (needs_plain(pool, i) && pool->plain_pending))
            continue;
        if (!needs_plain(pool, i) || !pool->verdicts[0].broke)
            return i;
        pool->waiting[i] = false;
        pool->verdicts[i] =
            (Verdict){.status = SKIPPED, .message = "not run, because plain failed"};
    }
    return -1;
}

static void start_case(Pool *pool, Slot *slot, int index)
{
    pool->waiting[index] = false;
    slot->index = index;
    slot->worker = fork_tied(SIGTERM);
    if (slot->worker == 0) {
        FREED char *log = log_path(pool, index);
        pool->verdicts[index] = case_play(&cases[index], pool->settings, slot->display.name, log);
        _exit(EXIT_SUCCESS);
    }
}

static void shut_down(Pool *pool)
{
    for (Slot *slot = pool->slots; slot < pool->slots + pool->slot_count; slot++) {
        if (slot->worker) {
            kill(slot->worker, SIGTERM);
            waitpid(slot->worker, NULL, 0);
        }
        display_stop(&slot->display);
    }
    family_kill();
    if (!pool->settings->logs)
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
            give_up("the case '%s' could not be played.", cases[slot->index].name);
        }
        announce(pool, slot->index);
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
            if (!pool->slots[i].worker && (index = next_case(pool)) >= 0) {
                start_case(pool, &pool->slots[i], index);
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

int check_cases(const Settings *settings)
{
    Pool pool = {
        .settings = settings,
        .verdicts = mmap(NULL, (size_t)case_count * sizeof(Verdict), PROT_READ | PROT_WRITE,
                         MAP_SHARED | MAP_ANONYMOUS, -1, 0),
        .waiting = allocate((size_t)case_count, sizeof(bool)),
    };
    if (pool.verdicts == MAP_FAILED)
        give_up("out of memory");
    const int count = choose_cases(&pool);
    if (settings->logs)
        folder_make(settings->logs);

    family_adopt();
    const int signals = signals_open();
    pool.slot_count = count < settings->jobs ? count : settings->jobs;
    for (int i = 0; i < pool.slot_count; i++)
        pool.slots[i].display = display_start();
    for (int i = 0; i < pool.slot_count; i++)
        display_await(&pool.slots[i].display);
    pool.logs = settings->logs ? text_format("%s", settings->logs)
                               : folder_make_temporary("triangle-check");

    work(&pool, signals);
    shut_down(&pool);
    if (pool.verdicts[0].broke && count > 1)
        puts("The cases that need a working program were skipped. Mend plain first.");
    if (settings->json)
        results_write_json(settings->json, pool.verdicts, settings);
    free(pool.logs);
    free(pool.waiting);
    return results_sum_up(pool.verdicts);
}
