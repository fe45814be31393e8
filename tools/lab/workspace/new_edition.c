#include "new_edition.h"

#include "../code/filenames.h"
#include "../code/todo.h"
#include "../definition/course.h"
#include "../definition/starter.h"
#include "list.h"
#include "merge.h"
#include "stages.h"
#include "text.h"
#include "transplant.h"
#include "trial_build.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Sources files;
    Outline outline;
} Program;

typedef struct {
    Move *move;
    const EditionChange *change;
    Program yours, base; // as plain text
    Program old, new;    // the finished stage, in each edition
    Sources last;        // the new edition's last stage
} Crossing;

static void program_read(Program *program, const Sources *files)
{
    for (const Source *file = files->list; file < files->list + files->count; file++) {
        FREED char *text = source_plain_text(file);
        if (text_starts_with(file->name, "src/") && name_is_c_or_header(file->name))
            sources_set(&program->files, file->name, text);
    }
    program->outline = outline_read(&program->files);
}

static void program_free(Program *program)
{
    outline_free(&program->outline);
    sources_free(&program->files);
}

static const Piece *same_function(const Program *program, const Piece *function)
{
    return outline_find(&program->outline, FUNCTION, function->name, function->source->name);
}

static bool has_todo(const Piece *piece)
{
    FREED char *text =
        text_format("%.*s", (int)(piece->end - piece->start), piece->source->text + piece->start);
    return todo_count(text) > 0;
}

static bool is_written(const Piece *theirs, const Program *base)
{
    const Piece *given = same_function(base, theirs);
    return theirs->kind == FUNCTION && (!given || strcmp(given->words, theirs->words) != 0);
}

// The old edition's function that does what this one does, or NULL. One that only has the same name
// and parameters may compile and be wrong.
static const Piece *counterpart(const Crossing *crossing, const Piece *function)
{
    const Piece *old = same_function(&crossing->old, function);
    const Outline *all = &crossing->old.outline;
    for (const Piece *piece = all->list; !old && piece < all->list + all->count; piece++)
        if (piece->kind == FUNCTION && strcmp(piece->name, function->name) == 0 &&
            !sources_find(&crossing->new.files, piece->source->name))
            old = piece;
    const bool is_same = function->kind == FUNCTION && old &&
                         piece_has_same_signature(old, function) &&
                         (strcmp(old->words, function->words) == 0 ||
                          text_has_word(crossing->change->same_contract, function->name));
    return is_same ? old : NULL;
}

// The new edition's file, with a TODO wherever the student was handed one for the same function,
// other than those that `closed` names. With `worded`, a TODO keeps the words that it has there.
static char *as_handed_out(const Crossing *crossing, const char *name, const char *closed,
                           const Sources *worded)
{
    FREED char *open = text_format(" ");
    const Outline *new = &crossing->new.outline;
    for (const Piece *piece = new->list; piece < new->list + new->count; piece++) {
        const Piece *old = strcmp(piece->source->name, name) ? NULL : counterpart(crossing, piece);
        const Piece *given = old ? same_function(&crossing->base, old) : NULL;
        if (given && has_todo(given) && !text_has_word(closed, piece->name))
            text_append(&open, "%s:%s ", name_of(name), piece->name);
    }
    Sources files = {0};
    sources_put(&files, sources_find(&crossing->new.files, name));
    FREED char *definitions = text_format("%s/" OWN_FOLDER, crossing->move->workspace);
    const Lab no_tasks = {.id = "", .stage = crossing->change->stage + 1};
    starter_make(&files, crossing->change->to, &no_tasks, &(HandedOut){open, worded, definitions});
    char *text = text_format("%s", files.list->text);
    sources_free(&files);
    return text;
}

static Sources trial_sources(const Crossing *crossing)
{
    Sources program = sources_program(&crossing->move->result);
    sources_put_all(&program, &crossing->move->fresh, "shaders/");
    return program;
}

// Where not even the course's file compiles there is no telling, and the student's code stays.
static bool compiles(const Crossing *crossing, const char *name, const char *text)
{
    if (!text_ends_with(name, ".c"))
        return true;
    Sources program = trial_sources(crossing);
    sources_set(&program, name, text);
    bool fits = trial_builds(crossing->move, &program, name);
    sources_put(&program, sources_find(&crossing->new.files, name));
    fits = fits || !trial_builds(crossing->move, &program, name);
    sources_free(&program);
    return fits;
}

