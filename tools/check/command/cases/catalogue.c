#include "cases.h"

#include "list.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const Case *const chapters[] = {
    window_cases,       instance_cases,          device_cases,        swapchain_cases,
    render_pass_cases,  main_loop_cases,         triangle_cases,      resize_cases,
    transform_cases,    dynamic_rendering_cases, vertex_buffer_cases, live_shader_cases,
    challenge_03_cases, challenge_04_cases,      challenge_05_cases,  challenge_06_cases,
    challenge_07_cases, challenge_08_cases,      challenge_09_cases,  challenge_10_cases,
    challenge_11_cases, challenge_12_cases,
};

static const Case **rows;
static int row_count;

static void gather_rows(void)
{
    for (uint32_t chapter = 0; chapter < COUNT_OF(chapters); chapter++)
        for (const Case *row = chapters[chapter]; row->name; row++) {
            rows = list_with_room(rows, (size_t)row_count, sizeof(const Case *));
            rows[row_count++] = row;
        }
}

int case_count(void)
{
    if (!rows)
        gather_rows();
    return row_count;
}

const Case *case_at(int index)
{
    return index >= 0 && index < case_count() ? rows[index] : NULL;
}

// What fails on an ordinary driver is best explained there. A challenge's cases come next, since it
// is its change that is new. The course then goes by its chapters, and any other program by what
// its users will meet first.
enum { ORDINARY_RANK, CHALLENGE_RANK, DAILY_RANK, USUAL_RANK, SELDOM_RANK, LAST_RANK };

static int *turns;

static int rank_of(int index, const Settings *settings)
{
    const Case *row = case_at(index);
    if (row->explained_last)
        return LAST_RANK;
    if (index == 0 || row->audience == COURSE_STEP)
        return ORDINARY_RANK;
    if (row->challenge)
        return CHALLENGE_RANK;
    if (settings->stage != ANY_STAGE || row->met == ON_SOME_MACHINES)
        return USUAL_RANK;
    return row->met == EVERY_DAY ? DAILY_RANK : SELDOM_RANK;
}

void cases_order_for(const Settings *settings)
{
    free(turns);
    turns = allocate((size_t)case_count(), sizeof *turns);
    int turn = 0;
    for (int rank = 0; rank <= LAST_RANK; rank++)
        for (int i = 0; case_at(i); i++)
            if (rank_of(i, settings) == rank)
                turns[turn++] = i;
}

int case_in_turn(int turn)
{
    return turn < case_count() ? turns[turn] : 0;
}

int case_named(const char *name)
{
    for (int i = 0; case_at(i); i++)
        if (strcasecmp(case_at(i)->name, name) == 0)
            return i;
    give_up("no case is called '%s'. --list shows them all.", name);
}

static bool is_listed(const char *name, const char *list, const char *gap)
{
    FREED char *copy = text_format("%s", list ? list : "");
    char *rest = copy;
    for (const char *word; (word = strsep(&rest, gap));)
        if (strcasecmp(word, name) == 0)
            return true;
    return false;
}

static bool belongs_to(const Case *which, const char *challenge)
{
    return challenge && which->challenge && strcmp(which->challenge, challenge) == 0;
}

bool case_applies(const Case *which, const Settings *settings)
{
    const int stage = settings->stage;
    if (which->challenge)
        return belongs_to(which, settings->challenge);
    if (stage == ANY_STAGE)
        return which->audience == ANY_PROGRAM;
    for (int i = 0; case_at(i); i++)
        if (belongs_to(case_at(i), settings->challenge) &&
            is_listed(which->name, case_at(i)->instead_of, " "))
            return false;
    if (which->again != 0 && stage >= which->again)
        return true;
    return stage >= which->from && (which->until == 0 || stage <= which->until);
}

void settle_challenge(Settings *settings)
{
    FREED char *all = text_format("%s", "");
    for (int i = 1; case_at(i); i++) {
        const Case *row = case_at(i);
        if (!settings->challenge && row->from == settings->stage &&
            is_listed(row->name, settings->only, ","))
            settings->challenge = row->challenge;
        if (belongs_to(row, settings->challenge)) {
            if (settings->stage != ANY_STAGE && settings->stage != row->from)
                give_up("the challenge %s is of stage %02d, not %02d.", row->challenge, row->from,
                        settings->stage);
            settings->stage = row->from;
            return;
        }
        if (row->challenge && !belongs_to(case_at(i - 1), row->challenge))
            text_append(&all, "\n  %s", row->challenge);
    }
    if (settings->challenge)
        give_up("no challenge is called '%s'. These are:%s", settings->challenge, all);
}
