// Chapter 01: a window that opens, answers and closes.
#include "cases.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void step_window(Run *run)
{
    STEP(run, run->desktop.window, NULL, "open a window");
}

static void step_event_loop(Run *run)
{
    await_ready(run);
    if (run->exited)
        verdict_bad_exit(run, "before its window was closed");
    close_window(run);
}

static void play_escape(Run *run)
{
    await_ready(run);
    if (run->exited)
        verdict_skip(run, "it ended by itself before Esc could be pressed");
    run->awaits_answer = true;
    desktop_press_escape(&run->desktop);
    expect_clean_exit(run, "exit when Esc was pressed");
}

static void play_no_display(Run *run)
{
    expect_stop(run, "display|X server|X11|xcb|wayland|video");
}

static void play_interrupt(Run *run)
{
    await_ready(run);
    if (!run->exited)
        kill(-run->pid, SIGINT);
    AWAIT(run, run->exited, "end on Ctrl-C");
    if (run->exited && WIFSIGNALED(run->exit_status) && WTERMSIG(run->exit_status) != SIGINT)
        verdict_bad_exit(run, "on Ctrl-C");
}

static void play_other_folder(Run *run)
{
    for (char **word = run->settings->program + 1; *word; word++)
        if (**word != '/' && access(*word, F_OK) == 0)
            verdict_skip(run, "an argument names a file in this folder");
    await_ready(run);
    if (!fails_only_here(run))
        return;
    FREED char *what = text_format("%s", run->verdict.message);
    verdict_reopen(run);
    verdict_advise(run, "starts only from its own folder. In another it %s", what);
    run->verdict.status = PASSED;
}

// clang-format off
const Case window_cases[] = {
    {.name = "plain", .from = 1, .script = play_plain,
     .where = "An ordinary desktop driver with one GPU.",
     .does = "It offers the usual things and hands out images in rotation. The window is "
             "moved, then closed.",
     .should = "Run without breaking a rule, and exit 0 when the window is closed."},
    {.name = "window", .from = 1, .until = 1, .audience = COURSE_STEP, .script = step_window,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Start GLFW and open a window with GLFW_NO_API."},
    {.name = "event-loop", .from = 1, .until = 1, .audience = COURSE_STEP, .script = step_event_loop,
     .where = EVERYWHERE,
     .does = "It waits for the window to answer, then presses its close button.",
     .should = "Process events until glfwWindowShouldClose, then exit 0."},
    {.name = "escape", .from = 1, .audience = COURSE_ONLY, .script = play_escape,
     .where = "Any keyboard.",
     .does = "Esc is pressed.",
     .should = "Close the window on Esc, and exit 0."},
    {.name = "no-display", .from = 1, .script = play_no_display,
     .driver = {.no_display = true},
     .where = "SSH sessions, containers and CI.",
     .does = "There is no display to connect to.",
     .should = "Set GLFW's error callback first, check glfwInit, and exit 1 saying that there is"
               " no display."},
    {.name = "interrupt", .from = 1, .until = 5, .audience = COURSE_ONLY, .script = play_interrupt,
     .where = "Wayland shows no window before the first present, so there is nothing to click.",
     .does = "Ctrl-C is pressed in the terminal.",
     .should = "End when interrupted."},
    {.name = "other-folder", .from = 1, .script = play_other_folder,
     .elsewhere = true,
     .where = "A double click, a menu entry, or another terminal.",
     .does = "The program is started in an empty folder.",
     .should = "Embed the shaders, or look for files beside the program."},
    {0},
};
// clang-format on
