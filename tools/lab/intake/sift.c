#include "sift.h"

#include "filenames.h"
#include "text.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define MOST_FILES 200
#define TODO_MARK "FATAL(\"TODO"

typedef struct {
    Piece *first, *end;
    const Starter *starter;
    Intake intake;
} Sieve;

// A function of each file in common/. Marking brings its own, so a copy of one could not link.
static const char *const common_functions[] = {"check_result",     "log_exit_status",
                                               "color_space_name", "options_parse",
                                               "report_instance",  "srgb_clear_value"};

static bool is_taken(const Piece *piece)
{
    return piece->sent->kind == SENT_SOURCE && !piece->is_aside;
}

// Its ending is one that no build would take: .C or .c.txt.
static bool is_disguised(const Piece *piece)
{
    return strcmp(piece->sent->name, name_of(piece->sent->path)) != 0;
}

static bool has_starter_name(const Sieve *sieve, const Piece *piece)
{
    return !is_disguised(piece) && sources_text(sieve->starter->sources, piece->name);
}

static bool is_in_subfolder(const Piece *piece)
{
    return strchr(piece->name, '/') != strrchr(piece->name, '/');
}

static bool is_named_as_copy(const Piece *piece)
{
    return name_old_words(piece->name) > 0 || fnmatch("*([0-9]*)*", piece->name, 0) == 0;
}

static bool is_starter_text(const Sieve *sieve, const Piece *piece)
{
    const Sources *starter = sieve->starter->sources;
    for (int i = 0; i < starter->count; i++)
        if (strcmp(starter->list[i].text, piece->sent->text) == 0)
            return true;
    return false;
}

static const Piece *piece_called(const Sieve *sieve, const char *name)
{
    for (const Piece *piece = sieve->first; piece < sieve->end; piece++)
        if (is_taken(piece) && strcmp(piece->name, name) == 0)
            return piece;
    return NULL;
}

// How an #include spells that name, in whatever letter case; or NULL. A shader is NAME.inc there.
static char *spelling_of(const Sieve *sieve, const char *name)
{
    FREED char *wanted = text_format("/%s%s/", name_of(name), name_is_glsl(name) ? ".inc" : "");
    const char *found = NULL;
    for (const Piece *piece = sieve->first; piece < sieve->end; piece++) {
        if (!is_taken(piece))
            continue;
        if (strstr(piece->sent->symbols.includes, wanted))
            return text_format("%s", name);
        found = found ? found : strcasestr(piece->sent->symbols.includes, wanted);
    }
    return found ? text_format("%.*s%.*s", (int)(name_of(name) - name), name,
                               (int)strlen(name_of(name)), found + 1)
                 : NULL;
}

static bool is_included(const Sieve *sieve, const Piece *piece)
{
    FREED char *spelling = spelling_of(sieve, piece->name);
    return spelling && strcmp(spelling, piece->name) == 0;
}

