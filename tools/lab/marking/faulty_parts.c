#include "faulty_parts.h"

#include "list.h"
#include "splice.h"
#include "task_at.h"

#include <stdlib.h>
#include <string.h>

#define MOST_TRIALS 128
#define MOST_ENTANGLED 4

typedef struct {
    Grader grader;
    const Parts *parts;
    const Attempt *whole;
    const char *work;
    struct {
        PartSet kept;
        unsigned items;
        Attempt *attempt;
    } tried[MOST_TRIALS];
    int count;
    PartSet sound, faulty;
    bool fails_regardless; // it fails even with the reference in place of every part
    char *no_verdict;
} Search;

// NULL once the search cannot go on.
static const Attempt *try_items(Search *search, PartSet kept, unsigned items)
{
    static const Attempt reference = {.given = true, .built = true};
    const Parts *parts = search->parts;
    if (search->no_verdict || search->fails_regardless)
        return NULL;
    if (kept == (parts->written | parts->unwritten))
        return search->whole;
    if (!kept && parts->rest_is_reference)
        return &reference;
    for (int i = 0; i < search->count; i++)
        if (search->tried[i].kept == kept && (items & ~search->tried[i].items) == 0)
            return search->tried[i].attempt;
    if (search->count == MOST_TRIALS) {
        search->no_verdict =
            text_format("marking its tasks one by one took more than %d trials.", MOST_TRIALS);
        return NULL;
    }
    Sources sources = splice_parts(parts, kept);
    Attempt *attempt = attempt_make(&search->grader, &sources, search->work, items);
    sources_free(&sources);
    search->tried[search->count].kept = kept;
    search->tried[search->count].items = items;
    search->tried[search->count++].attempt = attempt;
    if (!attempt->given)
        search->no_verdict = text_format("%s", attempt->detail);
    return attempt->given ? attempt : NULL;
}

static const Attempt *try_parts(Search *search, PartSet kept)
{
    return try_items(search, kept, search->whole->failed);
}

static bool passes(Search *search, PartSet kept)
{
    const Attempt *attempt = try_parts(search, kept);
    return attempt && !attempt->failed;
}

// Only a guess, to save trials.
static PartSet guess_faulty(const Search *search, const Attempt *attempt)
{
    const Parts *parts = search->parts;
    if (!attempt->built) {
        const char *name = strstr(attempt->reason, "src/"),
                   *colon = name ? strchr(name, ':') : NULL;
        FREED char *file = colon ? text_format("%.*s", (int)(colon - name), name) : NULL;
        return file ? parts_at(parts, file, (unsigned)strtoul(colon + 1, NULL, 10)) : 0;
    }
    const int first = outcomes_next_cause(attempt->outcomes, attempt->failed, -1);
    const Places *places = &attempt->outcomes[first].failure.diagnosis.places;
    const Position *at = places->count > 0 ? &places->list[0].at : &places->gave_up;
    for (const Place *place = places->list; place < places->list + places->count; place++) {
        const Task *giver = task_giving_value(&search->grader.lab, place);
        if (giver)
            return PART(parts->leader[FIRST_TASK_PART + giver->number - 1]);
    }
    return parts_at(parts, at->file, at->line);
}

static PartSet later_half(PartSet parts)
{
    for (int drop = __builtin_popcount(parts) / 2; drop > 0; drop--)
        parts &= parts - 1;
    return parts;
}

// One part that seems to spoil the group. A single item is enough to tell, and far quicker than
// all.
static PartSet likely_faulty(Search *search, PartSet group, const Attempt *attempt)
{
    const PartSet suspects = guess_faulty(search, attempt) & group;
    const unsigned item = ITEM(outcomes_next_cause(attempt->outcomes, attempt->failed, -1));
    PartSet cleared = search->sound,
            half = suspects && suspects != group ? suspects : later_half(group);
    for (; __builtin_popcount(group) > 1; half = later_half(group)) {
        const Attempt *probe = try_items(search, cleared | (group & ~half), item);
        const bool item_passes = probe && !(probe->failed & item);
        cleared |= item_passes ? group & ~half : 0;
        group = item_passes ? half : group & ~half;
    }
    return group;
}

// Adds to the sound parts as many as the program still passes with. A likely fault is tried last,
// beside all that it might rely on.
static void find_faulty(Search *search)
{
    PartSet groups[MAX_PARTS] = {search->parts->written};
    for (int count = groups[0] != 0; count > 0;) {
        const PartSet group = groups[--count];
        const Attempt *attempt = try_parts(search, search->sound | group);
        if (!attempt)
            return;
        if (!attempt->failed) {
            search->sound |= group;
        } else if (__builtin_popcount(group) == 1) {
            search->faulty |= group;
            search->fails_regardless = !search->sound && !passes(search, 0);
        } else {
            const PartSet last = likely_faulty(search, group, attempt);
            groups[count++] = last;
            groups[count++] = group & ~last;
        }
    }
}

