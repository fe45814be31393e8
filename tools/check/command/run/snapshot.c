// --screenshot and --timeline: one run on an ordinary driver, with the program's output shown.
#include "../modes.h"
#include "../pictures/figure.h"
#include "../pictures/png.h"
#include "../report/locate.h"
#include "../setup/components.h"
#include "../setup/display.h"
#include "processes.h"
#include "steps.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define TIMELINE_FRAMES 6

static void write_screenshot(const Run *run, const char *path)
{
    const Frame frame = frame_captured(run);
    png_save(path, frame.extent.width, frame.extent.height, frame.rgb);
    free(frame.rgb);
}

// A program that breaks a rule still gets its pictures: they may be what shows the fault.
static int watch(const Settings *settings, const char *display)
{
    Run run = {.settings = settings, .display = display, .lenient = true};
    run_start(&run);
    await_ready(&run);
    if (settings->timeline && reaches(&run, 6))
        AWAIT(&run, run.simulated->frames >= TIMELINE_FRAMES || run.exited, "go on drawing");
    close_window(&run);
    run.lenient = false;
    verdict_check_rules(&run);
    run_halt(&run);

    FREED char *output = text_clean(run.output, run.output_length);
    fputs(output, stdout);
    const bool drew = run.simulated->frames > 0;
    if (drew && settings->screenshot)
        write_screenshot(&run, settings->screenshot);
    if (drew && settings->timeline) {
        timeline_write(settings->timeline, run.harness.shared);
        printf("Saved the timeline as %s\n", settings->timeline);
    }
    if (!drew && run_is_open(&run))
        puts("This stage presents nothing yet, so there is no picture to save.");
    if (!run_is_open(&run))
        locate_failure(&run);
    run_stop(&run);

    // What it printed has been shown already.
    char *quote = strstr(run.verdict.message, " It last printed:\n");
    if (quote)
        *quote = '\0';
    FREED char *places = places_format(&run.verdict.places, 2, 5);
    FREED char *message = text_clean(run.verdict.message, strlen(run.verdict.message));
    fflush(stdout);
    if (!run_is_open(&run) && !drew)
        components_require_loadable();
    if (!run_is_open(&run))
        fprintf(stderr, "triangle-check: the program %s\n%s", message, places);
    return run_is_open(&run) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int take_snapshot(const Settings *settings)
{
    Display display = display_start(settings->stage == ANY_STAGE);
    display_await(&display);

    // A run kills every child of its process when it ends, so the display belongs to the parent.
    const pid_t worker = fork_tied(SIGTERM);
    if (worker == 0)
        exit(watch(settings, display.name));
    int status;
    waitpid(worker, &status, 0);
    display_stop(&display);
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_CANNOT;
}
