#include "cases.h"

#include <stdlib.h>
#include <strings.h>

static const Case *const chapters[] = {
    window_cases,      instance_cases,  device_cases,   swapchain_cases,
    render_pass_cases, main_loop_cases, triangle_cases, resize_cases,
};

static const Case **rows;
static int row_count;

int case_count(void)
{
    for (uint32_t chapter = rows ? COUNT_OF(chapters) : 0; chapter < COUNT_OF(chapters); chapter++)
        for (const Case *row = chapters[chapter]; row->name; row++) {
            const Case **longer = reallocarray(rows, (size_t)row_count + 1, sizeof(const Case *));
            if (!longer)
                give_up("out of memory");
            rows = longer;
            rows[row_count++] = row;
        }
    return row_count;
}

const Case *case_at(int index)
{
    return index >= 0 && index < case_count() ? rows[index] : NULL;
}

// What fails on an ordinary driver is best explained there.
static int rank_of(int index)
{
    if (case_at(index)->explained_last)
        return 2;
    return index == 0 || case_at(index)->audience == COURSE_STEP ? 0 : 1;
}

int case_in_turn(int turn)
{
    for (int rank = 0; rank <= 2; rank++)
        for (int i = 0; case_at(i); i++)
            if (rank_of(i) == rank && turn-- == 0)
                return i;
    return 0;
}

int case_named(const char *name)
{
    for (int i = 0; case_at(i); i++)
        if (strcasecmp(case_at(i)->name, name) == 0)
            return i;
    give_up("no case is called '%s'. --list shows them all.", name);
}

bool case_applies(const Case *which, int stage)
{
    if (stage == ANY_STAGE)
        return which->audience == ANY_PROGRAM;
    return stage >= which->from && (which->until == 0 || stage <= which->until);
}
