// A lab's definition, from labs/ID.lab or an instructor's own file. See docs/teaching/own_labs.md.
#pragma once

#include <stdbool.h>

#define MAX_ITEMS 16
#define MAX_PER_ITEM 8
#define MAX_TASKS 16
#define MAX_TRAPS 16
#define WORKSPACE_FORMAT 2
#define CHALLENGES "challenges/" // the start of a challenge's id

// A TODO: the function to write or, if there is a `word`, only the line of it that has that word.
typedef struct {
    char *file, *function, *word;
    int share; // of the lab's points that it can cost, in proportion to the other tasks' shares
    char *instructions;
    int line;
} Task;

// Something that earns points: all of its cases must pass.
typedef struct {
    char *title;
    int points;
    char *cases;                // separated by spaces
    int first_todo, todo_count; // TODOs are numbered from 1 through the whole lab
    Task tasks[MAX_PER_ITEM];
    char *hints[MAX_PER_ITEM];
    int hint_count;
    int line, cases_line;
} Item;

// A common mistake that fails other items than its own, known by a pattern for the finding's
// kind, rule or field, or for "KIND:FUNCTION".
typedef struct {
    char *sign, *advice;
} Trap;

typedef struct {
    char *id;  // for an instructor's own, that of the course's lab that it derives from
    char *own; // the name of the instructor's file, or NULL
    char *title;
    char *text; // the whole definition
    char *hunt, *symptom, *revises;
    char *challenge; // its name, if it is one
    int stage;
    char *arguments; // for the student's program, separated by spaces
    Item items[MAX_ITEMS];
    int item_count;
    int points;
    Trap traps[MAX_TRAPS];
    int trap_count;
    struct {
        int stage, hunt, challenge, arguments, symptom, revises;
    } lines; // in its file; 0 for what is not there
} Lab;

// The first that lists it, or -1.
int lab_item_of_case(const Lab *lab, const char *name);

// The first value of that key in the folder's workspace.txt, or NULL. To be freed.
char *workspace_field(const char *folder, const char *key);

// Why a workspace with that "own:" field, which may be NULL, cannot go by this lab; or NULL.
char *lab_mismatch(const Lab *lab, const char *own);

// These give up with the reason.

// The definition for a workspace of that format.
// An id that ends in .lab is the path of an instructor's own file.
Lab lab_load(const char *course, const char *id, int format);

// 0 if the folder has no workspace.txt.
int format_of_workspace(const char *folder);

// Returns a "lab:" field that a student sent, unless lab_load would take it for a path.
char *lab_id_checked(char *id);
