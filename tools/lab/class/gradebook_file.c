#include "gradebook_file.h"

#include "list.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define POINTS_SIGN "[Total Pts:"
#define POINTS_GRADE " Points Grade"
#define MAX_POINTS "MaxPoints:"

static const char *const name_headings[] = {"Full name",  "Student",  "FirstName",
                                            "First Name", "LastName", "Last Name"};

static const char *heading_of(const GradebookFile *book, int column)
{
    return book->table.header.cells[column].text;
}

static const char *final_digits(const char *text)
{
    const char *start = text + strlen(text);
    while (start > text && strchr(DIGITS, start[-1]))
        start--;
    return start;
}

// Canvas's row of maxima is the last above the students, and has no id. Its label is in the first
// column unless the columns have been moved.
static const char *canvas_maximum(const GradebookFile *book, int column)
{
    const Table *table = &book->table;
    for (const Row *row = table->rows; row < table->rows + table->count; row++)
        for (int i = 0; i < row->count && !*row->cells[book->id].text; i++)
            if (strcasecmp(row->cells[i].text, "Points Possible") == 0)
                return row->cells[column].text;
    return "";
}

typedef struct {
    int name_length;    // 0 if grades cannot go into that column
    const char *number; // the system's own, in the heading
} Assignment;

// "Lab 4 (1234)" in Canvas, and "Lab 4 [Total Pts: 20 Score] |1234" in Blackboard, where a column
// that is worked out from others says "up to". "Lab 4 Points Grade <Numeric MaxPoints:20>" in
// Brightspace.
static Assignment assignment_at(const GradebookFile *book, int column)
{
    const char *heading = heading_of(book, column);
    const char *end = heading, *number = "";
    switch (book->system) {
    case MOODLE: break; // its worksheet is of one assignment, which it does not name
    case CANVAS: {
        end = strrchr(heading, '(');
        const size_t digits = end ? strspn(end + 1, DIGITS) : 0;
        if (digits == 0 || strcmp(end + 1 + digits, ")") != 0 ||
            *canvas_maximum(book, column) == '(') // "(read only)", in any language
            return (Assignment){0};
        number = end + 1;
        break;
    }
    case BRIGHTSPACE:
        end = strcasestr(heading, POINTS_GRADE);
        if (!end || (strchr(end, '<') && !strcasestr(end, "<Numeric")))
            return (Assignment){0};
        break;
    case BLACKBOARD:
        end = strcasestr(heading, POINTS_SIGN);
        number = final_digits(heading);
        if (!end || strcasestr(end, "up to"))
            return (Assignment){0};
        break;
    }
    while (end > heading && end[-1] == ' ')
        end--;
    return (Assignment){(int)(end - heading), number};
}

static bool is_called(const char *heading, Assignment assignment, const char *wanted)
{
    const size_t length = strlen(wanted);
    return strcasecmp(heading, wanted) == 0 ||
           ((int)length == assignment.name_length && strncasecmp(heading, wanted, length) == 0) ||
           (length == strspn(assignment.number, DIGITS) &&
            strncmp(assignment.number, wanted, length) == 0);
}

static int choose_assignment(const GradebookFile *book, const char *wanted)
{
    FREED char *list = NULL;
    int chosen = -1, matches = 0;
    for (int i = 0; i < book->table.header.count; i++) {
        const Assignment assignment = assignment_at(book, i);
        if (assignment.name_length == 0)
            continue;
        text_append(&list, "\n  %s", heading_of(book, i));
        if (!wanted || is_called(heading_of(book, i), assignment, wanted)) {
            chosen = i;
            matches++;
        }
    }
    if (!list)
        give_up("%s has no assignment's column. Make the assignment in %s, and download it again.",
                book->table.path, book_system(book));
    if (matches != 1)
        give_up("%s has %s. Give COLUMN= the name or the number of one of these:%s",
                book->table.path,
                !wanted   ? "several assignments"
                : matches ? "several assignments of that name"
                          : "no assignment of that name",
                list);
    return chosen;
}

