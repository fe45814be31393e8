#include "entry.h"

#include "../code/filenames.h"
#include "dates.h"
#include "list.h"
#include "text.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_GROUPS 8

typedef struct {
    const char *text;
    regex_t compiled;
    bool is_compiled;
} Pattern;

typedef struct {
    const char *text;
    regmatch_t groups[MOST_GROUPS];
} Match;

static bool matches(Pattern *pattern, const char *text, Match *match)
{
    if (!pattern->is_compiled &&
        regcomp(&pattern->compiled, pattern->text, REG_EXTENDED | REG_ICASE) != 0)
        give_up("out of memory");
    pattern->is_compiled = true;
    match->text = text;
    return regexec(&pattern->compiled, text, MOST_GROUPS, match->groups, 0) == 0;
}

static char *group(const Match *match, int number)
{
    const regmatch_t *at = &match->groups[number];
    return text_format("%.*s", at->rm_eo - at->rm_so,
                       match->text + (at->rm_so < 0 ? 0 : at->rm_so));
}

// Full Name_12345_assignsubmission_file_, and then the file's own name if there are no folders.
static bool read_moodle(Entry *entry)
{
    static Pattern pattern = {.text = "_([0-9]+)_assignsubmission_([a-z]+)_?"};
    Match match;
    if (!matches(&pattern, entry->file, &match))
        return false;
    FREED char *kind = group(&match, 2);
    const int end = match.groups[0].rm_eo;
    entry->naming = MOODLE_NAME;
    entry->name = text_format("%.*s", match.groups[0].rm_so, entry->file);
    entry->id = group(&match, 1);
    entry->submission = text_format("%.*s", end, entry->file);
    entry->original = text_format("%s", entry->file + end);
    entry->use = strcasecmp(kind, "file") == 0 ? MARKED : NOT_WORK;
    return true;
}

size_t entry_brightspace_numbers(const char *name)
{
    static Pattern pattern = {.text = "^[0-9]+-[0-9]+ - "};
    Match match;
    return matches(&pattern, name, &match) ? (size_t)match.groups[0].rm_eo : 0;
}

// 41001-67890 - Full Name - DATE, and then " - name.ext" if there are no folders. Neither number is
// in any gradebook. A `submission` is the same without its date.
static bool read_brightspace(Entry *entry)
{
    static Pattern dated = {.text =
                                " - ([^-]*20[0-9]{2}(-[0-9]{2}-[0-9]{2})?,? [0-9][^-]*)( - |$)"};
    const size_t numbers = entry_brightspace_numbers(entry->file);
    Match date;
    if (numbers == 0 || !matches(&dated, entry->file + numbers, &date))
        return false;
    FREED char *when = group(&date, 1);
    const int length = date.groups[0].rm_so;
    entry->naming = BRIGHTSPACE_NAME;
    entry->name = text_format("%.*s", length, date.text);
    entry->submission = text_format("%.*s", (int)numbers + length, entry->file);
    entry->attempt = date_sortable(when);
    entry->original = text_format("%s", date.text + date.groups[0].rm_eo);
    entry->use = MARKED;
    return true;
}

// Assignment_user_attempt_DATE_name.ext, and Assignment_user_attempt_DATE.txt as its receipt. Where
// the assignment's name ends cannot be told from one file, so `id` starts out with both.
static bool read_blackboard(Entry *entry)
{
    static Pattern pattern = {.text = "_[^_0-9]+_([0-9]{4}(-[0-9]{2}){5})(_(.+)|\\.txt)$"};
    Match match;
    if (!matches(&pattern, entry->file, &match) ||
        !memchr(entry->file, '_', (size_t)match.groups[0].rm_so))
        return false;
    entry->naming = BLACKBOARD_NAME;
    entry->id = text_format("%.*s", match.groups[0].rm_so, entry->file);
    entry->attempt = group(&match, 1);
    entry->original = group(&match, 4);
    entry->use = *entry->original ? MARKED : NOT_WORK;
    return true;
}

// lastfirst_LATE_USERID_FILEID_name.ext, or _text.html or _link.html after the user's id.
static bool read_canvas(Entry *entry)
{
    static Pattern pattern = {.text = "(^|_)(LATE_)?([1-9][0-9]*|anon_[a-z0-9]{5})_"
                                      "(([1-9][0-9]*)_(.+)|text\\.html|link\\.html)$"};
    Match match;
    if (!matches(&pattern, entry->file, &match))
        return false;
    FREED char *file_id = group(&match, 5);
    entry->naming = CANVAS_NAME;
    entry->name = text_format("%.*s", match.groups[0].rm_so, entry->file);
    entry->id = group(&match, 3);
    entry->submission = text_format("%s%s%s", entry->name, *entry->name ? "_" : "", entry->id);
    entry->original = group(&match, *file_id ? 6 : 4);
    entry->attempt = text_format("%20s", file_id);
    entry->is_late = match.groups[2].rm_so >= 0;
    entry->use = *file_id ? MARKED : NOT_WORK;
    return true;
}

Entry entry_read(const char *file, bool is_folder)
{
    Entry entry = {.file = text_format("%s", file), .is_folder = is_folder, .use = NOBODYS};
    const size_t stem = is_folder ? strlen(file) : name_archive_stem(file);

    // Blackboard and Canvas make no folders, so one is a student's, whatever its name looks like.
    if (!name_is_hidden(file) &&
        (read_moodle(&entry) || read_brightspace(&entry) ||
         (!is_folder && (read_blackboard(&entry) || read_canvas(&entry))))) {
        entry.owner = text_format("%d/%s", entry.naming, entry.id ? entry.id : entry.submission);
    } else if (!name_is_hidden(file) && stem > 0) {
        entry.naming = PLAIN;
        entry.use = MARKED;
        entry.name = text_format("%.*s", (int)stem, file);
        entry.owner = text_format("%d/%s", entry.naming, entry.name);
        entry.submission = text_format("%s", file);
    }
    char **const texts[] = {&entry.owner, &entry.submission, &entry.name,
                            &entry.id,    &entry.original,   &entry.attempt};
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        if (!*texts[i])
            *texts[i] = text_format("%s", "");
    return entry;
}

void entry_free(Entry *entry)
{
    free(entry->file);
    free(entry->owner);
    free(entry->submission);
    free(entry->name);
    free(entry->id);
    free(entry->original);
    free(entry->attempt);
}
