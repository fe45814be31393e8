// Writes what the rules find, and what they see, into the shared memory.
#include "rules.h"

#include <stdarg.h>
#include <stdio.h>

Next next;
const Orders *orders;
const Driver *driver;
const Simulated *simulated;
Seen *seen;
_Thread_local Call this_call;
static Findings *findings;

bool findings_open(void)
{
    LOCKED();
    Shared *shared = link_open();
    if (!shared || findings)
        return shared != NULL;
    orders = &shared->orders;
    driver = &orders->driver;
    simulated = &shared->simulated;
    seen = &shared->seen;
    findings = &shared->findings;
    if (orders->on_screen) { // a debugger may run the program many times
        *seen = (Seen){0};
        findings->count = 0;
        shared->host_signals = 0;
    }
    return true;
}

bool is_ignored(const char *rule)
{
    for (uint32_t i = 0; rule && i < orders->ignored_count; i++)
        if (strcmp(orders->ignored[i], rule) == 0) {
            seen->ignored_came_up[i] = true;
            return true;
        }
    return false;
}

// What gcc, clang and AddressSanitizer's malloc fill unset memory with.
bool is_never_set(uint64_t value)
{
    static const uint32_t patterns[] = {0xFEFEFEFE, 0xAAAAAAAA, 0xBEBEBEBE};
    const uint32_t low = (uint32_t)value, high = (uint32_t)(value >> 32);
    for (uint32_t i = 0; i < COUNT_OF(patterns); i++)
        if (low == patterns[i] && (high == low || high == 0 || high == UINT32_MAX))
            return true;
    return false;
}

bool a_call_has_failed(void)
{
    return driver->failing_call[0] && simulated->troubled;
}

// For the reader. A finding quotes the value that it objects to, in one base or another.
static void remark_on_values(Finding *finding)
{
    for (char *at = finding->text; !finding->uninitialised && (at = strpbrk(at, "-0123456789"));) {
        const char *start = at;
        finding->uninitialised = is_never_set(strtoull(start, &at, 0));
        at += at == start;
        const size_t length = strlen(finding->text);
        if (finding->uninitialised)
            snprintf(finding->text + length, FINDING_SIZE - length,
                     "\nThat value is what fills memory that was never set. " ASK_IF_SET);
    }
}

void finding_record(Finding finding)
{
    LOCKED();
    if (!(orders->kinds & KIND(finding.kind)) || is_ignored(finding_kind_name(finding.kind)))
        return;

    // The last places are kept for our own rules, however much validation has to say.
    const uint32_t room = finding.rule[0] ? MAX_FINDINGS / 2 : MAX_FINDINGS;
    if (findings->count >= room)
        return;
    finding.frame = simulated->frames;
    finding.after_trouble = simulated->troubled;
    for (const Finding *old = findings->list; old < findings->list + findings->count; old++)
        if (old->kind == finding.kind && old->gravity == finding.gravity &&
            strcmp(old->rule, finding.rule) == 0 && old->after_trouble == finding.after_trouble)
            return;

    if (!a_call_has_failed())
        remark_on_values(&finding);
    findings->list[findings->count] = finding;
    findings->count++;
    if (orders->on_screen && !finding.rule[0]) // validation has printed its own
        fprintf(stderr, "triangle-check: fault: the program %s\n", finding.text);
    notify_command();
}

Stack stack_of_call(void)
{
    return this_call.name && this_call.stack.depth > 0 ? this_call.stack
                                                       : stack_here(this_call.name);
}

static void record(Clue clue, Finding finding)
{
    if (!(orders->kinds & KIND(finding.kind)))
        return;
    snprintf(finding.should, sizeof finding.should, "%s", clue.should ? clue.should : "");
    const Stack here = stack_of_call();
    const bool elsewhere = clue.other_first && clue.other && clue.other->depth > 0;
    if (elsewhere)
        finding_point(&finding, clue.other, clue.role, clue.field);
    finding_point(&finding, &here, elsewhere ? "it shows here" : NULL,
                  clue.other_first ? NULL : clue.field);
    if (!elsewhere)
        finding_point(&finding, clue.other, clue.role, NULL);
    finding_record(finding);
}

#define FORMAT_INTO(text, format)                                                                  \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    vsnprintf(text, sizeof(text), format, arguments);                                              \
    va_end(arguments)

void found(FindingKind kind, Gravity gravity, const char *format, ...)
{
    Finding finding = {.kind = kind, .gravity = gravity};
    FORMAT_INTO(finding.text, format);
    record((Clue){0}, finding);
}

void found_with(Clue clue, FindingKind kind, Gravity gravity, const char *format, ...)
{
    Finding finding = {.kind = kind, .gravity = gravity};
    FORMAT_INTO(finding.text, format);
    record(clue, finding);
}

void note_oddity(Clue clue, const char *format, ...)
{
    Finding *oddity = &this_call.oddity;
    if (!this_call.name || oddity->text[0])
        return;
    FORMAT_INTO(oddity->text, format);
    snprintf(this_call.odd_field, FIELD_SIZE, "%s", clue.field ? clue.field : "");
    finding_point(oddity, clue.other, clue.role, NULL);
}

void add_oddity(Finding *finding)
{
    const Finding *oddity = &this_call.oddity;
    if (!this_call.name || !oddity->text[0] || a_call_has_failed())
        return;
    const size_t length = strlen(finding->text);
    snprintf(finding->text + length, FINDING_SIZE - length, "%s%.300s", length ? "\n" : "",
             oddity->text);
    finding->uninitialised |= oddity->uninitialised;
    if (finding->pointer_count > 0 && this_call.odd_field[0])
        memcpy(finding->pointers[0].field, this_call.odd_field, FIELD_SIZE);
    if (oddity->pointer_count > 0)
        finding_point(finding, &oddity->pointers[0].stack, oddity->pointers[0].role, NULL);
}

void tally_made(Tally *tally)
{
    tally->alive++;
    tally->made++;
    notify_command();
}

void record_event(Event event)
{
    LOCKED();
    if (seen->event_count < MAX_EVENTS) {
        seen->events[seen->event_count] = event;
        seen->event_count++;
    }
}
