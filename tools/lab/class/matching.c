#include "matching.h"

#include "entry.h"
#include "list.h"
#include "names.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_OTHER_NAMES 4 // for each that agrees, in a download of participants

typedef struct {
    const GradebookFile *book;
    const Scores *scores;
    Table roster;
    bool has_participants; // the download's numbers are theirs, and not groups'
    int group_column;      // of a Moodle worksheet, or -1
    char **score_keys;     // of each score's name
    char **row_keys; // of each row's group, or else of its name; with a roster, the group itself
    Score **of_row;
} Matching;

static void doubt(Score *score, char *why)
{
    free(score->doubt);
    score->doubt = why;
    if (strstr(score->name, REPLACEMENT_CHARACTER))
        text_append(&score->doubt, ". Its name has lost a letter, since the download's names are "
                                   "not in UTF-8. Use the zip as it came");
}

static void claim(Matching *matching, int row, Score *score)
{
    Score *other = matching->of_row[row];
    matching->of_row[row] = score;
    if (!other)
        return;
    FREED char *student = book_student(matching->book, &matching->book->table.rows[row]);
    doubt(score, text_format("%s would also get the mark of %s", student, other->submission));
    doubt(other, text_format("%s would also get the mark of %s", student, score->submission));
}

// Returns how many rows have the key of that score's name.
static int claim_by_key(Matching *matching, int index)
{
    const char *key = matching->score_keys[index];
    int count = 0;
    for (int i = 0; *key && i < matching->book->table.count; i++)
        if (strcmp(matching->row_keys[i], key) == 0)
            claim(matching, i, &matching->scores->list[index]), count++;
    return count;
}

// An id that the instructor has typed needs no proof, nor one whose name they have deleted.
static bool needs_proof(const Score *score)
{
    Entry entry = entry_read(score->submission, true);
    const bool is_moodles = entry.naming == MOODLE_NAME && strcmp(entry.id, score->id) == 0;
    entry_free(&entry);
    return is_moodles && *score->name;
}

// In anonymous marking each is called "Participant", as in the row's id.
static bool has_name_of(const GradebookFile *book, const Row *row, const Score *score)
{
    FREED char *name = book_name(book, row);
    FREED char *key = name_key(score->name);
    FREED char *anonymous = name_key(row->cells[book->id].text);
    anonymous[strcspn(anonymous, "0123456789")] = '\0';
    return names_agree(name, score->name) || (*anonymous && text_ends_with(key, anonymous));
}

// Moodle numbers its groups and its participants apart, so only the names show which a download
// has. A few that agree speak for those that an encoding or a marriage has changed.
static bool is_of_participants(const Matching *matching)
{
    const GradebookFile *book = matching->book;
    int agreeing = 0, others = 0;
    bool has_names = false;
    for (const Row *row = book->table.rows; row < book->table.rows + book->table.count; row++) {
        const Score *score = scores_find(matching->scores, book_id(book, row));
        FREED char *name = book_name(book, row);
        has_names = has_names || *name;
        if (score && !score->is_of_group && needs_proof(score))
            *(has_name_of(book, row, score) ? &agreeing : &others) += 1;
    }
    return (!has_names && matching->group_column < 0) ||
           (agreeing > 0 && others <= agreeing * MOST_OTHER_NAMES);
}

// How many submissions are named in that column.
static int count_named_in(const Matching *matching, int column)
{
    const Table *table = &matching->book->table;
    bool *is_named = list_new((size_t)matching->scores->count, sizeof(bool));
    int count = 0;
    for (const Row *row = table->rows; row < table->rows + table->count; row++) {
        FREED char *key = name_key(row->cells[column].text);
        for (int i = 0; *key && i < matching->scores->count; i++)
            if (!is_named[i] && strcmp(key, matching->score_keys[i]) == 0)
                is_named[i] = true, count++;
    }
    free(is_named);
    return count;
}

