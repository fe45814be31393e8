// The cases. Each stands with its script in the file of the chapter that teaches it.
#pragma once

#include "../run/error_exits.h"
#include "common.h"

typedef enum {
    ANY_PROGRAM,
    COURSE_ONLY, // it asks for something that another program need not do
    COURSE_STEP, // the same, and it is worth running even when `plain` broke
} Audience;

// What a program must be for this driver to be one that it could really meet.
typedef enum {
    ANY_WINDOW,
    PORTABLE_WINDOW, // it simulates another window system, so the surface must come from a library
    GLFW_WINDOW,     // it changes what GLFW says too, so that must be a shared library
} Needs;

// What is forgiven in a program outside the course.
typedef enum {
    NOTHING,
    REFUSAL,  // the driver lacks something. Saying so instead of drawing earns only advice.
    STOPPING, // the driver fails. Stopping is right, if it names the `cause`.
    ANYTHING, // the driver breaks today's specification, so any failure is only advice
} Excuse;

// How soon a program's users will meet a case, which orders the causes outside the course.
typedef enum {
    ON_SOME_MACHINES,
    EVERY_DAY, // on common machines, in ordinary use
    SELDOM,    // when something has broken, or on a driver that hardly anyone has
} Met;

typedef struct {
    const char *name;
    int from, until; // stages; an `until` of 0 means the last
    int again;       // from this stage on it runs once more; 0 for never
    Audience audience;
    const char *challenge;  // the one that it belongs to, at stage `from`; it runs for no other
    const char *instead_of; // the stage's cases that this challenge contradicts, between spaces
    Needs needs;
    Excuse excuse;
    Met met;
    uint32_t kinds;      // of finding that only this case looks for
    Driver driver;       // to simulate
    bool elsewhere;      // the program is started in an empty folder
    bool explained_last; // it does a bit of everything, so another case explains a cause better
    const char *cause;   // the ways of naming it, with '|' between, where the excuse is STOPPING
    void (*script)(Run *run); // works the window and judges
    char *const *arguments;   // added to the program's own
    const char *default_call; // that fails under --as NAME, if --as NAME:CALL may name another
    const char *where;        // in real life
    const char *does;         // what the driver does
    const char *should;       // what the program should do
} Case;

#define EVERYWHERE "On every machine."
#define ORDINARY "It is an ordinary driver."

// Each ends with a row that has no name.
extern const Case window_cases[], instance_cases[], device_cases[], swapchain_cases[],
    render_pass_cases[], main_loop_cases[], triangle_cases[], resize_cases[], transform_cases[],
    dynamic_rendering_cases[], vertex_buffer_cases[], live_shader_cases[];
extern const Case challenge_03_cases[], challenge_04_cases[], challenge_05_cases[],
    challenge_06_cases[], challenge_07_cases[], challenge_08_cases[], challenge_09_cases[],
    challenge_10_cases[], challenge_11_cases[], challenge_12_cases[];

// 02_instance.c: fails each call that the stage adds, in a run of its own.
void script_every_result(Run *run);
void fail_one_call(Run *run, const char *call);

// The same for each time that it makes one of these calls in setting up. NULL ends them.
void fail_each_call(Run *run, const char *const *calls);

// 10_dynamic_rendering.c: the timeline alone paces the frames, and keeps two in flight.
void script_timeline(Run *run);

// catalogue.c: all of them in order. `plain` is the first.
int case_count(void);
const Case *case_at(int index);
void cases_order_for(const Settings *settings); // before case_in_turn is asked
int case_in_turn(int turn);       // the index of the case whose turn it is to explain a cause
int case_named(const char *name); // gives up if there is none
bool case_applies(const Case *which, const Settings *settings);

// --challenge gives the stage, and --stage with one of a challenge's cases gives that challenge.
void settle_challenge(Settings *settings);
