#include "select_files.h"

#include "../code/filenames.h"
#include "../code/todo.h"
#include "list.h"
#include "text.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define MOST_FILES 200

typedef struct {
    Candidate *first, *end;
    const Starter *starter;
    Intake intake;
} Selection;

// A function of each file in common/. Marking brings its own, so a copy of one could not link.
static const char *const common_functions[] = {
    "check_result",  "file_watch_changed", "log_exit_status", "color_space_name",
    "options_parse", "report_instance",    "srgb_clear_value"};

static bool is_taken(const Candidate *file)
{
    return file->sent->kind == SENT_SOURCE && !file->is_aside;
}

// Its ending is one that no build would take: .C or .c.txt.
static bool is_disguised(const Candidate *file)
{
    return strcmp(file->sent->name, name_of(file->sent->path)) != 0;
}

static bool has_starter_name(const Selection *selection, const Candidate *file)
{
    return !is_disguised(file) && sources_text(selection->starter->sources, file->name);
}

static bool is_in_subfolder(const Candidate *file)
{
    return strchr(file->name, '/') != strrchr(file->name, '/');
}

static bool is_named_as_copy(const Candidate *file)
{
    return name_old_words(file->name) > 0 || fnmatch("*([0-9]*)*", file->name, 0) == 0;
}

static bool is_starter_text(const Selection *selection, const Candidate *file)
{
    const Sources *starter = selection->starter->sources;
    for (int i = 0; i < starter->count; i++)
        if (strcmp(starter->list[i].text, file->sent->text) == 0)
            return true;
    return false;
}

static const Candidate *file_called(const Selection *selection, const char *name)
{
    for (const Candidate *file = selection->first; file < selection->end; file++)
        if (is_taken(file) && strcmp(file->name, name) == 0)
            return file;
    return NULL;
}

// How an #include spells that name, in whatever letter case; or NULL. A shader is NAME.inc there.
static char *spelling_of(const Selection *selection, const char *name)
{
    FREED char *wanted = text_format("/%s%s/", name_of(name), name_is_shader(name) ? ".inc" : "");
    const char *found = NULL;
    for (const Candidate *file = selection->first; file < selection->end; file++) {
        if (!is_taken(file))
            continue;
        if (strstr(file->sent->symbols.includes, wanted))
            return text_format("%s", name);
        found = found ? found : strcasestr(file->sent->symbols.includes, wanted);
    }
    return found ? text_format("%.*s%.*s", (int)(name_of(name) - name), name,
                               (int)strlen(name_of(name)), found + 1)
                 : NULL;
}

static bool is_included(const Selection *selection, const Candidate *file)
{
    FREED char *spelling = spelling_of(selection, file->name);
    return spelling && strcmp(spelling, file->name) == 0;
}

// Another file calls a function that only this one defines.
static bool is_called(const Selection *selection, const Candidate *file)
{
    const Words *exported = &file->sent->symbols.exported;
    for (size_t i = 0; i < exported->count; i++) {
        bool used = false, elsewhere = false;
        for (const Candidate *other = selection->first; other < selection->end && !elsewhere;
             other++) {
            if (other == file || !is_taken(other))
                continue;
            elsewhere = words_have(&other->sent->symbols.exported, exported->list[i]);
            used |= words_have(&other->sent->symbols.mentioned, exported->list[i]) &&
                    !is_named_as_copy(other);
        }
        if (used && !elsewhere)
            return true;
    }
    return false;
}

static void set_aside(Selection *selection, Candidate *file, const char *why, const char *what)
{
    file->is_aside = true;
    text_append(&selection->intake.remarks, "Set aside %s: %s%s.\n", file->sent->path, why, what);
}

static void refuse(Selection *selection, char *problem)
{
    if (selection->intake.problem)
        free(problem);
    else
        selection->intake.problem = problem;
}

static void refuse_pair(Selection *selection, const Candidate *a, const Candidate *b)
{
    refuse(selection,
           text_format("%s and %s are two versions of one file, and nothing says which is "
                       "meant",
                       a->sent->path, b->sent->path));
}

