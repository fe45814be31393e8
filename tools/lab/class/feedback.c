#include "feedback.h"

#include "files.h"
#include "results_table.h"

#include <stdlib.h>
#include <string.h>

#define MOST_REASON_BYTES 200

// Moodle reads the number after the first "_", which must be the participant's even in a group.
static char *file_name(const GradebookFile *book, const Row *row)
{
    FREED char *name = book_name(book, row);
    FREED char *id = text_format("%s", book_id(book, row));
    for (char *at = name; (at = strpbrk(at, "_/\\:*?\"<>|."));)
        *at = ' ';
    for (char *at = id; (at = strpbrk(at, "/\\:*?\"<>|"));)
        *at = '_';
    if (book->system == MOODLE)
        return text_format("%s_%s_assignsubmission_file_/feedback.txt",
                           *name ? name : "Participant", id);
    return text_format("%s%s(%s).txt", name, *name ? " " : "", id);
}

void feedback_add(Sources *files, const GradebookFile *book, const Row *row, const Score *score,
                  const Scores *scores, const char *out)
{
    FREED char *path = text_format("%s/%s", out, score->log);
    const bool is_a_log = text_starts_with(score->log, "logs/") && !strstr(score->log, "/../");
    FREED char *log = is_a_log ? file_read(path, MOST_LOG_BYTES, NULL) : NULL;
    FREED char *text =
        text_format("Your mark%s: %g of %g\n", score->is_by_hand ? ", given by hand" : "",
                    score->points, scores->maximum);
    if (*score->comment)
        text_append(&text, "%s\n", score->comment);
    if (log)
        text_append(&text, "\n%s%s",
                    score->is_by_hand ? "That mark replaces any in this automatic report.\n\n" : "",
                    log);
    FREED char *name = file_name(book, row);
    sources_set(files, name, text);
}

// Valid UTF-8 only.
static unsigned next_character(const char **text)
{
    const unsigned char first = (unsigned char)*(*text)++;
    const int more = first < 0x80 ? 0 : first < 0xE0 ? 1 : first < 0xF0 ? 2 : 3;
    unsigned code = more ? first & (0x3FU >> more) : first;
    for (int i = 0; i < more; i++)
        code = code << 6 | ((unsigned char)*(*text)++ & 0x3FU);
    return code;
}

// A first character that would start a spreadsheet's formula is escaped too.
char *feedback_comment(const Score *score)
{
    char reason[MOST_REASON_BYTES];
    TEXT_STORE(reason, score->reason);
    FREED char *plain =
        *score->comment ? text_format("%s", score->comment)
        : score->is_by_hand
            ? text_format("Marked by hand.")
            : text_format("%s%s", reason, strcmp(reason, score->reason) ? "..." : "");
    char *html = text_format("%s", "");
    for (const char *at = plain; *at;) {
        const char *special = at == plain ? "<>&\"=+-@" : "<>&\"";
        const unsigned code = next_character(&at);
        if (code == '\n')
            text_append(&html, "<br>");
        else if (code > '~' || strchr(special, (int)code))
            text_append(&html, "&#%u;", code);
        else
            text_append(&html, "%c", (char)code);
    }
    return html;
}
