#include "usual.h"

#include "common.h"

static void fill(Usual *usual, const Run *run)
{
    usual->works = !run->verdict.broke;
    usual->verdict = run->verdict;
    usual->idles = run->idles;
    usual->format = (VkFormat)run->seen->format;
    usual->picture = picture_latest(run->played);
    usual->call_count = run->played->call_count < MAX_CALLS ? run->played->call_count : MAX_CALLS;
    for (unsigned i = 0; i < usual->call_count; i++)
        memcpy(usual->calls[i], run->played->calls[i], CALL_NAME_SIZE - 1);
    memcpy(usual->output, run->output, run->output_length);
    usual->known = true;
}

void usual_note(const Run *plain)
{
    fill(plain->usual, plain);
}

Run ordinary_run(const Run *like)
{
    return (Run){.settings = like->settings, .display = like->display, .usual = like->usual};
}

const Usual *usual_of(Run *run)
{
    static Usual own; // of this process, which plays one case
    if (run->usual->known)
        return run->usual;
    if (!own.known) {
        run_halt(run);
        Run plain = ordinary_run(run);
        run_start(&plain);
        play_plain(&plain);
        fill(&own, &plain);
        run_stop(&plain);
    }
    return &own;
}

bool fails_only_here(Run *run)
{
    if (run->verdict.status != FAILED)
        return false;
    const Usual *usual = usual_of(run);
    return usual->works && !same_failure(&usual->verdict, &run->verdict);
}

static bool has_line(const char *text, const char *line, size_t length)
{
    for (const char *at = text; *at; at += *at == '\n') {
        const size_t own = strcspn(at, "\n");
        if (own == length && memcmp(at, line, length) == 0)
            return true;
        at += own;
    }
    return false;
}

bool said_more_than(const Run *run, const char *other)
{
    for (const char *at = run->output; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        if (length > strspn(at, " \t\r") && !has_line(other, at, length))
            return true;
        at += length;
    }
    return false;
}

bool said_something_new(Run *run)
{
    return run->output_length > 0 && said_more_than(run, usual_of(run)->output);
}

bool takes_flags(Run *run)
{
    static char *const nonsense[] = {"--present-mode", "nonsense", NULL};
    const Finding subject = run->subject;
    run->arguments = nonsense;
    run_again(run, run->driver);
    AWAIT(run, run->exited || run->seen->swapchains.made > 0, "refuse a mode that does not exist");
    run->subject = subject;
    return run->seen->swapchains.made == 0;
}
