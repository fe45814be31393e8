// Chapter 01: a window that opens, answers and closes.
#include "cases.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static char *const with_size[] = {"--size", "330x210", NULL};
static const VkExtent2D given_size = {330, 210};

static bool opens_a_window(Run *run)
{
    AWAIT(run, run->exited || run->desktop.window, "open a window");
    return run->desktop.window;
}

// A window that has gone with its program has no size to be wrong.
static bool is_wrong_size(VkExtent2D size)
{
    return size.width != 0 && (size.width != given_size.width || size.height != given_size.height);
}

static void expect_given_size(Run *run)
{
    static char *const nonsense[] = {"--size", "nonsense", NULL};
    if (!run_is_open(run) || !is_wrong_size(desktop_size(&run->desktop)))
        return;

    // It may set the size just afterwards.
    bool pinged = false;
    AWAIT(run, run->exited || has_settled(run, &pinged) || is_overdue(run), "open a window");
    const VkExtent2D size = desktop_size(&run->desktop);
    if (!is_wrong_size(size))
        return;

    // A program that takes no such flag opens its window whatever the value is.
    run->arguments = nonsense;
    run_again(run, run->driver);
    const bool ignores_flag = opens_a_window(run);
    EXPECT(run, ignores_flag, "opened a window of %ux%u, though --size %s was given", size.width,
           size.height, with_size[1]);
}

static void step_window(Run *run)
{
    // It may be the flag that it refuses.
    const bool takes_size = opens_a_window(run);
    if (!takes_size) {
        run->arguments = NULL;
        run_again(run, run->driver);
    }
    STEP(run, run->desktop.window, NULL, "open a window");
    if (takes_size)
        expect_given_size(run);
}

static void step_event_loop(Run *run)
{
    await_ready(run);
    if (run->exited)
        verdict_bad_exit(run, "before its window was closed");
    close_window(run);
}

// By the time that the ping is answered, the keys have been dealt with. GLFW's number for one is
// below Esc's, and for the other above.
static void press_other_keys(Run *run)
{
    const Key keys[] = {KEY_J, KEY_ENTER};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        desktop_key(&run->desktop, keys[i], true);
        desktop_key(&run->desktop, keys[i], false);
    }
    const unsigned before = run->desktop.pongs;
    if (desktop_ping(&run->desktop))
        AWAIT(run, run->desktop.pongs > before || run->exited, "process its window's events");
    if (run->exited && exit_code(run) != 0)
        verdict_bad_exit(run, "when a key was pressed");
    EXPECT(run, !run->exited && !run->simulated->asked_to_close,
           "closed its window when a key other than Esc was pressed");
}

static void script_escape(Run *run)
{
    await_ready(run);
    if (run->exited)
        verdict_skip(run, "it ended by itself before Esc could be pressed");
    if (is_stage(run, 1))
        press_other_keys(run);
    run->awaits_answer = true;
    desktop_key(&run->desktop, KEY_ESCAPE, true);
    if (!is_stage(run, 1))
        desktop_key(&run->desktop, KEY_ESCAPE, false);
    expect_clean_exit(run, "exit when Esc was pressed");
}

static void script_no_display(Run *run)
{
    expect_stop(run, "display|X server|X11|xcb|wayland|video");
    if (!is_stage(run, 1))
        return;
    EXPECT(run, !run->simulated->glfw_used_unstarted, "went on as if glfwInit had worked");
    EXPECT(run, !run->simulated->glfw_error_unheard,
           "had set no error callback when glfwInit failed, so GLFW's reason was lost");
}

static void script_no_window(Run *run)
{
    run->driver_failed = true;
    AWAIT(run, run->exited || run->desktop.window, "give up with an error");
    if (exit_code(run) < 0 && strncmp(run->seen->ending.pointers[0].stack.call, "glfw", 4) == 0)
        verdict_bad_exit(run, "after glfwCreateWindow had returned NULL");
    if (run->desktop.window)
        verdict_advise(run, "does not link GLFW as a shared library, so this was not checked");
    else
        judge_stop(run, "window");
}

static void script_interrupt(Run *run)
{
    await_ready(run);
    if (!run->exited)
        kill(-run->pid, SIGINT);
    AWAIT(run, run->exited, "end on Ctrl-C");
    if (run->exited && WIFSIGNALED(run->exit_status) && WTERMSIG(run->exit_status) != SIGINT)
        verdict_bad_exit(run, "on Ctrl-C");
}

static void script_other_folder(Run *run)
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
    {.name = "plain", .from = 1, .script = script_plain,
     .where = "An ordinary desktop driver with one GPU.",
     .does = "It offers the usual things and hands out images in rotation. The window is "
             "moved, then closed.",
     .should = "Run without breaking a rule, and exit 0 when the window is closed."},
    {.name = "window", .from = 1, .until = 1, .audience = COURSE_STEP, .script = step_window,
     .arguments = with_size,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Start GLFW and open a window of the size that was asked for, with GLFW_NO_API."},
    {.name = "event-loop", .from = 1, .until = 1, .audience = COURSE_STEP, .script = step_event_loop,
     .where = EVERYWHERE,
     .does = "It waits for the window to answer, then presses its close button.",
     .should = "Process events until glfwWindowShouldClose, then exit 0."},
    {.name = "escape", .from = 1, .audience = COURSE_ONLY, .script = script_escape,
     .where = "Any keyboard.",
     .does = "Esc is pressed. At stage 01 other keys come first, and Esc stays down.",
     .should = "Close the window when Esc goes down, and exit 0."},
    {.name = "no-display", .from = 1, .script = script_no_display,
     .driver = {.no_display = true},
     .met = SELDOM,
     .where = "SSH sessions, containers and CI.",
     .does = "There is no display to connect to.",
     .should = "Set GLFW's error callback first, check glfwInit, and exit 1 saying that there is"
               " no display."},
    {.name = "no-window", .from = 1, .until = 1, .audience = COURSE_ONLY, .script = script_no_window,
     .driver = {.no_window = true},
     .where = "A display that is out of memory, or a size that it refuses.",
     .does = "glfwCreateWindow returns NULL.",
     .should = "Check the window for NULL, and exit 1 with a message."},
    {.name = "interrupt", .from = 1, .until = 5, .audience = COURSE_ONLY, .script = script_interrupt,
     .where = "Wayland shows no window before the first present, so there is nothing to click.",
     .does = "Ctrl-C is pressed in the terminal.",
     .should = "End when interrupted."},
    {.name = "other-folder", .from = 1, .script = script_other_folder,
     .elsewhere = true,
     .where = "A double click, a menu entry, or another terminal.",
     .does = "The program is started in an empty folder.",
     .should = "Embed the shaders, or look for files beside the program."},
    {0},
};
// clang-format on
