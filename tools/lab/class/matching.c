#include "matching.h"

#include "entry.h"
#include "list.h"
#include "text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const GradebookFile *book;
    const Scores *scores;
    Table roster;
    char **score_keys; // of each score's name
    char **row_keys;   // of each row's group, or else of its name; with a roster, the group itself
    Score **of_row;
} Matching;

static bool is_letter(char c)
{
    return isalpha((unsigned char)c) || (c & 0x80);
}

// What is left of a name in every system's file names. Moodle writes "&" as "amp;". Canvas makes
// accented capitals small, so there only ASCII counts.
static char *key_of(const Matching *matching, const char *name)
{
    char *key = text_replace(name, "amp;", ""), *out = key;
    for (const char *at = key; *at; at++)
        if (isalnum((unsigned char)*at) || (is_letter(*at) && matching->book->system != CANVAS))
            *out++ = (char)tolower((unsigned char)*at);
    *out = '\0';
    return key;
}

static void doubt(Score *score, char *why)
{
    free(score->doubt);
    score->doubt = why;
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

static bool names_a_submission(const Matching *matching, int column)
{
    const Table *table = &matching->book->table;
    bool found = false;
    for (const Row *row = table->rows; row < table->rows + table->count && !found; row++) {
        FREED char *key = key_of(matching, row->cells[column].text);
        for (int i = 0; *key && i < matching->scores->count && !found; i++)
            found = strcmp(key, matching->score_keys[i]) == 0;
    }
    return found;
}

// In another language it is known by what it holds. It is after the names, and before the grades.
static int moodle_group_column(const Matching *matching)
{
    const GradebookFile *book = matching->book;
    if (book_is_in_english(book))
        return table_column(&book->table, "Group");
    for (int column = 2; column < book->grade; column++)
        if (names_a_submission(matching, column))
            return column;
    return -1;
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
    FREED char *key = key_of(matching, group);
    score->is_of_group = *group;
    if (*group && *score->name && strcmp(key, matching->score_keys[index]) != 0) {
        doubt(score, text_format("it is not named after its student's group, \"%s\"", group));
        return;
    }
    for (int i = 0; *group && i < book->table.count; i++)
        if (strcmp(matching->row_keys[i], group) == 0)
            claim(matching, i, score);
}

static void claim_moodle_group(Matching *matching, int index, int column)
{
    const Row *rows = matching->book->table.rows;
    Score *score = &matching->scores->list[index];
    score->is_of_group = claim_by_key(matching, index) > 0;
    const char *first = NULL;
    for (int i = 0; score->is_of_group && i < matching->book->table.count; i++) {
        const char *group = rows[i].cells[column].text;
        if (matching->of_row[i] != score)
            continue;
        first = first ? first : group;
        if (strcmp(first, group) != 0)
            doubt(score, text_format("it may be of \"%s\" or of \"%s\"", first, group));
    }
}

static void claim_brightspace_name(Matching *matching, int index)
{
    Score *score = &matching->scores->list[index];
    Entry entry = entry_read(score->submission, true);
    const bool goes_by_name = entry.naming == BRIGHTSPACE_NAME && !*score->id;
    entry_free(&entry);
    const int count = goes_by_name ? claim_by_key(matching, index) : 1;
    if (count != 1)
        doubt(score, text_format("%s that name. Put their username into files.csv, as the id",
                                 count ? "several students have" : "no student has"));
}

// Of two letters or more. A file's name has no "/" or "'", so those join a word.
static bool share_a_word(const char *name, const char *other)
{
    char *copies[] = {text_format(" %s ", name), text_format(" %s ", other)};
    for (size_t i = 0; i < LENGTH_OF(copies); i++) {
        char *out = copies[i];
        for (const char *at = copies[i]; *at; at++)
            if (!strchr("/'", *at))
                *out++ = (char)(is_letter(*at) ? tolower((unsigned char)*at) : ' ');
        *out = '\0';
    }
    bool shared = false;
    char *rest = copies[0];
    for (const char *word; !shared && (word = strtok_r(NULL, " ", &rest));) {
        FREED char *spaced = text_format(" %s ", word);
        shared = word[1] && strstr(copies[1], spaced);
    }
    free(copies[0]);
    free(copies[1]);
    return shared;
}

// Moodle numbers its groups and its participants apart, so a number alone proves nothing.
static bool may_be_a_groups_number(const GradebookFile *book, const Row *row, const Score *score)
{
    Entry entry = entry_read(score->submission, true);
    const bool is_moodles = entry.naming == MOODLE_NAME && strcmp(entry.id, score->id) == 0;
    entry_free(&entry);
    FREED char *name = book_name(book, row);
    FREED char *student = book_student(book, row); // "Participant 7" if the marking is anonymous
    return is_moodles && *name && *score->name && strcmp(name, score->name) != 0 &&
           !share_a_word(score->name, student);
}

static void claim_by_id(Matching *matching, int index)
{
    const Row *row = &matching->book->table.rows[index];
    Score *score = scores_find(matching->scores, book_id(matching->book, row));
    if (!score || score->is_of_group)
        return;
    FREED char *student = book_student(matching->book, row);
    if (may_be_a_groups_number(matching->book, row, score))
        doubt(score, text_format("its number is that of %s, but its name is not, and no group in "
                                 "the file has it. If it is theirs, correct the name in files.csv",
                                 student));
    else
        claim(matching, index, score);
}

static void find_row_keys(Matching *matching, int group_column)
{
    const GradebookFile *book = matching->book;
    matching->row_keys = list_new((size_t)book->table.count + 1, sizeof(char *));
    for (int i = 0; i < book->table.count; i++) {
        const Row *row = &book->table.rows[i];
        FREED char *name = book_name(book, row);
        matching->row_keys[i] =
            matching->roster.path
                ? text_format("%s", roster_group(matching, book_id(book, row)))
                : key_of(matching, group_column >= 0 ? row->cells[group_column].text : name);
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
        .score_keys = list_new((size_t)scores->count + 1, sizeof(char *)),
        .of_row = list_new((size_t)book->table.count + 1, sizeof(Score *)),
    };
    for (int i = 0; i < scores->count; i++)
        matching.score_keys[i] = key_of(&matching, scores->list[i].name);
    if (roster)
        read_roster(&matching, roster);
    const int group_column = book->system == MOODLE ? moodle_group_column(&matching) : -1;
    find_row_keys(&matching, group_column);

    for (int i = 0; i < scores->count; i++)
        if (roster)
            claim_roster_group(&matching, i);
        else if (group_column >= 0)
            claim_moodle_group(&matching, i, group_column);
        else if (book->system == BRIGHTSPACE)
            claim_brightspace_name(&matching, i);
    for (int i = 0; i < book->table.count; i++)
        claim_by_id(&matching, i);

    keys_free(matching.score_keys);
    keys_free(matching.row_keys);
    table_free(&matching.roster);
    return matching.of_row;
}
