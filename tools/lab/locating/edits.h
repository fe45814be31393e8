// Small edits that might mend a student's code, each with the lines that it would blame.
#pragma once

#include "compare.h"
#include "diagnosis.h"

#define MAX_CHANGES 6
#define MAX_BLAMED 3

typedef struct {
    Range words; // which may be empty, to put the text before the first
    char *text;
} Change;

typedef struct {
    int word;
    char role[sizeof((Place){0}.role)];
} Blame;

typedef struct {
    Change changes[MAX_CHANGES]; // which do not overlap
    Blame blamed[MAX_BLAMED];
    int change_count, blame_count;
    int size;          // in words that it adds and removes
    bool is_done;      // tried, or ruled out
    double score;      // a higher one is tried sooner
    bool is_guess;     // it may pass one case by chance, so it has to pass them all
    bool is_vague;     // it blames several lines, of which only one may be at fault
    bool uses_unread;  // it uses a value that the student worked out and never read
    bool is_reference; // it makes the code the reference's, but for names, so it needs no trial
} Edit;

typedef struct {
    const Code *student, *reference; // the second has the names of the first
    Edit *list;
    int count;
} Edits;

// These add to the list.
void edits_to_values(Edits *edits);     // value_edits.c: the reference's value for a role
void edits_to_statements(Edits *edits); // statement_edits.c: its statements, and their order
void edits_by_mutation(Edits *edits);   // mutations.c: beginners' slips, undone

// ranking.c: scores them by what the diagnosis and the compiler say of that file.
void edits_rank(Edits *edits, const Diagnosis *diagnosis, const char *warnings, const char *file);
bool is_warned_of(const char *warnings, const char *file, unsigned line);
Edit *edits_best(const Edits *edits);            // that is still to be tried, or NULL
void edits_note_tried(Edits *edits, Edit *edit); // those like it become less likely

// Leaves only edits of just one of its lines, and edits of related lines that are much smaller or
// use an unread value. Returns whether any is left.
bool edits_keep_narrower(Edits *edits, const Edit *found);

// The pointer is good until the next is added.
Edit *edit_new(Edits *edits, double score, bool is_guess);
void edit_change(Edit *edit, Range words, const char *format, ...) PRINTF(3);
void edit_blame(Edit *edit, int word, const char *format, ...) PRINTF(3);

// A change that blames the words in which the text differs from the student's.
void edit_replace(const Edits *edits, Edit *edit, Range words, const char *text);

// One edit for all of that stretch of the reference, and one for each difference within it.
void edits_toward(Edits *edits, Range own, Range wanted, double score, bool is_guess);

// The reference's words, with its value in place of a variable that the student lacks. NULL if
// there is none. To be freed.
char *reference_text(const Edits *edits, Range wanted);

char *edit_apply(const Edit *edit, const Code *student); // the whole file's text; to be freed
void edit_free(Edit *edit);
void edits_free(Edits *edits);