// Another file calls a function that only this one defines.
static bool is_called(const Sieve *sieve, const Piece *piece)
{
    const Words *exported = &piece->sent->symbols.exported;
    for (size_t i = 0; i < exported->count; i++) {
        bool used = false, elsewhere = false;
        for (const Piece *other = sieve->first; other < sieve->end && !elsewhere; other++) {
            if (other == piece || !is_taken(other))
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

static void set_aside(Sieve *sieve, Piece *piece, const char *why, const char *what)
{
    piece->is_aside = true;
    text_append(&sieve->intake.remarks, "Set aside %s: %s%s.\n", piece->sent->path, why, what);
}

static void refuse(Sieve *sieve, char *problem)
{
    if (sieve->intake.problem)
        free(problem);
    else
        sieve->intake.problem = problem;
}

static void refuse_pair(Sieve *sieve, const Piece *a, const Piece *b)
{
    refuse(sieve, text_format("%s and %s are two versions of one file, and nothing says which is "
                              "meant",
                              a->sent->path, b->sent->path));
}

static bool resembles_starter(const Sieve *sieve, const Piece *piece)
{
    for (int i = 0; i < sieve->starter->sources->count; i++)
        if (name_resembles(piece->name, sieve->starter->sources->list[i].name))
            return true;
    return false;
}

// Of two versions of one file: something says that `b` is meant, and not `a`.
static bool gives_way(const Sieve *sieve, const Piece *a, const Piece *b)
{
    if (has_starter_name(sieve, a) != has_starter_name(sieve, b))
        return has_starter_name(sieve, b);
    if (is_starter_text(sieve, a) != is_starter_text(sieve, b))
        return is_starter_text(sieve, a);
    if (name_old_words(a->name) != name_old_words(b->name))
        return name_old_words(a->name) > name_old_words(b->name);
    const size_t a_length = strlen(a->sent->path), b_length = strlen(b->sent->path);
    if (strcmp(a->sent->text, b->sent->text) == 0)
        return a_length == b_length ? a > b : a_length > b_length;
    return a_length > b_length && name_resembles(a->name, b->name) && !resembles_starter(sieve, b);
}

static bool is_version_of(const Sieve *sieve, const Piece *a, const Piece *b)
{
    const Symbols *ours = &a->sent->symbols, *theirs = &b->sent->symbols;
    const bool alike = name_resembles(a->name, b->name);
    if (strcmp(a->name, b->name) == 0)
        return true;
    if (!text_ends_with(a->name, ".c")) {
        FREED char *plain = name_without_counter(a->name);
        return alike && (is_named_as_copy(a) || strcmp(plain, b->name) == 0) &&
               !is_included(sieve, a);
    }
    const bool clash = words_shared(&ours->certain, &theirs->certain) > 0;
    const bool copied =
        alike && (is_named_as_copy(a) || (ours->exported.count == 0 &&
                                          words_shared(&ours->functions, &theirs->functions) > 1));
    return text_ends_with(b->name, ".c") && (clash || copied) && !is_included(sieve, a) &&
           !is_included(sieve, b) && !is_called(sieve, a);
}

static int open_todos(const Piece *piece)
{
    int count = 0;
    for (const char *at = piece->sent->text; (at = strstr(at, TODO_MARK)); at++)
        count++;
    return count;
}

// It is further on, or its name says so.
static bool seems_newer(const Piece *copy, const Piece *kept)
{
    static const char *const words[] = {"final", "new", "fixed", "done", "finished", "latest"};
    const Words *theirs = &kept->sent->symbols.functions;
    if (2 * words_shared(&copy->sent->symbols.functions, theirs) <= theirs->count ||
        strcmp(copy->sent->text, kept->sent->text) == 0)
        return false;
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        if (strcasestr(copy->name, words[i]))
            return true;
    return open_todos(copy) < open_todos(kept);
}

static void set_aside_for(Sieve *sieve, Piece *copy, const Piece *kept)
{
    if (is_starter_text(sieve, kept) && strstr(kept->sent->text, TODO_MARK) &&
        !is_starter_text(sieve, copy) && copy->sent->symbols.functions.count > 0)
        refuse(sieve, text_format("%s is as it was handed out, but its copy %s is not",
                                  kept->sent->path, copy->sent->path));
    else if (seems_newer(copy, kept))
        refuse_pair(sieve, copy, kept);
    set_aside(sieve, copy, "a copy of ", kept->sent->path);
}

// Those with the starter's names have the first turn, so that a copy is named with its original.
static void drop_copies(Sieve *sieve)
{
    for (int turn = 0; turn < 2; turn++)
        for (const Piece *b = sieve->first; b < sieve->end; b++)
            for (Piece *a = sieve->first; a < sieve->end && is_taken(b); a++)
                if (a != b && is_taken(a) && has_starter_name(sieve, b) == (turn == 0) &&
                    !has_starter_name(sieve, a) && is_version_of(sieve, a, b) &&
                    gives_way(sieve, a, b))
                    set_aside_for(sieve, a, b);
}

// Two files that share only some functions are one program with a mistake, for the linker to name.
static void refuse_rivals(Sieve *sieve)
{
    for (const Piece *a = sieve->first; a < sieve->end; a++)
        for (const Piece *b = sieve->first; b < sieve->end && is_taken(a); b++) {
            if (a == b || !is_taken(b) || has_starter_name(sieve, a))
                continue;
            const Words *ours = &a->sent->symbols.certain;
            const size_t shared = words_shared(ours, &b->sent->symbols.certain);
            if (strcmp(a->name, b->name) == 0 ||
                (shared > 0 && shared == ours->count && is_version_of(sieve, a, b)))
                refuse_pair(sieve, a, b);
        }
}

static bool stands_for(const Sieve *sieve, const Piece *piece, int index)
{
    const char *name = sieve->starter->sources->list[index].name;
    const Symbols *ours = &piece->sent->symbols, *theirs = &sieve->starter->symbols[index];
    FREED char *plain = name_without_counter(piece->name);
    if (strcasecmp(plain, name) == 0)
        return true;
    if (!text_ends_with(name, ".c"))
        return name_resembles(piece->name, name) && name_old_words(piece->name) == 0;
    const size_t shared = words_shared(&ours->exported, &theirs->exported);
    return text_ends_with(piece->name, ".c") && shared > 0 &&
           (shared == theirs->exported.count || name_resembles(piece->name, name));
}

// The name that the starter or an #include has for it, if no file has that name; or NULL.
static char *missing_name(const Sieve *sieve, const Piece *piece)
{
    const Sources *starter = sieve->starter->sources;
    if (words_have_name(&piece->sent->symbols.exported, "main") && !is_in_subfolder(piece) &&
        text_ends_with(piece->name, ".c") && !piece_called(sieve, "src/main.c"))
        return text_format("src/main.c");
    for (int i = 0; i < starter->count && !is_in_subfolder(piece); i++)
        if (!piece_called(sieve, starter->list[i].name) && stands_for(sieve, piece, i))
            return text_format("%s", starter->list[i].name);
    FREED char *plain = name_without_counter(piece->name);
    FREED char *spelling = spelling_of(sieve, plain);
    return spelling && !piece_called(sieve, spelling) ? text_format("%s", spelling) : NULL;
}

// Two headers or shaders may both stand for a file, and have no functions to show it by.
static void refuse_other_claims(Sieve *sieve, const Piece *piece, const char *name)
{
    for (const Piece *other = piece + 1; other < sieve->end; other++) {
        if (!is_taken(other) || text_ends_with(name, ".c") || is_included(sieve, other))
            continue;
        FREED char *claim = missing_name(sieve, other);
        if (claim && strcmp(claim, name) == 0 && strcmp(other->sent->text, piece->sent->text) != 0)
            refuse_pair(sieve, piece, other);
    }
}

// The lab has tasks, and none of them is in that file.
static bool is_given_whole(const Sieve *sieve, const char *name)
{
    const Sources *starter = sieve->starter->sources;
    const char *text = sources_text(starter, name);
    bool has_tasks = false;
    for (int i = 0; i < starter->count; i++)
        has_tasks |= strstr(starter->list[i].text, TODO_MARK) != NULL;
    return has_tasks && text && !strstr(text, TODO_MARK);
}

// A copy whose original was not sent, and is not needed.
static bool is_leftover(const Sieve *sieve, const Piece *piece, const char *name)
{
    return name_old_words(piece->name) > 0 && resembles_starter(sieve, piece) &&
           (name ? is_given_whole(sieve, name) : piece->sent->symbols.exported.count == 0);
}

static void give_name(Sieve *sieve, Piece *piece)
{
    const bool is_known =
        sources_text(sieve->starter->sources, piece->name) || is_included(sieve, piece);
    char *name = is_known ? NULL : missing_name(sieve, piece);
    if (!is_known && is_leftover(sieve, piece, name)) {
        set_aside(sieve, piece, "its name says that it is a copy", "");
        free(name);
        return;
    }
    if (name) {
        refuse_other_claims(sieve, piece, name);
        free(piece->name);
        piece->name = name;
    }
    if (!name && !is_known && is_disguised(piece) && !is_called(sieve, piece))
        set_aside(sieve, piece, "no build takes a file with that ending", "");
    else if (name || is_disguised(piece))
        text_append(&sieve->intake.remarks, "Took %s as %s.\n", piece->sent->path, piece->name);
}

static bool is_copy_of_common(const Piece *piece)
{
    for (size_t i = 0; i < sizeof common_functions / sizeof common_functions[0]; i++)
        if (words_have_name(&piece->sent->symbols.certain, common_functions[i]))
            return true;
    return false;
}

static bool is_backup(const char *name)
{
    static const char *const patterns[] = {"*.[ch][!a-z]*", "*.cpp", "*.vert?*", "*.frag?*"};
    static const char *const built[] = {"*.[od]", "*.obj", "*.spv", "*.sha256", "*:*"};
    bool matches = false;
    for (size_t i = 0; i < sizeof patterns / sizeof patterns[0]; i++)
        matches |= fnmatch(patterns[i], name, FNM_CASEFOLD) == 0;
    for (size_t i = 0; i < sizeof built / sizeof built[0]; i++)
        matches &= fnmatch(built[i], name, FNM_CASEFOLD) != 0;
    return matches;
}

// The starter's file would stand in for work that the student did send, in a form that is not read.
static void consider_unread(Sieve *sieve, Piece *piece)
{
    const Sources *starter = sieve->starter->sources;
    const char *name = name_of(piece->name);
    if (piece->sent->kind == SENT_LINK && (name_is_c(name) || name_is_glsl(name)))
        refuse(sieve, text_format("%s is a link, which is not followed", piece->sent->path));
    if (!is_backup(name))
        return;
    for (const Source *source = starter->list; source < starter->list + starter->count; source++)
        if (strncasecmp(piece->name, source->name, strlen(source->name)) == 0 &&
            !piece_called(sieve, source->name))
            refuse(sieve, text_format("it has %s, but no %s", piece->sent->path, source->name));
    set_aside(sieve, piece, "a backup, or not C", "");
}

Intake sift(Piece *pieces, int count, const Starter *starter)
{
    Sieve sieve = {pieces, pieces + count, starter, {.format = 0}};
    int files = 0;
    for (Piece *piece = pieces; piece < sieve.end; piece++)
        files += is_taken(piece);
    if (files > MOST_FILES)
        return (Intake){.problem = text_format("it has more than %d source files", MOST_FILES)};

    for (Piece *piece = pieces; piece < sieve.end; piece++)
        if (is_taken(piece) && !has_starter_name(&sieve, piece) && is_copy_of_common(piece))
            set_aside(&sieve, piece, "marking has its own common/", "");
    drop_copies(&sieve);
    refuse_rivals(&sieve);
    for (Piece *piece = pieces; piece < sieve.end; piece++)
        if (is_taken(piece))
            give_name(&sieve, piece);
    for (Piece *piece = pieces; piece < sieve.end; piece++) {
        if (piece->sent->kind != SENT_SOURCE)
            consider_unread(&sieve, piece);
        else if (is_taken(piece) && piece->sent->fault)
            refuse(&sieve, text_format("%s %s", piece->sent->path, piece->sent->fault));
        else if (is_taken(piece))
            sources_set(&sieve.intake.sources, piece->name, piece->sent->text);
    }
    return sieve.intake;
}