static bool resembles_starter(const Selection *selection, const Candidate *file)
{
    for (int i = 0; i < selection->starter->sources->count; i++)
        if (name_resembles(file->name, selection->starter->sources->list[i].name))
            return true;
    return false;
}

// Of two versions of one file: something says that `b` is meant, and not `a`.
static bool gives_way(const Selection *selection, const Candidate *a, const Candidate *b)
{
    if (has_starter_name(selection, a) != has_starter_name(selection, b))
        return has_starter_name(selection, b);
    if (is_starter_text(selection, a) != is_starter_text(selection, b))
        return is_starter_text(selection, a);
    if (name_old_words(a->name) != name_old_words(b->name))
        return name_old_words(a->name) > name_old_words(b->name);
    const size_t a_length = strlen(a->sent->path), b_length = strlen(b->sent->path);
    if (strcmp(a->sent->text, b->sent->text) == 0)
        return a_length == b_length ? a > b : a_length > b_length;
    return a_length > b_length && name_resembles(a->name, b->name) &&
           !resembles_starter(selection, b);
}

static bool is_version_of(const Selection *selection, const Candidate *a, const Candidate *b)
{
    const Symbols *ours = &a->sent->symbols, *theirs = &b->sent->symbols;
    const bool alike = name_resembles(a->name, b->name);
    if (strcmp(a->name, b->name) == 0)
        return true;
    if (!text_ends_with(a->name, ".c")) {
        FREED char *plain = name_without_counter(a->name);
        return alike && (is_named_as_copy(a) || strcmp(plain, b->name) == 0) &&
               !is_included(selection, a);
    }
    const bool clash = words_shared(&ours->certain, &theirs->certain) > 0;
    const bool copied =
        alike && (is_named_as_copy(a) || (ours->exported.count == 0 &&
                                          words_shared(&ours->functions, &theirs->functions) > 1));
    return text_ends_with(b->name, ".c") && (clash || copied) && !is_included(selection, a) &&
           !is_included(selection, b) && !is_called(selection, a);
}

// It is further on, or its name says so.
static bool seems_newer(const Candidate *copy, const Candidate *kept)
{
    static const char *const words[] = {"final", "new", "fixed", "done", "finished", "latest"};
    const Words *theirs = &kept->sent->symbols.functions;
    if (2 * words_shared(&copy->sent->symbols.functions, theirs) <= theirs->count ||
        strcmp(copy->sent->text, kept->sent->text) == 0)
        return false;
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        if (strcasestr(copy->name, words[i]))
            return true;
    return todo_count(copy->sent->text) < todo_count(kept->sent->text);
}

static void set_aside_for(Selection *selection, Candidate *copy, const Candidate *kept)
{
    if (is_starter_text(selection, kept) && todo_count(kept->sent->text) > 0 &&
        !is_starter_text(selection, copy) && copy->sent->symbols.functions.count > 0)
        refuse(selection, text_format("%s is as it was handed out, but its copy %s is not",
                                      kept->sent->path, copy->sent->path));
    else if (seems_newer(copy, kept))
        refuse_pair(selection, copy, kept);
    set_aside(selection, copy, "a copy of ", kept->sent->path);
}

// Those with the starter's names have the first turn, so that a copy is named with its original.
static void drop_copies(Selection *selection)
{
    for (int turn = 0; turn < 2; turn++)
        for (const Candidate *b = selection->first; b < selection->end; b++)
            for (Candidate *a = selection->first; a < selection->end && is_taken(b); a++)
                if (a != b && is_taken(a) && has_starter_name(selection, b) == (turn == 0) &&
                    !has_starter_name(selection, a) && is_version_of(selection, a, b) &&
                    gives_way(selection, a, b))
                    set_aside_for(selection, a, b);
}

