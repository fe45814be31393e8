#include "moves.h"

#include "findings.h"
#include "processes.h"

#include <stdlib.h>
#include <string.h>

#define READY_FRAMES 3
#define FRAMES_TO_FOLLOW 100
#define PINGS 3

// A program rests when, for one whole spell, it presents nothing and uses little CPU.
#define REST_SECONDS 0.3
#define REST_SPELLS 4
#define REST_CPU_SHARE 0.12

bool reaches(const Run *run, int stage)
{
    return run->settings->stage == ANY_STAGE || run->settings->stage >= stage;
}

// As with "--frames 1": it has done its work, and there is no more to see.
static bool has_finished(const Run *run)
{
    if (exit_code(run) != 0)
        return false;
    if (reaches(run, 6))
        return run->report->frames > 0;
    return reaches(run, 2) ? run->report->instances.made > 0 : run->desktop.window != 0;
}

static void await_event_loop(Run *run)
{
    AWAIT(run, run->desktop.window || has_finished(run), "open a window");
    for (int i = 0; i < PINGS && run_is_open(run) && !run->exited; i++) {
        const unsigned before = run->desktop.pongs;
        if (desktop_ping(&run->desktop))
            AWAIT(run, run->desktop.pongs > before || has_finished(run),
                  "process its window's events");
    }

    // It may have ended before the first ping, or between two.
    AWAIT(run, has_finished(run) || (!run->exited && desktop_size(&run->desktop).width > 0),
          "process its window's events");
}

void await_ready(Run *run)
{
    if (reaches(run, 6))
        AWAIT(run, run->report->frames >= READY_FRAMES || has_finished(run),
              "present its first frames");
    else
        await_event_loop(run);
}

void await_frames(Run *run, unsigned count)
{
    const unsigned goal = run->report->frames + count;
    while (run_is_open(run) && run->report->frames < goal) {
        const unsigned before = run->report->frames;
        AWAIT(run, run->report->frames > before, "present another frame");
    }
}

void await_trouble(Run *run)
{
    await_ready(run);
    AWAIT(run, run->report->troubled, "go on drawing");
}

void await_rest(Run *run)
{
    run->hands_off = true;
    unsigned frames = 0;
    double share = 1;
    for (int spell = 0; spell < REST_SPELLS && (frames > 0 || share > REST_CPU_SHARE); spell++) {
        const double start = seconds_now(), cpu = family_survey().cpu_seconds;
        const unsigned before = run->report->frames;
        AWAIT(run, seconds_now() > start + REST_SECONDS, "see its window restored");
        frames = run->report->frames - before;
        share = (family_survey().cpu_seconds - cpu) / (seconds_now() - start);
    }
    EXPECT(run, frames == 0, "went on drawing frames that nobody could see");
    EXPECT(run, share <= REST_CPU_SHARE, "kept the CPU busy while it had nothing to draw");
    run->hands_off = false;
}

static bool shows_size(const Run *run, VkExtent2D size)
{
    const VkExtent2D shown = picture_latest(run->report).extent;
    return shown.width == size.width && shown.height == size.height;
}

void await_size(Run *run, VkExtent2D size)
{
    for (int i = 0; i < FRAMES_TO_FOLLOW && run_is_open(run) && !shows_size(run, size); i++) {
        const unsigned before = run->report->frames;
        AWAIT(run, run->report->frames > before || shows_size(run, size),
              "present a frame of the window's new size");
    }
    const VkExtent2D shown = picture_latest(run->report).extent;
    EXPECT(run, shows_size(run, size),
           "was still presenting %ux%u images %d frames after the window became %ux%u", shown.width,
           shown.height, FRAMES_TO_FOLLOW, size.width, size.height);
}

void resize_and_await(Run *run, VkExtent2D size)
{
    if (run_is_open(run) && !desktop_is_resizable(&run->desktop)) {
        if (run->settings->stage == ANY_STAGE)
            verdict_skip(run, "its window has a fixed size");
        verdict_fail(run, "has a window that cannot be resized");
    }
    desktop_resize(&run->desktop, size);
    await_size(run, size);
    await_frames(run, 2);
}

Shape latest_shape(const Run *run)
{
    const Picture picture = picture_latest(run->report);
    return picture_shape(&picture);
}

void expect_triangle(Run *run)
{
    const Shape shape = latest_shape(run);
    const char *instead = shape_unlike_triangle(&shape);
    if (run->settings->stage >= 7 && instead)
        verdict_fail(run, "presented %s", instead);
}

void expect_clean_exit(Run *run, const char *what)
{
    AWAIT(run, run->exited, what);
    if (!run_is_open(run))
        return;
    if (exit_code(run) >= 0)
        verdict_check_rules(run);

    // A program that exits 1 over its own leak loses only the case about leaks.
    const Findings findings = findings_read(&run->rig);
    if (exit_code(run) != 0 && !(exit_code(run) == 1 && findings.leak))
        verdict_bad_exit(run, "when its window was closed");
    findings_free(&findings);
}

void close_window(Run *run)
{
    run->hands_off = true;
    desktop_press_close(&run->desktop);
    expect_clean_exit(run, "exit when its window was closed");
    run->hands_off = false;
}

bool output_has(const Run *run, const char *words)
{
    FREED char *list = text_format("%s", words);
    char *rest = list;
    for (const char *word; (word = strsep(&rest, "|"));)
        if (strcasestr(run->output, word))
            return true;
    return false;
}

void expect_refusal(Run *run, const char *words)
{
    const bool in_course = run->settings->stage != ANY_STAGE;
    run->doomed = true;
    AWAIT(run, run->exited, "give up with an error");
    if (!run_is_open(run))
        return;
    if (exit_code(run) <= 0 || (in_course && exit_code(run) != 1))
        verdict_bad_exit(run, "instead of reporting the failure with exit status 1");
    EXPECT(run, run->output_length > 0, "gave up without a word");
    if (in_course && !output_has(run, words)) {
        FREED char *when = text_format("without naming the cause (%s)", words);
        verdict_bad_exit(run, when);
    }
}
