// Where things are in the file that Moodle, Canvas, Blackboard or Brightspace gives out for grades.
#pragma once

#include "csv.h"

typedef struct {
    Table table;
    enum { MOODLE, CANVAS, BLACKBOARD, BRIGHTSPACE } system;
    int id, grade; // columns
    char *maximum; // as the file writes it; "" if it does not say
} GradebookFile;

// `column` is the grade column's heading, name or number, or NULL if there should be only one.
// Gives up with the reason.
GradebookFile book_read(const char *path, const char *column);
void book_free(GradebookFile *book);

const char *book_system(const GradebookFile *book);
const char *book_id(const GradebookFile *book, const Row *row); // "" if the row is no student's
char *book_student(const GradebookFile *book, const Row *row);  // for a report; to be freed
char *book_name(const GradebookFile *book, const Row *row);     // "" if it has none; to be freed
bool book_is_in_english(const GradebookFile *book);
int book_comment_column(const GradebookFile *book); // -1 if there is none
bool book_is_locked(const GradebookFile *book, const Row *row);

// False only for a column of names or of students' own text, which an upload passes over.
bool book_reads_back(const GradebookFile *book, int column);