// Two files that share only some functions are one program with a mistake, for the linker to name.
static void refuse_rivals(Selection *selection)
{
    for (const Candidate *a = selection->first; a < selection->end; a++)
        for (const Candidate *b = selection->first; b < selection->end && is_taken(a); b++) {
            if (a == b || !is_taken(b) || has_starter_name(selection, a))
                continue;
            const Words *ours = &a->sent->symbols.certain;
            const size_t shared = words_shared(ours, &b->sent->symbols.certain);
            if (strcmp(a->name, b->name) == 0 ||
                (shared > 0 && shared == ours->count && is_version_of(selection, a, b)))
                refuse_pair(selection, a, b);
        }
}

static bool stands_for(const Selection *selection, const Candidate *file, int index)
{
    const char *name = selection->starter->sources->list[index].name;
    const Symbols *ours = &file->sent->symbols, *theirs = &selection->starter->symbols[index];
    FREED char *plain = name_without_counter(file->name);
    if (strcasecmp(plain, name) == 0)
        return true;
    if (!text_ends_with(name, ".c"))
        return name_resembles(file->name, name) && name_old_words(file->name) == 0;
    const size_t shared = words_shared(&ours->exported, &theirs->exported);
    return text_ends_with(file->name, ".c") && shared > 0 &&
           (shared == theirs->exported.count || name_resembles(file->name, name));
}

// The name that the starter or an #include has for it, if no file has that name; or NULL.
static char *missing_name(const Selection *selection, const Candidate *file)
{
    const Sources *starter = selection->starter->sources;
    if (words_have_name(&file->sent->symbols.exported, "main") && !is_in_subfolder(file) &&
        text_ends_with(file->name, ".c") && !file_called(selection, "src/main.c"))
        return text_format("src/main.c");
    for (int i = 0; i < starter->count && !is_in_subfolder(file); i++)
        if (!file_called(selection, starter->list[i].name) && stands_for(selection, file, i))
            return text_format("%s", starter->list[i].name);
    FREED char *plain = name_without_counter(file->name);
    FREED char *spelling = spelling_of(selection, plain);
    return spelling && !file_called(selection, spelling) ? text_format("%s", spelling) : NULL;
}

// Two headers or shaders may both stand for a file, and have no functions to show it by.
static void refuse_other_claims(Selection *selection, const Candidate *file, const char *name)
{
    for (const Candidate *other = file + 1; other < selection->end; other++) {
        if (!is_taken(other) || text_ends_with(name, ".c") || is_included(selection, other))
            continue;
        FREED char *claim = missing_name(selection, other);
        if (claim && strcmp(claim, name) == 0 && strcmp(other->sent->text, file->sent->text) != 0)
            refuse_pair(selection, file, other);
    }
}

// The lab has tasks, and none of them is in that file.
static bool is_given_whole(const Selection *selection, const char *name)
{
    const Sources *starter = selection->starter->sources;
    const char *text = sources_text(starter, name);
    bool has_tasks = false;
    for (int i = 0; i < starter->count; i++)
        has_tasks |= todo_count(starter->list[i].text) > 0;
    return has_tasks && text && todo_count(text) == 0;
}

// A copy whose original was not sent, and is not needed.
static bool is_leftover(const Selection *selection, const Candidate *file, const char *name)
{
    return name_old_words(file->name) > 0 && resembles_starter(selection, file) &&
           (name ? is_given_whole(selection, name) : file->sent->symbols.exported.count == 0);
}

static void give_name(Selection *selection, Candidate *file)
{
    const bool is_known =
        sources_text(selection->starter->sources, file->name) || is_included(selection, file);
    char *name = is_known ? NULL : missing_name(selection, file);
    if (!is_known && is_leftover(selection, file, name)) {
        set_aside(selection, file, "its name says that it is a copy", "");
        free(name);
        return;
    }
    if (name) {
        refuse_other_claims(selection, file, name);
        free(file->name);
        file->name = name;
    }
    if (!name && !is_known && is_disguised(file) && !is_called(selection, file))
        set_aside(selection, file, "no build takes a file with that ending", "");
    else if (name || is_disguised(file))
        text_append(&selection->intake.remarks, "Took %s as %s.\n", file->sent->path, file->name);
}