static void settle(const Crossing *crossing, const char *name, const char *text, const char *base)
{
    Move *move = crossing->move;
    const Source *yours = sources_find(&move->yours, name);
    FREED char *saved = yours ? source_with_line_ends(yours, text) : text_format("%s", text);
    if (yours && !merge_is_untouched(move, yours) && strcmp(saved, yours->text) != 0)
        merge_note_merged(move, name);
    sources_set(&move->result, name, saved);
    sources_set(&move->result_base, name, base);
}

static bool merge_lines(const Crossing *crossing, const Source *yours)
{
    FREED char *base = as_handed_out(crossing, yours->name, "", &crossing->base.files);
    FREED char *merged = merge_cleanly(crossing->move, yours, base);
    const bool is_same = strcmp(base, sources_text(&crossing->base.files, yours->name)) == 0;
    if (!merged || !(is_same || compiles(crossing, yours->name, merged)))
        return false;
    settle(crossing, yours->name, merged, base);
    return true;
}

static bool has_same_code(const char *one, const char *other)
{
    FREED char *first = one ? tokens_normalised(one, 0, strlen(one)) : NULL;
    FREED char *second = other ? tokens_normalised(other, 0, strlen(other)) : NULL;
    return first && second && strcmp(first, second) == 0;
}

// Other files cannot tell it from the new edition's, and no later lab will have to merge it.
static bool keep_whole(const Crossing *crossing, const Source *yours)
{
    const char *name = yours->name;
    const Sources *files = &crossing->new.files;
    FREED char *header = text_format("%.*s.h", (int)strlen(name) - 2, name);
    bool fits =
        source_is_c_file(yours) &&
        has_same_code(sources_text(&crossing->base.files, header), sources_text(files, header)) &&
        source_equals(sources_find(files, name), sources_find(&crossing->last, name));
    const Outline *new = &crossing->new.outline;
    for (const Piece *piece = new->list; fits &&piece < new->list + new->count; piece++)
        if (piece->kind == FUNCTION && !piece->is_static && strcmp(piece->source->name, name) == 0)
            fits = counterpart(crossing, piece) != NULL;
    FREED char *text = source_plain_text(yours);
    if (!fits || !compiles(crossing, name, text))
        return false;
    FREED char *base = as_handed_out(crossing, name, "", &(Sources){0});
    settle(crossing, name, text, base);
    return true;
}

// What they have written that can stand in that file, and what they have added to it for others.
// One that cannot is named in `closed`.
static int list_candidates(const Crossing *crossing, const char *name, const Piece **list,
                           char **closed)
{
    int count = 0;
    const Outline *new = &crossing->new.outline, *yours = &crossing->yours.outline;
    for (const Piece *piece = new->list; piece < new->list + new->count; piece++) {
        const Piece *old = strcmp(piece->source->name, name) ? NULL : counterpart(crossing, piece);
        const Piece *theirs = old ? same_function(&crossing->yours, old) : NULL;
        if (theirs && !is_written(theirs, &crossing->base))
            continue;
        if (theirs && piece_has_same_signature(theirs, piece))
            list[count++] = theirs;
        else if (old)
            text_append(closed, "%s ", piece->name);
    }
    for (const Piece *piece = yours->list; piece < yours->list + yours->count; piece++)
        if (piece->kind == FUNCTION && !piece->is_static && count < MAX_PIECES &&
            strcmp(piece->source->name, name) == 0 && sources_find(&crossing->base.files, name) &&
            !outline_find(&crossing->base.outline, FUNCTION, piece->name, NULL) &&
            !outline_find(new, FUNCTION, piece->name, NULL))
            list[count++] = piece;
    return count;
}

static bool compiles_with(const Crossing *crossing, const Source *file,
                          const Piece *const *functions, int count, const Outline *program)
{
    FREED char *text = transplant(file, functions, count, &crossing->yours.outline, program);
    return compiles(crossing, file->name, text);
}

