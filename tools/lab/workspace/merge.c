#include "merge.h"

#include "../code/filenames.h"
#include "../code/outline.h"
#include "../code/todo.h"
#include "clashes.h"
#include "files.h"
#include "shell.h"
#include "student_files.h"
#include "text.h"
#include "trial_build.h"

#include <stdlib.h>
#include <string.h>

typedef enum { CLEAN, CLASH, NOT_MERGED } Outcome;

bool merge_is_untouched(const Move *move, const Source *yours)
{
    const Source *base = sources_find(&move->base, yours->name);
    FREED char *text = source_plain_text(yours);
    return source_equals(yours, base) ||
           (base && source_is_text(yours) && strcmp(text, base->text) == 0);
}

static void take(Move *move, const Source *file)
{
    sources_put(&move->result, file);
    sources_put(&move->result_base, file);
}

// A file that is changed twice is kept as it was before the first.
static char *keep_copy(Move *move, const char *name)
{
    if (sources_find(&move->merged, name))
        return text_format("%s", sources_text(&move->merged, name));
    const Source *yours = sources_find(&move->yours, name);
    yours = yours ? yours : sources_find(&move->result, name);
    char *copy = student_name_for_copy(move->suffix, yours);
    sources_put(&move->result, &(Source){copy, yours->text, yours->length});
    return copy;
}

char *merge_set_aside(Move *move, const char *name)
{
    char *kept = keep_copy(move, name);
    const Source *fresh = sources_find(&move->fresh, name);
    if (fresh)
        take(move, fresh);
    else
        sources_remove(&move->result, name);
    return kept;
}

void merge_replace_file(Move *move, const char *name)
{
    FREED char *kept = merge_set_aside(move, name);
    sources_remove(&move->merged, name);
    text_append(&move->report, "  %s: replaced by this lab's version. Yours is kept as %s.\n", name,
                kept);
}

void merge_note_merged(Move *move, const char *name)
{
    FREED char *kept = keep_copy(move, name);
    sources_set(&move->merged, name, kept);
}

static Outcome three_way(const Move *move, const Source *yours, const char *next, char **marked)
{
    const Source *base = sources_find(&move->base, yours->name);
    if (!base || !next || !source_is_text(yours) || text_ends_with(yours->name, ".md") ||
        text_ends_with(yours->name, ".spv"))
        return NOT_MERGED;
    FREED char *text = source_plain_text(yours);
    Sources versions = {0};
    sources_set(&versions, "yours", text);
    sources_set(&versions, "base", base->text);
    sources_set(&versions, "next", next);
    sources_write(&versions, move->scratch);
    sources_free(&versions);
    if (shell_run(marked, "cd \"$1\" || exit 2; " DIFF3, move->scratch, NULL) > 1)
        give_up("diff3 failed on %s. Nothing was changed.", yours->name);
    return clashes_exist(*marked) ? CLASH : CLEAN;
}

char *merge_cleanly(const Move *move, const Source *yours, const char *next)
{
    FREED char *marked = NULL;
    return three_way(move, yours, next, &marked) == CLEAN ? clashes_resolve(marked, NULL) : NULL;
}

// Takes out one static function that the student added, and that nothing calls any more.
static bool drop_unused_helper(const Source *fresh, char **text)
{
    Outline courses = outline_read(&(Sources){(Source *)fresh, 1});
    Outline merged = outline_read(&(Sources){&(Source){fresh->name, *text, strlen(*text)}, 1});
    char *shorter = NULL;
    for (const Piece *piece = merged.list; piece < merged.list + merged.count && !shorter; piece++)
        if (piece->kind == FUNCTION && piece->is_static &&
            !outline_find(&courses, FUNCTION, piece->name, NULL) &&
            !outline_mentions(&merged, piece->name))
            shorter = text_format("%.*s%s", (int)piece->start, *text,
                                  *text + piece->end + ((*text)[piece->end] == '\n'));
    outline_free(&courses);
    outline_free(&merged);
    if (shorter) {
        free(*text);
        *text = shorter;
    }
    return shorter != NULL;
}

static bool compiles(const Move *move, const char *name, const char *text)
{
    Sources program = trial_program(move);
    sources_put_all(&program, &move->result, "src/");
    sources_set(&program, name, text);
    const bool builds = trial_builds(move, &program, name);
    sources_free(&program);
    return builds;
}

// A merge with a clash in it is used only if it brings back no finished TODO, and compiles. Where
// not even the course's file compiles there is no telling, and the student's code stays.
static bool make_usable(const Move *move, const Source *yours, char **merged)
{
    const Source *fresh = sources_find(&move->fresh, yours->name);
    if (!source_is_c_file(yours) ||
        todo_count(*merged) > todo_count(yours->text) + todo_count(fresh->text))
        return false;
    if (compiles(move, yours->name, *merged) || !compiles(move, yours->name, fresh->text))
        return true;

    // The helpers of a function that this lab replaces may use what it takes away.
    int dropped = 0;
    while (drop_unused_helper(fresh, merged))
        dropped++;
    return dropped > 0 && compiles(move, yours->name, *merged);
}

