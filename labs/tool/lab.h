// A lab's definition, as read from labs/ID.lab. docs/repository.md describes the format.
#pragma once

#include <stdbool.h>

#define MAX_ITEMS 16
#define MAX_PER_ITEM 8
#define MAX_TRAPS 16
#define WORKSPACE_FORMAT 2

// A TODO: the function to write or, if there is a `word`, only the line of it that has that word.
typedef struct {
    char *file, *function, *word;
    int share; // of the lab's points that it can cost, in proportion to the other tasks' shares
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
} Item;

// A common mistake that fails other items than its own, known by a pattern for the finding's
// kind, rule or field, or for "KIND:FUNCTION".
typedef struct {
    char *sign, *advice;
} Trap;

typedef struct {
    char *id, *title;
    char *text; // the whole definition
    int stage;
    char *arguments; // for the student's program, separated by spaces
    Item items[MAX_ITEMS];
    int item_count;
    int points;
    Trap traps[MAX_TRAPS];
    int trap_count;
} Lab;

// The first value of that key in the folder's workspace.txt, or NULL. To be freed.
char *workspace_field(const char *folder, const char *key);

// These give up with the reason.

// The TODOs and hints are those for a workspace of that format. The marks are the same in each.
Lab lab_load(const char *course, const char *id, int format);

// 0 if the folder has no workspace.txt.
int format_of_workspace(const char *folder);
char *lab_of_workspace(const char *folder);