// Any other kind of column would take 15 for 15%, or for a letter.
static char *blackboard_maximum(const GradebookFile *book)
{
    const char *heading = heading_of(book, book->grade);
    const char *number = strcasestr(heading, POINTS_SIGN) + strlen(POINTS_SIGN);
    number += strspn(number, " ");
    const size_t length = strcspn(number, " ]");
    if (number[length] != ']' && strncasecmp(number + length, " Score]", 7) != 0)
        give_up("%s: the column \"%s\" does not hold points. Set its primary display to Score, and "
                "download it again.",
                book->table.path, heading);
    return text_format("%.*s", (int)length, number);
}

static char *brightspace_maximum(const GradebookFile *book)
{
    const char *sign = strcasestr(heading_of(book, book->grade), MAX_POINTS);
    const char *number = sign ? sign + strlen(MAX_POINTS) : "";
    return text_format("%.*s", (int)strcspn(number, " >"), number);
}

// A worksheet in another language has its maximum beside its grade too.
static void find_moodle_columns(GradebookFile *book, const char *wanted)
{
    const Table *table = &book->table;
    const int english = table_column(table, "Grade");
    book->grade = wanted ? table_column(table, wanted) : english;
    if (book->grade < 0 || (english >= 0 && book->grade != english))
        give_up("%s has no column of grades called \"%s\".", table->path,
                wanted ? wanted : "Grade");
    if (table_column(table, "Scale") >= 0)
        give_up("%s is graded on a scale. Set the assignment's grade type to Point, and download "
                "it again.",
                table->path);
    const int column = english >= 0 ? table_column(table, "Maximum Grade") : book->grade + 1;
    const char *maximum = NULL;
    for (const Row *row = table->rows; row < table->rows + table->count; row++) {
        if (column < 0 || !*book_id(book, row))
            continue;
        const char *text = column < row->count ? row->cells[column].text : "";
        double number, first;
        if (!text_to_number(text, &number) ||
            (maximum && text_to_number(maximum, &first) && number != first))
            give_up("%s, line %d: \"%s\" is not the maximum grade that every row should have "
                    "after \"%s\".",
                    table->path, row->line, text, heading_of(book, book->grade));
        maximum = maximum ? maximum : text;
    }
    book->maximum = text_format("%s", maximum ? maximum : "");
}

// "Participant 12345" in any language: each row starts with the same words, and then a number.
static bool starts_with_participants(const Table *table)
{
    const char *first = table->count > 0 ? table->rows[0].cells[0].text : "";
    const size_t words = (size_t)(final_digits(first) - first);
    for (int i = 0; i < table->count; i++) {
        const char *text = table->rows[i].cells[0].text;
        if (strncmp(text, first, words) != 0 || final_digits(text) != text + words || !text[words])
            return false;
    }
    return words > 0;
}

static void find_system(GradebookFile *book, const char *column)
{
    const Table *table = &book->table;
    const bool has_students =
        table_column(table, "Student") >= 0 || table_column(table, "LastName") >= 0;
    if ((book->id = table_column(table, "Identifier")) >= 0) {
        book->system = MOODLE;
    } else if (table_column(table, "End-of-Line Indicator") >= 0 ||
               table_column(table, "OrgDefinedId") >= 0) {
        book->system = BRIGHTSPACE;
        book->id = table_column(table, "Username");
        book->id = book->id >= 0 ? book->id : table_column(table, "OrgDefinedId");
        if (book->id < 0)
            give_up("%s is from Brightspace, and has no Username or OrgDefinedId.", table->path);
    } else if (has_students && (book->id = table_column(table, "ID")) >= 0) {
        book->system = CANVAS;
    } else if (table_column(table, "Last downloaded from this course") >= 0) {
        give_up("%s is an export of Moodle's gradebook, which lacks the participants' numbers. "
                "Download the assignment's grading worksheet.",
                table->path);
    } else if ((book->id = table_column(table, "Username")) >= 0) {
        book->system = BLACKBOARD;
    } else if (column && starts_with_participants(table)) {
        book->system = MOODLE;
        book->id = 0;
    } else {
        give_up("%s has no header of a Moodle grading worksheet (Identifier), a Canvas gradebook "
                "(Student, ID), a Blackboard one (Username) or a Brightspace one (End-of-Line "
                "Indicator). For Moodle in another language, "
                "give COLUMN= the heading of its grades.",
                table->path);
    }
}