static bool is_copy_of_common(const Candidate *file)
{
    for (size_t i = 0; i < LENGTH_OF(common_functions); i++)
        if (words_have_name(&file->sent->symbols.certain, common_functions[i]))
            return true;
    return false;
}

static bool is_backup(const char *name)
{
    static const char *const patterns[] = {"*.[ch][!a-z]*", "*.cpp", "*.vert?*", "*.frag?*"};
    static const char *const built[] = {"*.[od]", "*.obj", "*.spv", "*.sha256", "*:*"};
    bool matches = false;
    for (size_t i = 0; i < LENGTH_OF(patterns); i++)
        matches |= fnmatch(patterns[i], name, FNM_CASEFOLD) == 0;
    for (size_t i = 0; i < LENGTH_OF(built); i++)
        matches &= fnmatch(built[i], name, FNM_CASEFOLD) != 0;
    return matches;
}

// The starter's file would stand in for work that the student did send, in a form that is not read.
static void refuse_if_misnamed(Selection *selection, const Candidate *file)
{
    const Sources *starter = selection->starter->sources;
    for (const Source *source = starter->list; source < starter->list + starter->count; source++)
        if (strncasecmp(file->name, source->name, strlen(source->name)) == 0 &&
            !file_called(selection, source->name))
            refuse(selection, text_format("it has %s, but no %s", file->sent->path, source->name));
}

static void consider_unread(Selection *selection, Candidate *file)
{
    const char *name = name_of(file->name);
    if (file->sent->kind == SENT_LINK && (name_is_c(name) || name_is_glsl(name)))
        refuse(selection, text_format("%s is a link, which is not followed", file->sent->path));
    if (!is_backup(name))
        return;
    refuse_if_misnamed(selection, file);
    set_aside(selection, file, "a backup, or not C", "");
}

static bool is_unused_header(const Selection *selection, const Candidate *file)
{
    return (text_ends_with(file->name, ".h") || text_ends_with(file->name, ".glsl")) &&
           !is_included(selection, file) && !sources_text(selection->starter->sources, file->name);
}

Intake select_files(Candidate *candidates, int count, const Starter *starter)
{
    Selection selection = {candidates, candidates + count, starter, {.format = 0}};
    int files = 0;
    for (Candidate *file = candidates; file < selection.end; file++)
        files += is_taken(file);
    if (files > MOST_FILES)
        return (Intake){.problem = text_format("it has more than %d source files", MOST_FILES)};

    for (Candidate *file = candidates; file < selection.end; file++)
        if (is_taken(file) && !has_starter_name(&selection, file) && is_copy_of_common(file))
            set_aside(&selection, file, "marking has its own common/", "");
    drop_copies(&selection);
    refuse_rivals(&selection);
    for (Candidate *file = candidates; file < selection.end; file++)
        if (is_taken(file))
            give_name(&selection, file);
    for (Candidate *file = candidates; file < selection.end; file++) {
        if (text_ends_with(file->name, ".glsl") && is_unused_header(&selection, file))
            refuse_if_misnamed(&selection, file);
        if (file->sent->kind != SENT_SOURCE)
            consider_unread(&selection, file);
        else if (is_taken(file) && file->sent->fault && is_unused_header(&selection, file))
            set_aside(&selection, file, "nothing includes it, and it ", file->sent->fault);
        else if (is_taken(file) && file->sent->fault)
            refuse(&selection, text_format("%s %s", file->sent->path, file->sent->fault));
        else if (is_taken(file))
            sources_set(&selection.intake.sources, file->name, file->sent->text);
    }
    return selection.intake;
}

void intake_free(Intake *intake)
{
    sources_free(&intake->sources);
    free(intake->remarks);
    free(intake->problem);
    free(intake->misfit);
}
