// Plays one case from start to verdict.
#include "cases.h"

#include "files.h"
#include "findings.h"
#include "moves.h"

#include <string.h>

const Case *case_named(const char *name)
{
    for (int i = 0; i < case_count; i++)
        if (strcasecmp(cases[i].name, name) == 0)
            return &cases[i];
    give_up("no case is called '%s'. --list shows them all.", name);
}

bool case_applies(const Case *which, int stage)
{
    if (stage == ANY_STAGE)
        return which->audience == ANY_PROGRAM;
    return stage >= which->from && (which->until == 0 || stage <= which->until);
}

static void write_log(const Run *run, const char *path)
{
    FREED char *validation = findings_text(&run->rig);
    FREED char *text = text_format(
        "--- what the program printed\n%s\n--- what validation found\n%s\n--- verdict\n%s\n",
        run->output, validation, run->verdict.status == PASSED ? "passed" : run->verdict.message);
    file_write(path, text, strlen(text));
}

// Did it leave because of the driver, or does it always stop there, as with "--frames 5"?
static bool always_ends_there(const Run *run, unsigned frames)
{
    Run control = {.settings = run->settings, .display = run->display};
    run_start(&control);
    await_frames(&control, frames + 5);
    run_stop(&control);
    return control.left_early;
}

Verdict case_play(const Case *which, const Settings *settings, const char *display, const char *log)
{
    Run run = {.settings = settings, .display = display, .driver = which->driver};
    run_start(&run);
    which->script(&run);
    verdict_check_rules(&run);
    if (run_is_open(&run))
        run.verdict.status = PASSED;
    if (run.verdict.status == FAILED || settings->logs)
        write_log(&run, log);
    const unsigned frames = run.report->frames;
    run_stop(&run);

    if (run.left_early && always_ends_there(&run, frames))
        return (Verdict){.status = SKIPPED,
                         .message = "it ends by itself before this case is over"};
    return run.verdict;
}