GradebookFile book_read(const char *path, const char *column)
{
    const char *const headings[] = {"Identifier",
                                    "ID",
                                    "Username",
                                    "OrgDefinedId",
                                    "End-of-Line Indicator",
                                    "Last downloaded from this course",
                                    column,
                                    NULL};
    GradebookFile book = {.table = table_read(path, headings)};
    find_system(&book, column);
    if (book.system != MOODLE)
        book.grade = choose_assignment(&book, column);
    switch (book.system) {
    case MOODLE: find_moodle_columns(&book, column); break;
    case CANVAS: book.maximum = text_format("%s", canvas_maximum(&book, book.grade)); break;
    case BLACKBOARD: book.maximum = blackboard_maximum(&book); break;
    case BRIGHTSPACE: book.maximum = brightspace_maximum(&book); break;
    }
    return book;
}

void book_free(GradebookFile *book)
{
    table_free(&book->table);
    free(book->maximum);
}

const char *book_system(const GradebookFile *book)
{
    switch (book->system) {
    case MOODLE: return "Moodle";
    case CANVAS: return "Canvas";
    case BLACKBOARD: return "Blackboard";
    case BRIGHTSPACE: return "Brightspace";
    }
    return "";
}

const char *book_id(const GradebookFile *book, const Row *row)
{
    const char *text = row->cells[book->id].text;
    return book->system == MOODLE ? final_digits(text)
                                  : text + (book->system == BRIGHTSPACE && *text == '#');
}

bool book_is_in_english(const GradebookFile *book)
{
    return book->system != MOODLE || table_column(&book->table, "Grade") >= 0;
}

char *book_name(const GradebookFile *book, const Row *row)
{
    char *name =
        text_format("%s", !book_is_in_english(book) && book->grade > 1 ? row->cells[1].text : "");
    for (size_t i = 0; i < LENGTH_OF(name_headings) && book_is_in_english(book); i++) {
        const int column = table_column(&book->table, name_headings[i]);
        if (column >= 0)
            text_append(&name, "%s%s", *name ? " " : "", row->cells[column].text);
    }
    return name;
}

char *book_student(const GradebookFile *book, const Row *row)
{
    char *name = book_name(book, row);
    text_append(&name, *name ? " (%s)" : "%s", row->cells[book->id].text);
    return name;
}

// Blackboard has one only in the download of a single column.
int book_comment_column(const GradebookFile *book)
{
    if (book->system == MOODLE)
        return table_column(&book->table, "Feedback comments");
    return book->system == BLACKBOARD ? table_column(&book->table, "Feedback to Learner") : -1;
}

bool book_is_locked(const GradebookFile *book, const Row *row)
{
    const int column = table_column(&book->table, "Grade can be changed");
    return column >= 0 && strcasecmp(row->cells[column].text, "No") == 0;
}

bool book_reads_back(const GradebookFile *book, int column)
{
    const Table *table = &book->table;
    if (column == book->id || column == book->grade)
        return true;
    if (!book_is_in_english(book))
        return column == table->header.count - 1; // where the feedback is, if there is any
    if (book->system == MOODLE)
        return strcasestr(heading_of(book, column), "feedback");
    for (size_t i = 0; i < LENGTH_OF(name_headings); i++)
        if (strcasecmp(heading_of(book, column), name_headings[i]) == 0)
            return false;
    return true;
}