// To be freed. NULL if no way of resolving them is usable.
static char *resolve_usably(const Move *move, const Source *yours, const char *marked)
{
    char *least = clashes_resolve(marked, NULL);
    char *most = clashes_resolve(marked, sources_text(&move->base, yours->name));
    if (strcmp(most, least) != 0 && make_usable(move, yours, &most)) {
        free(least);
        return most;
    }
    free(most);
    if (make_usable(move, yours, &least))
        return least;
    free(least);
    return NULL;
}

static void merge_edited(Move *move, const Source *yours)
{
    FREED char *marked = NULL;
    const Outcome outcome = three_way(move, yours, sources_text(&move->next, yours->name), &marked);
    FREED char *merged = outcome == CLEAN   ? clashes_resolve(marked, NULL)
                         : outcome == CLASH ? resolve_usably(move, yours, marked)
                                            : NULL;
    if (!merged) {
        merge_replace_file(move, yours->name);
        return;
    }
    merge_note_merged(move, yours->name);
    FREED char *text = source_with_line_ends(yours, merged);
    sources_set(&move->result, yours->name, text);
    sources_put(&move->result_base, sources_find(&move->next, yours->name));
}

void merge_report(Move *move)
{
    Sources program = sources_program(&move->result);
    char *report = NULL;
    for (int i = 0; i < move->merged.count; i++) {
        const char *name = move->merged.list[i].name, *kept = move->merged.list[i].text;
        if (sources_find(&move->result, name)) // which may be a makefile
            sources_put(&program, sources_find(&move->result, name));
        FREED char *yours = source_plain_text(sources_find(&move->yours, name));
        FREED char *lost = clashes_lost_lines(yours, sources_text(&move->base, name), &program);
        if (lost)
            text_append(
                &report,
                "  %s: merged, but this lab replaces your %s %s. Your whole file is kept as %s.\n",
                name, strpbrk(lost, ",-") ? "lines" : "line", lost, kept);
        else
            text_append(&report, "  %s: merged. Your code is still in it.\n", name);
    }
    if (move->report)
        text_append(&report, "%s", move->report);
    free(move->report);
    move->report = report;
    sources_free(&program);
}

// A file that the student has removed comes back.
void merge_update_file(Move *move, const char *name)
{
    const Source *next = sources_find(&move->next, name), *fresh = sources_find(&move->fresh, name);
    const Source *yours = sources_find(&move->yours, name);
    FREED char *path = text_format("%s/%s", move->workspace, name);
    if (file_exists(path) && source_equals(sources_find(&move->base, name), next))
        return; // the new lab does not change it
    if (is_folder(path))
        give_up(
            "%s is not a file, and this lab has a file of that name. Move it, and run this again.",
            path);
    if (yours && (merge_is_untouched(move, yours) || source_equals(yours, next)))
        take(move, next);
    else if (!yours || source_equals(yours, fresh))
        take(move, fresh);
    else
        merge_edited(move, yours);
}

// By a file that stays. A .c file goes with its header, and SPIR-V with its GLSL.
static bool is_still_included(const Sources *program, const char *name)
{
    const bool is_c = text_starts_with(name, "src/");
    const char *own = name_of(name), *ending = strrchr(own, '.');
    const int stem = (int)(ending && !name_is_glsl(own) ? (size_t)(ending - own) : strlen(own));
    FREED char *quoted = text_format("\"%.*s.%s\"", stem, own, is_c ? "h" : "inc");
    for (const Source *file = program->list; file < program->list + program->count; file++) {
        const char *other = name_of(file->name);
        const bool is_partner = strncmp(other, own, (size_t)stem + 1) == 0;
        if (name_is_c_or_header(other) && !is_partner && strstr(file->text, quoted))
            return true;
    }
    return false;
}

// Outside the program, such as a chapter with notes in it, a changed file stays where it is.
void merge_remove_file(Move *move, const char *name)
{
    Sources program = sources_program(&move->result);
    const Source *yours = sources_find(&move->yours, name);
    if (yours && merge_is_untouched(move, yours)) {
        sources_remove(&move->result, name);
    } else if (yours && sources_find(&program, name)) {
        FREED char *kept = merge_set_aside(move, name);
        sources_remove(&move->result, name);
        sources_remove(&move->merged, name);
        text_append(&move->report, "  %s: this lab does without it. Yours is kept as %s.\n", name,
                    kept);
    }
    sources_remove(&move->result_base, name);
    sources_free(&program);
}

void merge_retire_file(Move *move, const char *name)
{
    Sources program = sources_program(&move->result);
    if (sources_find(&program, name) && is_still_included(&program, name))
        sources_remove(&move->result_base, name);
    else
        merge_remove_file(move, name);
    sources_free(&program);
}