static void clear(Search *search, PartSet parts)
{
    search->sound |= parts;
    search->faulty &= ~parts;
}

// A part may have failed only for want of another of the student's: one that was found sound later,
// or one that needs it in turn.
static void retry_faulty_parts(Search *search)
{
    for (PartSet before = 0; before != search->faulty;) {
        before = search->faulty;
        for (int i = 0; i < search->parts->count; i++)
            if ((search->faulty & PART(i)) && passes(search, search->sound | PART(i)))
                clear(search, PART(i));
        for (int i = 0; i < search->parts->count; i++) {
            const PartSet others = search->faulty & ~PART(i);
            if (others && others != search->faulty && __builtin_popcount(others) < MOST_ENTANGLED &&
                passes(search, search->sound | others))
                clear(search, others);
        }
    }
}

static bool is_students(const Parts *parts, const Position *position)
{
    const Source source = {.text = (char *)sources_text(parts->sources, position->file)};
    return !source.text || position->line <= source_line(&source, strlen(source.text));
}

// The reference's shader stands in for the student's under the same name.
static bool is_in_other_shader(const Parts *parts, const Place *place)
{
    const Source *source = sources_find(parts->sources, place->at.file);
    if (!source || !source_is_shader(source))
        return false;
    const char *found = strstr(source->text, place->text);
    while (found && *found && source_line(source, (size_t)(found - source->text)) < place->at.line)
        found = strstr(found + 1, place->text);
    return !found || source_line(source, (size_t)(found - source->text)) != place->at.line;
}

// The reference's lines are not the student's to mend, or to see.
static void hide_reference(const Parts *parts, const Part *part, Places *places)
{
    unsigned count = 0;
    for (unsigned i = 0; i < places->count; i++) {
        if (!is_students(parts, &places->list[i].caller))
            places->list[i].caller = (Position){0};
        if (is_students(parts, &places->list[i].at) && !is_in_other_shader(parts, &places->list[i]))
            places->list[count++] = places->list[i];
    }
    if (count == 0 && places->count > 0) {
        FREED char *why =
            text_format("the course's own code, with what it gets from %s", part->label);
        TEXT_STORE(places->why_none, why);
    }
    places->count = count;
    if (!is_students(parts, &places->gave_up))
        places->gave_up = (Position){0};
}

static void record_fault(const Search *search, int part, PartSet kept, const Attempt *attempt,
                         FaultyParts *faults)
{
    if (!attempt || faults->failing[part])
        return;
    Attempt *copy = faults->failing[part] = list_new(1, sizeof *copy);
    *copy = *attempt;
    faults->kept[part] = kept;
    for (int i = 0; i < MAX_ITEMS; i++)
        hide_reference(search->parts, &search->parts->list[part],
                       &copy->outcomes[i].failure.diagnosis.places);
}

FaultyParts faulty_parts_find(const Grader *grader, const Parts *parts, const Attempt *whole,
                              const char *work)
{
    Search search = {.grader = *grader, .parts = parts, .whole = whole, .work = work};
    search.grader.machine_tested = true;
    search.grader.is_streamed = false;
    search.grader.first = NULL;
    find_faulty(&search);
    retry_faulty_parts(&search);

    // Where several tasks do nothing, they can hide each other: what is never made cannot leak.
    FaultyParts faults = {0};
    for (int i = 0; i < parts->count; i++) {
        const PartSet kept = (search.sound & ~parts->empty) | PART(i);
        const Attempt *attempt =
            parts->empty & PART(i) ? try_items(&search, kept, ALL_ITEMS) : NULL;
        record_fault(&search, i, kept, attempt && attempt->failed ? attempt : NULL, &faults);
    }

    // A slip from an earlier lab may show only beside a task that is right.
    const PartSet without_earlier = search.sound & ~PART(EARLIER_PART);
    for (int i = 0; i < parts->count; i++) {
        if (!(search.faulty & PART(i)) || faults.failing[i])
            continue;
        const bool is_earlier =
            without_earlier != search.sound && passes(&search, without_earlier | PART(i));
        record_fault(&search, is_earlier ? EARLIER_PART : i, search.sound | PART(i),
                     try_parts(&search, search.sound | PART(i)), &faults);
    }
    for (int i = 0; i < search.count; i++)
        free(search.tried[i].attempt);
    faults.no_verdict = search.no_verdict;
    faults.is_found = !search.fails_regardless && (search.faulty || parts->unwritten);
    return faults;
}

void faulty_parts_free(FaultyParts *faults)
{
    for (int i = 0; i < MAX_PARTS; i++)
        free(faults->failing[i]);
    free(faults->no_verdict);
}