static void carry_functions(const Crossing *crossing, const Source *file)
{
    static const Piece *functions[MAX_PIECES];
    FREED char *closed = text_format(" ");
    const int count = list_candidates(crossing, file->name, functions, &closed);
    Sources files = trial_sources(crossing);
    sources_put(&files, file);
    Outline program = outline_read(&files);

    int kept = count > 0 && compiles_with(crossing, file, functions, count, &program) ? count : 0;
    for (int i = kept; i < count; i++) {
        functions[kept] = functions[i];
        if (compiles_with(crossing, file, functions, kept + 1, &program))
            kept++;
        else
            text_append(&closed, "%s ", functions[i]->name);
    }
    FREED char *base = as_handed_out(crossing, file->name, closed, &(Sources){0});
    FREED char *text = transplant(&(Source){file->name, base, strlen(base)}, functions, kept,
                                  &crossing->yours.outline, &program);
    settle(crossing, file->name, text, base);
    outline_free(&program);
    sources_free(&files);
}

static void carry_file(const Crossing *crossing, const Source *file)
{
    Move *move = crossing->move;
    const Source *yours = sources_find(&move->yours, file->name);
    const bool is_edited = yours && !merge_is_untouched(move, yours);
    if (is_edited && (!sources_find(&move->base, file->name) || !source_is_text(yours))) {
        merge_replace_file(move, file->name);
        sources_remove(&move->yours, file->name);
    } else if (is_edited && (merge_lines(crossing, yours) || keep_whole(crossing, yours))) {
        return;
    }
    carry_functions(crossing, file);
}

static void carry_files(const Crossing *crossing)
{
    Move *move = crossing->move;
    const Sources *base = &crossing->base.files, *new = &crossing->new.files;
    for (const Source *file = base->list; file < base->list + base->count; file++)
        if (!sources_find(new, file->name))
            merge_remove_file(move, file->name);

    // The C files come last, since each is tried against the new headers.
    for (int wants_c = 0; wants_c < 2; wants_c++)
        for (const Source *file = new->list; file < new->list + new->count; file++)
            if (source_is_c_file(file) == wants_c)
                carry_file(crossing, file);
}

static void read_stage(Program *program, const char *course, int stage)
{
    Sources files = course_stage(course, stage);
    program_read(program, &files);
    sources_free(&files);
}

void new_edition_enter(Move *move, const EditionChange *change)
{
    Crossing crossing = {move, change, .last = course_stage(change->to, stage_count())};
    program_read(&crossing.yours, &move->yours);
    program_read(&crossing.base, &move->base);
    read_stage(&crossing.old, change->from, change->stage);
    read_stage(&crossing.new, change->to, change->stage);
    carry_files(&crossing);

    sources_free(&move->yours);
    sources_free(&move->base);
    sources_put_all(&move->yours, &move->result, "");
    sources_put_all(&move->base, &move->result_base, "");
    Program *const used[] = {&crossing.yours, &crossing.base, &crossing.old, &crossing.new};
    for (size_t i = 0; i < LENGTH_OF(used); i++)
        program_free(used[i]);
    sources_free(&crossing.last);
}

static bool is_in(const Program *program, const Piece *function)
{
    for (int i = 0; i < program->outline.count; i++)
        if (strcmp(program->outline.list[i].words, function->words) == 0)
            return true;
    return false;
}

void new_edition_report(Move *move)
{
    Program yours = {0}, base = {0}, result = {0};
    program_read(&yours, &move->yours);
    program_read(&base, &move->base);
    program_read(&result, &move->result);
    FREED char *names = NULL;
    const Outline *all = &yours.outline;
    for (const Piece *piece = all->list; piece < all->list + all->count; piece++) {
        const Piece *given = same_function(&base, piece);
        if (given && has_todo(given) && is_written(piece, &base) && !is_in(&result, piece))
            text_append(&names, "%s%s", names ? ", " : "", piece->name);
    }
    text_append(
        &move->report,
        "This lab is from another edition of the lessons, and src/ now follows that one.\n");
    if (names)
        text_append(&move->report, "Of the functions that you wrote, it changes or replaces: %s.\n",
                    names);
    program_free(&yours);
    program_free(&base);
    program_free(&result);
}