// In another language it is known by what it holds. It is after the names, and before the grades.
static int moodle_group_column(const Matching *matching)
{
    const GradebookFile *book = matching->book;
    const Table *table = &book->table;
    int best = table_column(table, "Group"), rival = -1, most = 0;
    if (best >= 0 || book_is_in_english(book) || is_of_participants(matching))
        return best;
    for (int column = 2; column < book->grade; column++) {
        const int count = count_named_in(matching, column);
        if (count > 0 && count >= most)
            rival = count == most ? best : -1, best = column, most = count;
    }
    if (rival >= 0)
        give_up("%s may have its groups under \"%s\" or \"%s\". Delete the column that has not.",
                table->path, table->header.cells[rival].text, table->header.cells[best].text);
    if (best >= 0)
        printf("The groups are taken from the column \"%s\".\n", table->header.cells[best].text);
    return best;
}

static void read_roster(Matching *matching, const char *path)
{
    if (matching->book->system != CANVAS)
        give_up("ROSTER= is for Canvas's groups, and %s is from %s.", matching->book->table.path,
                book_system(matching->book));
    matching->roster = table_read(path, (const char *[]){"group_name", NULL});
    if (table_column(&matching->roster, "canvas_user_id") < 0)
        give_up("%s lacks the columns canvas_user_id and group_name of a group set's roster.",
                path);
}

// "" if that student is in none.
static const char *roster_group(const Matching *matching, const char *id)
{
    const Table *roster = &matching->roster;
    const int ids = table_column(roster, "canvas_user_id");
    const char *group = "";
    for (const Row *row = roster->rows; *id && row < roster->rows + roster->count; row++) {
        if (strcmp(row->cells[ids].text, id) != 0)
            continue;
        if (*group)
            give_up("%s, line %d: %s is in a group already. Give the roster of one group set.",
                    roster->path, row->line, id);
        group = row->cells[table_column(roster, "group_name")].text;
    }
    return group;
}

static void claim_roster_group(Matching *matching, int index)
{
    const GradebookFile *book = matching->book;
    Score *score = &matching->scores->list[index];
    const char *group = roster_group(matching, score->id);
    FREED char *key = name_key(group);
    score->is_of_group = *group;
    if (*group && *score->name && (!*key || strcmp(key, matching->score_keys[index]) != 0)) {
        doubt(score, text_format("it is not named after its student's group, \"%s\"", group));
        return;
    }
    for (int i = 0; *group && i < book->table.count; i++)
        if (strcmp(matching->row_keys[i], group) == 0)
            claim(matching, i, score);
}

static void claim_moodle_group(Matching *matching, int index)
{
    const Row *rows = matching->book->table.rows;
    Score *score = &matching->scores->list[index];
    score->is_of_group = claim_by_key(matching, index) > 0;
    const char *first = NULL;
    for (int i = 0; score->is_of_group && i < matching->book->table.count; i++) {
        const char *group = rows[i].cells[matching->group_column].text;
        if (matching->of_row[i] != score)
            continue;
        first = first ? first : group;
        if (strcmp(first, group) != 0)
            doubt(score, text_format(
                             "it may be of \"%s\" or of \"%s\". Rename one, there and in files.csv",
                             first, group));
    }
}

static void claim_brightspace_name(Matching *matching, int index)
{
    Score *score = &matching->scores->list[index];
    const size_t numbers = entry_brightspace_numbers(score->submission);
    if (*score->id || numbers == 0)
        return;
    const int count = claim_by_key(matching, index);
    if (count != 1)
        doubt(score, text_format("%s that name in the file. Export it with names, or put their %s "
                                 "into files.csv, as the id",
                                 count ? "several students have" : "no student has",
                                 matching->book->table.header.cells[matching->book->id].text));

    // A student who changes their name keeps their number.
    const Scores *scores = matching->scores;
    for (const Score *other = scores->list; other < scores->list + scores->count; other++)
        if (other != score && strncmp(other->submission, score->submission, numbers) == 0)
            doubt(score, text_format("%s has the same number. If they are one student, delete the "
                                     "row that does not count from marks.csv; if not, put their "
                                     "ids into files.csv",
                                     other->submission));
}

