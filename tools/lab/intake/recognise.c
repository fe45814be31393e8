// The signs, the strongest first: the functions by which files call each other, the functions in
// the files that have the lab's TODOs, the record, and the code that is still as it was handed out.
// Other static functions say nothing, since a workspace that has moved on keeps its earlier files.
#include "recognise.h"

#include "../code/outline.h"
#include "text.h"

#include <string.h>

#define ENOUGH_NAMES 2 // one may be the student's own idea

typedef struct {
    const LabEdition *edition;
    Outline starter;
} Rival;

typedef bool Sign(const Outline *student, const Rival *rival, const Piece *function);

static bool is_exported(const Piece *piece)
{
    return piece->kind == FUNCTION && !piece->is_static;
}

// A student may send only some files, which call the others.
static bool is_in_interface(const Outline *student, const Rival *rival, const Piece *function)
{
    (void)rival;
    const Piece *theirs = outline_find(student, FUNCTION, function->name, NULL);
    return is_exported(function) &&
           (theirs ? is_exported(theirs) : outline_mentions(student, function->name));
}

static bool is_beside_todo(const Outline *student, const Rival *rival, const Piece *function)
{
    const Task *task;
    for (int number = 1; (task = lab_task(&rival->edition->lab, number)); number++)
        if (strcmp(function->source->name + strlen("src/"), task->file) == 0)
            return outline_find(student, FUNCTION, function->name, NULL) != NULL;
    return false;
}

// The functions of `rival` that `other` lacks, and that the student has.
static int count_names(const Outline *student, const Rival *rival, const Rival *other, Sign *sign)
{
    int count = 0;
    const Outline *starter = &rival->starter;
    for (const Piece *piece = starter->list; piece < starter->list + starter->count; piece++)
        count += piece->kind == FUNCTION &&
                 !outline_find(&other->starter, FUNCTION, piece->name, NULL) &&
                 sign(student, rival, piece);
    return count;
}

// A program of the student's own design shares a few names with any edition.
static bool is_built_on(const Outline *student, const Rival *rival)
{
    int theirs = 0, given = 0, shared = 0;
    for (const Piece *piece = student->list; piece < student->list + student->count; piece++) {
        theirs += is_exported(piece);
        shared += is_exported(piece) && outline_find(&rival->starter, FUNCTION, piece->name, NULL);
    }
    for (int i = 0; i < rival->starter.count; i++)
        given += is_exported(&rival->starter.list[i]);
    return 3 * shared >= 2 * (theirs < given ? theirs : given);
}

static int count_unchanged(const Outline *student, const Rival *rival)
{
    int count = 0;
    for (const Piece *piece = student->list; piece < student->list + student->count; piece++) {
        const Piece *given = outline_find(&rival->starter, piece->kind, piece->name, NULL);
        count += given && strcmp(given->words, piece->words) == 0;
    }
    return count;
}

static bool displaces(const Outline *student, const Rival *rival, const Rival *holder,
                      bool is_recorded)
{
    static Sign *const signs[] = {is_in_interface, is_beside_todo, NULL};
    for (Sign *const *sign = signs; *sign; sign++) {
        const int for_rival = count_names(student, rival, holder, *sign);
        const int for_holder = count_names(student, holder, rival, *sign);
        if (is_recorded && (for_holder > 0 || for_rival >= ENOUGH_NAMES))
            return for_holder == 0;
        if (!is_recorded && for_rival != for_holder)
            return for_rival > for_holder;
    }
    return !is_recorded && rival->edition->fits &&
           !edition_facts(rival->edition->number)->is_marked_whole &&
           count_unchanged(student, rival) > count_unchanged(student, holder);
}

static bool is_mixed_with(const Outline *student, const Rival *rival, const Rival *holder)
{
    const int for_rival = count_names(student, rival, holder, is_in_interface);
    return for_rival >= ENOUGH_NAMES &&
           2 * for_rival >= count_names(student, holder, rival, is_in_interface);
}

// They are kept, since `watch` asks at every save.
static const Rival *rivals_of(LabEditions *editions)
{
    static Rival rivals[TODAYS_EDITION];
    for (int i = 0; i < TODAYS_EDITION; i++) {
        const LabEdition *edition = lab_edition(editions, i + 1);
        if (edition == rivals[i].edition)
            continue;
        outline_free(&rivals[i].starter);
        rivals[i] = (Rival){edition, edition ? outline_read(&edition->kit.starter) : (Outline){0}};
    }
    return rivals;
}

Recognised recognise_edition(LabEditions *editions, const Sources *sources,
                             const LabEdition *recorded)
{
    Outline student = outline_read(sources);
    const Rival *rivals = rivals_of(editions);

    const Rival *holder = &rivals[(recorded ? recorded : editions->usual)->number - 1];
    for (int i = TODAYS_EDITION - 1; i >= 0; i--)
        if (rivals[i].edition && is_built_on(&student, &rivals[i]) &&
            displaces(&student, &rivals[i], holder, holder->edition == recorded))
            holder = &rivals[i];

    Recognised recognised = {.edition = holder->edition};
    for (int i = 0; i < TODAYS_EDITION; i++)
        recognised.is_mixed |= rivals[i].edition && is_built_on(&student, &rivals[i]) &&
                               is_mixed_with(&student, &rivals[i], holder);
    outline_free(&student);
    return recognised;
}
