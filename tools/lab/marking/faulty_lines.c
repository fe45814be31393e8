#include "faulty_lines.h"

#include "../code/todo.h"
#include "../locating/search.h"
#include "list.h"
#include "processes.h"
#include "splice.h"

#include <stdlib.h>
#include <string.h>

// For all of one submission's faults.
#define MOST_TRIALS 40
#define MOST_SECONDS 45
#define TRIAL_TIMEOUT "2" // seconds for a step, since an edit may well make it hang

#define MOST_FILES 16

typedef struct {
    Grader grader;
    const Parts *parts;
    const char *work;
    int trials_left;
    double deadline;
    PartSet kept;          // in the program that failed
    const char *case_name; // that it failed
} Trials;

static Trial try_edited(void *context, const Source *edited, bool on_all_cases)
{
    Trials *trials = context;
    Grader hasty = trials->grader;
    hasty.timeout = TRIAL_TIMEOUT;
    const Grader *grader = on_all_cases ? &trials->grader : &hasty;
    if (trials->trials_left <= 0 || seconds_now() > trials->deadline ||
        (grader->is_wanted && !grader->is_wanted()))
        return NO_MORE_TRIALS;
    Sources sources = sources_program(trials->parts->sources);
    sources_put(&sources, edited);
    Parts *parts = parts_find(&grader->lab, &grader->kit, &sources);
    Sources spliced = parts ? splice_parts(parts, trials->kept) : (Sources){0};
    Attempt *attempt = parts ? attempt_make(grader, &spliced, trials->work, 0) : NULL;
    const bool is_built = attempt && attempt->built;
    const bool passes =
        is_built && runner_passes(grader, trials->work, on_all_cases ? NULL : trials->case_name);
    trials->trials_left -= is_built;
    free(attempt);
    if (parts)
        parts_free(parts);
    sources_free(&spliced);
    sources_free(&sources);
    return passes ? MENDED : STILL_FAILS;
}

// What the student has changed of that part, and the helpers that this uses.
static void choose_pieces(const Parts *parts, int part, bool *chosen)
{
    const Piece *pieces = parts->student.list;
    for (int i = 0; i < parts->student.count; i++)
        chosen[i] = parts->owner[i] == part && parts->original[i] &&
                    strcmp(parts->original[i]->words, pieces[i].words) != 0;
    parts_spread_use(parts, chosen);
    for (int i = 0, shader = 0; i < parts->student.count; i++) {
        shader = pieces[i].kind == SHADER ? i : shader;
        chosen[i] &= pieces[i].kind != SHADER_CONSTANT || !chosen[shader];
    }
}

// A helper in a file of its own has nothing of the reference's to be laid beside.
static int list_suspects(const Parts *parts, const bool *chosen, Suspect *suspects)
{
    int count = 0;
    for (int i = 0; i < parts->student.count; i++) {
        const Piece *piece = &parts->student.list[i], *original = parts->original[i];
        if (!chosen[i])
            continue;
        const bool is_new = count == 0 || suspects[count - 1].own != piece->source;
        if (is_new && count == MOST_FILES)
            break;
        Suspect *suspect = &suspects[is_new ? count++ : count - 1];
        suspect->own = piece->source;
        if (suspect->own_count == MAX_SPANS)
            continue;
        suspect->own_spans[suspect->own_count++] = (Span){piece->start, piece->end};
        if (original && (!suspect->reference || suspect->reference == original->source)) {
            suspect->reference = original->source;
            suspect->reference_spans[suspect->reference_count++] =
                (Span){original->start, original->end};
        }
    }
    return count;
}

static bool holds(const Piece *piece, const Position *position)
{
    return strcmp(piece->source->name, position->file) == 0 &&
           source_line(piece->source, piece->start) <= position->line &&
           position->line <= source_line(piece->source, piece->end);
}

// The first place has to be in the code that is at fault.
static void point_to_function(const Parts *parts, const bool *chosen, const Part *part,
                              Places *places)
{
    const Piece *pieces = parts->student.list, *function = NULL;
    for (const Place *place = places->list; place < places->list + places->count; place++)
        for (int i = 0; i < parts->student.count; i++)
            if (chosen[i] && holds(&pieces[i], &place->at)) {
                places_put_first(places, *place);
                return;
            }
    int count = 0;
    for (int i = 0; i < parts->student.count; i++)
        if (chosen[i] && parts->original[i] &&
            (count++ == 0 || (part->task && strcmp(pieces[i].name, part->task->function) == 0)))
            function = &pieces[i];
    if (!function || (count > 1 && !part->task))
        return;
    Piece named = *function;
    if (function->kind == SHADER)
        piece_find(function->source->text, FUNCTION, part->task ? part->task->function : "main",
                   &named);
    Place place = place_in(function->source, named.start);
    TEXT_STORE(place.role, "the fault is in here, but no small edit that was tried mends it");
    places_put_first(places, place);
}

// To take the mark away would get the program further, but that is not what is wanted.
static bool explain_open_todo(Diagnosis *diagnosis)
{
    Place *first = diagnosis->places.list;
    Todo todo = {0};
    if (diagnosis->places.count == 0 || !todo_next(first->text, &todo))
        return false;
    TEXT_STORE(first->role, "this is not written yet");
    FREED char *should = text_format("Write TODO %s first: this lab needs it.", todo.number);
    TEXT_STORE(diagnosis->should, should);
    return true;
}

void faulty_lines_find(const Grader *grader, const Parts *parts, const FaultyParts *faults,
                       const char *work, Marks *marks)
{
    Trials trials = {.grader = *grader,
                     .parts = parts,
                     .work = work,
                     .trials_left = grader->tries_edits ? MOST_TRIALS : 0,
                     .deadline = seconds_now() + MOST_SECONDS};
    trials.grader.machine_tested = true;
    trials.grader.is_streamed = false;
    trials.grader.first = NULL;
    for (Loss *loss = marks->losses; loss < marks->losses + marks->loss_count; loss++) {
        if (loss->how != FAILS || explain_open_todo(&loss->failure.diagnosis))
            continue;
        bool chosen[MAX_PIECES] = {0};
        choose_pieces(parts, loss->part, chosen);
        Suspect *suspects = list_new(MOST_FILES, sizeof *suspects);
        const int count =
            parts->empty & PART(loss->part) ? 0 : list_suspects(parts, chosen, suspects);
        trials.kept = faults->kept[loss->part];
        trials.case_name = loss->failure.name;
        if (count == 0 || !search_for_line(suspects, count, &(Trier){try_edited, &trials},
                                           faults->failing[loss->part]->detail, &loss->failure))
            point_to_function(parts, chosen, &parts->list[loss->part],
                              &loss->failure.diagnosis.places);
        free(suspects);
    }
}
