#include "losses.h"

#include <string.h>

typedef struct {
    const Lab *lab;
    const Parts *parts;
    unsigned fails[MAX_PARTS]; // the items that each part may take points from
    int taken[MAX_PARTS][MAX_ITEMS];
    int left[MAX_ITEMS];
} Deductions;

static Loss *add_loss(Marks *marks, const char *task)
{
    // Past the last, points are added to it and the report is only the shorter.
    if (marks->loss_count == MAX_LOSSES)
        return &marks->losses[MAX_LOSSES - 1];
    Loss *loss = &marks->losses[marks->loss_count++];
    TEXT_STORE(loss->task, task);
    return loss;
}

static void charge(Marks *marks, Loss *loss, int item, int points)
{
    loss->points += points;
    loss->items |= points > 0 ? ITEM(item) : 0;
    marks->outcomes[item].points -= points;
    marks->score -= points;
}

static void store_chapter(const Lab *lab, Failure *failure)
{
    FREED char *chapter =
        text_format("docs/%s.md", strchr(lab->id, '/') ? "reference/troubleshooting" : lab->id);
    TEXT_STORE(failure->chapter, chapter);
}

// One loss for the first cause, and one for each other that costs something more. `attempt` is NULL
// for a task that is not written.
static void add_losses(const Lab *lab, const char *task, const Attempt *attempt, const int *taken,
                       Marks *marks)
{
    if (!attempt || !attempt->built) {
        Loss *loss = add_loss(marks, task);
        loss->how = attempt ? DOES_NOT_COMPILE : UNWRITTEN;
        TEXT_STORE(loss->failure.diagnosis.message,
                   attempt ? attempt->reason : "it is not written yet");
        store_chapter(lab, &loss->failure);
        for (int i = 0; i < lab->item_count; i++)
            charge(marks, loss, i, taken[i]);
        return;
    }
    const Outcome *outcomes = attempt->outcomes;
    const int first = outcomes_next_cause(outcomes, attempt->failed, -1);
    Loss *loss = NULL;
    for (int cause = first; cause >= 0;
         cause = outcomes_next_cause(outcomes, attempt->failed, cause)) {
        bool is_listed = false;
        for (int i = 0; i < lab->item_count; i++) {
            const Failure *failure = &outcomes[attempt->failed & ITEM(i) ? i : first].failure;
            if (failure->order != outcomes[cause].failure.order || (taken[i] == 0 && loss))
                continue;
            if (!loss || (!is_listed && loss->points > 0)) {
                loss = add_loss(marks, task);
                loss->failure = outcomes[cause].failure;
            }
            is_listed = true;
            charge(marks, loss, i, taken[i]);
        }
    }
}

static void start_full(const Lab *lab, Marks *marks)
{
    marks->score = lab->points;
    for (int i = 0; i < lab->item_count; i++)
        marks->outcomes[i].points = lab->items[i].points;
}

// A challenge's points are all for its change, so this comes off the total, and off no item.
static void charge_for_stage(const Lab *lab, const Failure *failure, Marks *marks)
{
    Loss *loss = add_loss(marks, "");
    loss->is_of_stage = true;
    loss->failure = *failure;
    const int cost = (lab->points + MAX_BROKEN - 1) / MAX_BROKEN;
    loss->points = cost < marks->score ? cost : marks->score;
    marks->score -= loss->points;
    marks->taken_for_stage += loss->points;
}

void losses_of_whole(const Lab *lab, const Attempt *whole, Marks *marks)
{
    int taken[MAX_ITEMS] = {0};
    for (int i = 0; i < lab->item_count; i++)
        taken[i] = whole->failed & ITEM(i) ? lab->items[i].points : 0;
    start_full(lab, marks);
    add_losses(lab, "", whole, taken, marks);
    for (int i = 0; i < whole->broken_count; i++)
        charge_for_stage(lab, &whole->broken[i], marks);
}

