// Objects that pile up. A pile is the living objects of one type that one chain of calls has made.
// A pool or a cache stops growing, so only one that keeps reaching new heights is a finding.
#include "rules.h"

#include <stdio.h>

struct Pile {
    const void *key;
    uint32_t height, highest;
    uint32_t first_frame, first_height, last_frame; // of its latest spell of growth
};

static void *piles;

static const void *key_of(const char *type, const Stack *made)
{
    uintptr_t hash = 0;
    for (const char *at = type; *at; at++)
        hash = hash * 31 + (uintptr_t)*at;
    for (uint32_t i = 0; i < made->depth; i++)
        hash = hash * 1000003 + (uintptr_t)made->frames[i].address;
    return (const void *)hash; // NOLINT(performance-no-int-to-ptr): it is only compared
}

static void report(const char *type, uint32_t added, uint32_t frames)
{
    char rate[48];
    if (added * 10 >= frames * 9)
        snprintf(rate, sizeof rate, "%.3g more with each frame", (double)added / frames);
    else
        snprintf(rate, sizeof rate, "one more every %.3g frames", (double)frames / added);
    found_with((Clue){.should = "Make it once and use it again, or give it back once the GPU has "
                                "finished with it. To destroy it, or its pool, only at the end "
                                "is too late."},
               FOUND_PILE_UP, BROKEN_RULE,
               "piles up %s objects: %s, and still rising after %d frames", type, rate,
               PILE_FRAMES);
}

Pile *pile_add(const char *type, const Stack *made)
{
    if (!(orders->kinds & KIND(FOUND_PILE_UP)))
        return NULL;
    const void *key = key_of(type, made);
    Pile *pile = table_find(&piles, key);
    if (!pile)
        pile = table_add(&piles, key, sizeof *pile);
    if (++pile->height <= pile->highest)
        return pile;
    pile->highest = pile->height;
    const uint32_t frame = simulated->frames;
    if (pile->first_height == 0 || frame > pile->last_frame + PILE_PAUSE)
        pile->first_frame = frame;
    if (frame == pile->first_frame)
        pile->first_height = pile->height;
    else if (frame >= pile->first_frame + PILE_FRAMES && frame != pile->last_frame)
        report(type, pile->height - pile->first_height, frame - pile->first_frame);
    seen->pile_grew_at = pile->last_frame = frame;
    return pile;
}

void pile_remove(Pile *pile)
{
    if (pile)
        pile->height--;
}
