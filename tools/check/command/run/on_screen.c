// --as: one simulated driver on the user's own display, with nothing scripted and no time limit.
#include "../cases/cases.h"
#include "../modes.h"
#include "../setup/components.h"
#include "processes.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static int await_exit(pid_t pid, int signals)
{
    int status;
    while (waitpid(pid, &status, WNOHANG) != pid) {
        poll(&(struct pollfd){.fd = signals, .events = POLLIN}, 1, -1);

        // The terminal has sent Ctrl-C to the program too, and a debugger wants to survive it.
        for (int stop; (stop = signals_read(signals));)
            if (stop != SIGINT && stop != SIGQUIT)
                kill(pid, stop);
    }
    return status;
}

int run_on_screen(const Settings *settings)
{
    FREED char *name = text_format("%.*s", (int)strcspn(settings->as, ":"), settings->as);
    const char *call = strchr(settings->as, ':');
    const Case *which = case_at(case_named(name));
    Driver driver = which->driver;
    if (call && !which->default_call)
        give_up("%s does not take the name of a call after a colon.", which->name);
    if (which->default_call)
        snprintf(driver.failing_call, sizeof driver.failing_call, "%s",
                 call ? call + 1 : which->default_call);
    const char *display = getenv("DISPLAY");
    if ((!display || !*display) && !driver.no_display)
        give_up("--as needs your own X11 or XWayland display, and DISPLAY is not set.");
    components_require_loadable();
    fprintf(
        stderr,
        "triangle-check: playing %s. %s\ntriangle-check: the window and keys are yours to work.\n",
        which->name, which->does);

    descendants_adopt();
    const int signals = signals_open();
    Harness harness = harness_create(settings, &driver, which->kinds);
    const pid_t pid = fork_tied(SIGTERM);
    if (pid == 0)
        harness_exec(&harness, NULL, settings->program);
    const int status = await_exit(pid, signals);
    bool faulted = false; // validation's errors are for the program's own messenger to act on
    for (unsigned i = 0; i < harness.shared->findings.count && i < MAX_FINDINGS; i++)
        faulted |= !harness.shared->findings.list[i].rule[0];
    descendants_kill();
    harness_destroy(&harness);
    return status != 0 || faulted ? EXIT_FAILURE : EXIT_SUCCESS;
}
