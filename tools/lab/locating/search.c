#include "search.h"

#include "../code/outline.h"
#include "edits.h"
#include "list.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define MOST_TRIALS_BESIDE_SURE 15 // for a narrower edit, when one is known to mend it
#define MOST_TRIALS_TO_NARROW 8
#define COST_OF_ALL_CASES 4 // in trials of one

typedef struct {
    const Suspect *suspect;
    char *renamed;
    Code *student, *reference;
    Edits edits;
} File;

static File file_open(const Suspect *suspect, const Diagnosis *diagnosis, const char *warnings)
{
    File file = {.suspect = suspect};
    file.student = code_read(suspect->own->text, suspect->own_spans, suspect->own_count);
    Code *original = suspect->reference
                         ? code_read(suspect->reference->text, suspect->reference_spans,
                                     suspect->reference_count)
                         : NULL;
    if (file.student && original) {
        file.renamed = rename_like(original, file.student);
        file.reference = code_read(file.renamed, &(Span){0, strlen(file.renamed)}, 1);
    }
    free(original);
    file.edits = (Edits){.student = file.student, .reference = file.reference};
    if (file.reference) {
        edits_to_values(&file.edits);
        edits_to_statements(&file.edits);
        edits_by_mutation(&file.edits);
        edits_rank(&file.edits, diagnosis, warnings, suspect->own->name);
    }
    return file;
}

static void file_close(File *file)
{
    edits_free(&file->edits);
    free(file->student);
    free(file->reference);
    free(file->renamed);
}

Place place_in(const Source *source, size_t offset)
{
    Place place = {.at.line = source_line(source, offset)};
    TEXT_STORE(place.at.file, source->name);
    for (Piece piece = {0}; piece_next(source->text, &piece);)
        if (piece.kind == FUNCTION && piece.start <= offset && offset < piece.end) {
            FREED char *name = text_format("%.*s", (int)(piece.name_at.end - piece.name_at.start),
                                           source->text + piece.name_at.start);
            TEXT_STORE(place.at.function, name);
        }
    const char *start = line_start(source->text, source->text + offset);
    start += strspn(start, " \t");
    FREED char *line = text_format("%.*s", (int)strcspn(start, "\r\n"), start);
    TEXT_STORE(place.text, line);
    return place;
}

// The names of Vulkan, GLFW and their like that the edit brings in.
static void list_new_names(const File *file, const Edit *edit, Failure *failure)
{
    FREED char *names = NULL;
    for (const Change *change = edit->changes; change < edit->changes + edit->change_count;
         change++)
        for (Word word = word_after(change->text, 0); word.text[0];
             word = word_after(change->text, word.span.end)) {
            const bool is_of_library =
                strncasecmp(word.text, "vk", 2) == 0 || strncasecmp(word.text, "gl", 2) == 0;
            if (is_of_library && !count_word(file->student, code_range(file->student), word.text) &&
                !(names && strstr(names, word.text)) && !strstr(word.text, "STRUCTURE_TYPE") &&
                (names ? strlen(names) : 0) + strlen(word.text) + 2 < sizeof failure->look_up)
                text_append(&names, "%s%s", names ? ", " : "", word.text);
        }
    TEXT_STORE(failure->look_up, names ? names : "");
}

static void blame(const File *file, const Edit *edit, Failure *failure)
{
    for (int i = edit->blame_count - 1; i >= 0; i--) {
        const int word = edit->blamed[i].word;
        Place place =
            place_in(file->suspect->own, span_of(file->student, (Range){word, word}).start);
        TEXT_STORE(place.role, edit->blamed[i].role);
        places_put_first(&failure->diagnosis.places, place);
    }
    list_new_names(file, edit, failure);
}

// Where no edit mends it, the lines that the diagnosis or the compiler names may still help.
static void add_origins(const File *file, const char *warnings, Diagnosis *diagnosis)
{
    const Code *code = file->student;
    for (int i = 0; code && i < code->word_count; i++) {
        const char *word = word_at(code, i);
        const Variable *variable = variable_at(code, i);
        FREED char *quoted = text_format("'%s'", word);
        const bool is_member = word_is(code, i - 1, ". ->") && word_is(code, i + 1, "=") &&
                               word[strcspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")] &&
                               strstr(diagnosis->message, word);
        const bool is_local = variable && variable->word == i && strstr(diagnosis->message, quoted);
        const bool is_warned =
            is_warned_of(warnings, file->suspect->own->name, line_of_word(code, i));
        if (!is_member && !is_local && !is_warned)
            continue;
        Place place = place_in(file->suspect->own, code->words[i].span.start);
        FREED char *role = text_format("%s is %s here", word, is_local ? "declared" : "set");
        TEXT_STORE(place.role, is_warned ? "the compiler warns of this" : role);
        places_put_last(&diagnosis->places, place);
    }
}

static const Edit *edit_to_reference(const File *file)
{
    for (int i = 0; i < file->edits.count; i++)
        if (file->edits.list[i].is_reference)
            return &file->edits.list[i];
    return NULL;
}

static Trial try_edit(const File *file, const Edit *edit, const Trier *trier, int *spent)
{
    FREED char *text = edit_apply(edit, file->student);
    const Source edited = {file->suspect->own->name, text, strlen(text)};
    const Trial trial = trier->try(trier->context, &edited, false);
    const bool needs_all = trial == MENDED && edit->is_guess;
    *spent += needs_all ? COST_OF_ALL_CASES : 1;
    return needs_all ? trier->try(trier->context, &edited, true) : trial;
}

// The file whose next edit has the best score, or NULL.
static File *file_with_best(File *files, int count)
{
    File *best = NULL;
    for (File *file = files; file < files + count; file++)
        if (edits_best(&file->edits) &&
            (!best || edits_best(&file->edits)->score > edits_best(&best->edits)->score))
            best = file;
    return best;
}

// Returns the first that mends it, and its file.
static const Edit *try_in_turn(File *files, int count, int most, const Trier *trier, File **file)
{
    for (int spent = 0; spent < most && (*file = file_with_best(files, count));) {
        Edit *edit = edits_best(&(*file)->edits);
        const Trial trial = edit->is_reference ? STILL_FAILS : try_edit(*file, edit, trier, &spent);
        edits_note_tried(&(*file)->edits, edit);
        if (trial != STILL_FAILS)
            return trial == MENDED ? edit : NULL;
    }
    return NULL;
}

bool search_for_line(const Suspect *suspects, int count, const Trier *trier, const char *warnings,
                     Failure *failure)
{
    File *files = list_new((size_t)count, sizeof *files), *file = files;
    for (int i = 0; i < count; i++)
        files[i] = file_open(&suspects[i], &failure->diagnosis, warnings);

    // It is known that the reference passes. If that is one line away, there is nothing to try.
    const Edit *sure = count == 1 ? edit_to_reference(files) : NULL;
    const int most = !sure ? INT_MAX : sure->is_vague ? MOST_TRIALS_BESIDE_SURE : 0;
    const Edit *found = try_in_turn(files, count, most, trier, &file);

    // A large edit may only go round the fault, which a smaller one would show.
    if (found && edits_keep_narrower(&file->edits, found)) {
        File *same;
        const Edit *narrower = try_in_turn(file, 1, MOST_TRIALS_TO_NARROW, trier, &same);
        found = narrower ? narrower : found;
    }
    if (found || sure)
        blame(found ? file : files, found ? found : sure, failure);
    for (int i = 0; i < count; i++) {
        if (!found && !sure)
            add_origins(&files[i], warnings, &failure->diagnosis);
        file_close(&files[i]);
    }
    free(files);
    return found || sure;
}