// The item that lists the task comes first, then those that list none.
static int nearness(const Deductions *deductions, int part, int item)
{
    if (deductions->parts->list[part].item == item)
        return 0;
    return deductions->lab->items[item].todo_count == 0 ? 1 : 2;
}

static bool take_spare_point(Deductions *deductions, int part, int farthest)
{
    for (int near = 0; near <= farthest; near++)
        for (int i = 0; i < deductions->lab->item_count; i++)
            if ((deductions->fails[part] & ITEM(i)) && deductions->left[i] > 0 &&
                nearness(deductions, part, i) == near) {
                deductions->left[i]--;
                deductions->taken[part][i]++;
                return true;
            }
    return false;
}

// Where an item has none left, another part may take one of its own points elsewhere. So the score
// does not depend on the order of the parts.
// NOLINTNEXTLINE(misc-no-recursion): one level for each part at most
static bool take_point(Deductions *deductions, int part, PartSet *asked)
{
    if (take_spare_point(deductions, part, 2))
        return true;
    *asked |= PART(part);
    for (int i = 0; i < deductions->lab->item_count; i++)
        for (int other = 0; other < deductions->parts->count && (deductions->fails[part] & ITEM(i));
             other++)
            if (deductions->taken[other][i] > 0 && !(*asked & PART(other)) &&
                take_point(deductions, other, asked)) {
                deductions->taken[other][i]--;
                deductions->taken[part][i]++;
                return true;
            }
    return false;
}

// The tasks in their order, then the given code, then the earlier labs.
static int in_turn(const Parts *parts, int turn)
{
    if (turn + FIRST_TASK_PART < parts->count)
        return turn + FIRST_TASK_PART;
    return turn + 1 < parts->count ? GIVEN_PART : EARLIER_PART;
}

// A program can pass much by doing nothing. But an item that it passes with a task that is really
// written has been earned.
static unsigned items_earned_by_work(const Parts *parts, const Marks *marks)
{
    unsigned items = 0;
    for (int i = FIRST_TASK_PART; i < parts->count; i++)
        if (!((parts->empty | parts->unwritten) & PART(parts->leader[i])))
            items |= ITEM(parts->list[i].item);
    return items & ~marks->failed;
}

void losses_by_part(const Lab *lab, const Parts *parts, const FaultyParts *faults, Marks *marks)
{
    Deductions deductions = {.lab = lab, .parts = parts};
    int owed[MAX_PARTS] = {0};
    for (int i = 0; i < lab->item_count; i++)
        deductions.left[i] = lab->items[i].points;
    for (int i = 0; i < parts->count; i++) {
        const unsigned fails = faults->failing[i] ? faults->failing[i]->failed : 0;
        deductions.fails[i] = parts->unwritten & PART(i) ? marks->failed : fails;
        if (fails && (parts->empty & PART(i)))
            deductions.fails[i] = fails | ~items_earned_by_work(parts, marks);
        for (owed[i] = parts_cap(parts, i, lab->points);
             owed[i] > 0 && take_spare_point(&deductions, i, 0);)
            owed[i]--;
    }
    for (int n = 0; n < parts->count; n++)
        for (int i = in_turn(parts, n); owed[i] > 0 && take_point(&deductions, i, &(PartSet){0});)
            owed[i]--;

    start_full(lab, marks);
    for (int n = 0; n < parts->count; n++) {
        const int i = in_turn(parts, n);
        const int first = marks->loss_count;
        if (deductions.fails[i])
            add_losses(lab, parts->list[i].label, faults->failing[i], deductions.taken[i], marks);
        for (Loss *loss = marks->losses + first; loss < marks->losses + marks->loss_count; loss++) {
            loss->part = i;
            loss->number = parts->list[i].task ? parts->list[i].task->number : 0;
            if (loss->number) // its case may be from an earlier chapter
                store_chapter(lab, &loss->failure);
        }
    }
}