// A clone's name and Blackboard's are ASSIGNMENT and then the username, and both may have the
// separator in them. What a whole download's names start with is taken for the assignment, and of
// a few late students that may be too much.
static void doubt_short_username(const Matching *matching, Score *score)
{
    if (!score->file || !*score->id)
        return;
    Entry entry = entry_read(score->file, false);
    const bool is_clone = strcmp(score->file, score->submission) == 0;
    FREED char *whole = text_format("%s", entry.naming == BLACKBOARD_NAME ? entry.id
                                          : is_clone                      ? score->file
                                                                          : "");
    entry_free(&entry);
    const Table *table = &matching->book->table;
    for (const Row *row = table->rows; *whole && row < table->rows + table->count; row++) {
        const char *id = book_id(matching->book, row);
        if (strlen(id) <= strlen(score->id) || strlen(id) > strlen(whole))
            continue;
        const char *ending = whole + strlen(whole) - strlen(id);
        if (strcasecmp(ending, id) == 0 && (ending == whole || strchr("-_", ending[-1])))
            doubt(score, text_format("its username may be %s or %s. Put the right one into "
                                     "files.csv or, if it is there, empty the file's name",
                                     score->id, id));
    }
}

static void claim_by_id(Matching *matching, int index)
{
    const Row *row = &matching->book->table.rows[index];
    Score *score = scores_find(matching->scores, book_id(matching->book, row));
    if (!score || score->is_of_group)
        return;
    FREED char *student = book_student(matching->book, row);
    if (!matching->has_participants && needs_proof(score) &&
        !has_name_of(matching->book, row, score))
        doubt(score,
              text_format("its number is that of %s, but its name is not, and no group in "
                          "the file has it. Put the right student's or group's name into files.csv",
                          student));
    else
        claim(matching, index, score);
}

static void doubt_unclaimed(const Matching *matching)
{
    for (int i = 0; matching->group_column >= 0 && i < matching->scores->count; i++) {
        Score *score = &matching->scores->list[i];
        bool is_claimed = score->doubt;
        for (int row = 0; !is_claimed && row < matching->book->table.count; row++)
            is_claimed = matching->of_row[row] == score;
        if (!is_claimed)
            doubt(score, text_format("no group has that name. Put the right one into files.csv"));
    }
}

static void find_row_keys(Matching *matching)
{
    const int group_column = matching->group_column;
    const GradebookFile *book = matching->book;
    matching->row_keys = list_new((size_t)book->table.count + 1, sizeof(char *));
    for (int i = 0; i < book->table.count; i++) {
        const Row *row = &book->table.rows[i];
        FREED char *name = book_name(book, row);
        matching->row_keys[i] =
            matching->roster.path
                ? text_format("%s", roster_group(matching, book_id(book, row)))
                : name_key(group_column >= 0 ? row->cells[group_column].text : name);
    }
}

static void keys_free(char **keys)
{
    for (char **key = keys; *key; key++)
        free(*key);
    free(keys);
}

Score **match_rows(const GradebookFile *book, const Scores *scores, const char *roster)
{
    Matching matching = {
        .book = book,
        .scores = scores,
        .group_column = -1,
        .score_keys = list_new((size_t)scores->count + 1, sizeof(char *)),
        .of_row = list_new((size_t)book->table.count + 1, sizeof(Score *)),
    };
    for (int i = 0; i < scores->count; i++)
        matching.score_keys[i] = name_key(scores->list[i].name);
    if (roster)
        read_roster(&matching, roster);
    if (book->system == MOODLE)
        matching.group_column = moodle_group_column(&matching);
    find_row_keys(&matching);

    for (int i = 0; i < scores->count; i++)
        if (roster)
            claim_roster_group(&matching, i);
        else if (matching.group_column >= 0)
            claim_moodle_group(&matching, i);
        else if (book->system == BRIGHTSPACE)
            claim_brightspace_name(&matching, i);
    for (int i = 0; i < scores->count; i++)
        doubt_short_username(&matching, &scores->list[i]);
    matching.has_participants = is_of_participants(&matching);
    for (int i = 0; i < book->table.count; i++)
        claim_by_id(&matching, i);
    doubt_unclaimed(&matching);

    keys_free(matching.score_keys);
    keys_free(matching.row_keys);
    table_free(&matching.roster);
    return matching.of_row;
}
