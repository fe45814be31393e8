// Writes what the rules find, and what they see, into the shared memory.
#include "rules.h"

#include <stdarg.h>
#include <stdio.h>

Next next;
const Orders *orders;
const Driver *driver;
const Played *played;
Seen *seen;
static Findings *findings;

bool findings_open(void)
{
    LOCKED();
    Shared *shared = link_open();
    if (!shared || findings)
        return shared != NULL;
    orders = &shared->orders;
    driver = &orders->driver;
    played = &shared->played;
    seen = &shared->seen;
    findings = &shared->findings;
    if (orders->on_screen) { // a debugger may run the program many times
        *seen = (Seen){0};
        findings->count = 0;
    }
    return true;
}

bool is_ignored(const char *rule)
{
    for (uint32_t i = 0; rule && i < orders->ignored_count; i++)
        if (strcmp(orders->ignored[i], rule) == 0) {
            seen->ignored_was_heard[i] = true;
            return true;
        }
    return false;
}

static void record(FindingKind kind, Gravity gravity, const char *rule, const char *text)
{
    LOCKED();
    if (!(orders->kinds & KIND(kind)) || is_ignored(finding_kind_name(kind)))
        return;

    // The last places are kept for our own rules, however much validation has to say.
    const uint32_t room = *rule ? MAX_FINDINGS / 2 : MAX_FINDINGS;
    if (findings->count >= room)
        return;
    for (const Finding *old = findings->list; old < findings->list + findings->count; old++)
        if (old->kind == kind && old->gravity == gravity && strcmp(old->rule, rule) == 0 &&
            old->after_trouble == played->troubled)
            return;

    Finding *finding = &findings->list[findings->count];
    *finding = (Finding){.kind = kind,
                         .gravity = gravity,
                         .frame = played->frames,
                         .after_trouble = played->troubled};
    snprintf(finding->rule, sizeof finding->rule, "%s", rule);
    snprintf(finding->text, sizeof finding->text, "%s", text);
    findings->count++;
    if (orders->on_screen && !*rule) // validation has printed its own
        fprintf(stderr, "triangle-check: fault: the program %s\n", finding->text);
    ring_bell();
}

void found(FindingKind kind, Gravity gravity, const char *format, ...)
{
    char text[FINDING_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    record(kind, gravity, "", text);
}

void found_by_validation(FindingKind kind, const char *rule, const char *text)
{
    record(kind, BROKEN_RULE, rule, text);
}

void tally_made(Tally *tally)
{
    tally->alive++;
    tally->made++;
    ring_bell();
}

void record_event(Event event)
{
    LOCKED();
    if (seen->event_count < MAX_EVENTS) {
        seen->events[seen->event_count] = event;
        seen->event_count++;
    }
}
