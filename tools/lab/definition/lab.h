// A lab's definition, from labs/ID.lab or an instructor's own file. See docs/teaching/own_labs.md.
#pragma once

#include <stdbool.h>

#define MAX_ITEMS 16
#define MAX_PER_ITEM 8
#define MAX_TASKS 16
#define MAX_TRAPS 16
#define MAX_BROKEN 5 // a challenge that breaks so many things in its stage has no points left

// A lab's id is its path under labs/, without ".lab". These begin a hunt's and a challenge's.
#define HUNTS "hunts/"
#define CHALLENGES "challenges/"

// A TODO: the function to write or, if there is a `word`, only the line of it that has that word.
typedef struct {
    char *file, *function, *word;
    int number; // from 1 through the whole lab: first those in C, then those in shaders
    int item;   // that lists it
    int share;  // of the lab's points that it can cost, in proportion to the other tasks' shares
    char *instructions;
    char *stand_in; // code that keeps the program running until the task is written, or NULL
    char *hints[MAX_PER_ITEM]; // its own, in place of its item's
    int hint_count;
    int line;
} Task;

// Something that earns points: all of its cases must pass.
typedef struct {
    char *title;
    int points;
    char *cases; // separated by spaces
    Task tasks[MAX_PER_ITEM];
    int todo_count;
    char *hints[MAX_PER_ITEM];
    int hint_count;
    bool has_tasks_hints; // its file gives it none, so they are made from its tasks'
    int line, cases_line;
} Item;

// A common mistake that fails other items than its own, known by a pattern for the finding's
// kind, rule or field, or for "KIND:FUNCTION".
typedef struct {
    char *sign, *advice;
} Trap;

typedef struct {
    char *id;    // for an instructor's own, that of the course's lab that it derives from
    char *own;   // the name of the instructor's file, or NULL
    char *sheet; // the instructor's own, or NULL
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

int lab_task_count(const Lab *lab);
const Task *lab_task(const Lab *lab, int number); // from 1; NULL past the last
char *lab_task_list(const Lab *lab); // a line "FILE FUNCTION [WORD]" for each; to be freed
bool lab_is_hunt(const Lab *lab);

void lab_number_tasks(Lab *lab);
bool lab_has_shader_task(const Lab *lab);
void lab_drop_shader_tasks(Lab *lab); // for work whose shaders came written

// Makes its hints from its tasks', each of which must have some. The first joins their nudges, and
// the last joins their last hints.
void item_take_tasks_hints(Item *item);

bool task_is_in_shader(const Task *task);
char *task_path(const Task *task); // such as src/main.c or shaders/triangle.vert; to be freed
