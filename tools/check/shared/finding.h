// What the rules find. A verdict goes by a finding's kind and gravity; its text is for the reader.
#pragma once

#include "stack.h"

#define MAX_FINDINGS 32
#define RULE_NAME_SIZE 128
#define FINDING_SIZE 900
#define SHOULD_SIZE 400
#define MAX_POINTERS 3

typedef enum {
    // Looked for in every case.
    FOUND_VALIDATION_ERROR,
    FOUND_VALIDATION_LEAK,
    FOUND_NOT_OFFERED,      // it asked for what the driver does not have
    FOUND_SWAPCHAIN_MISUSE, // of its lifetime, or of who holds an image
    FOUND_SYNC_MISUSE,
    FOUND_MEMORY_MISUSE, // of device memory
    FOUND_ENDLESS_WAIT,
    FOUND_ENDLESS_RETRY,
    FOUND_RESULT_IGNORED,
    FOUND_BAD_MEMORY, // these two need a program that was built with the sanitizers
    FOUND_UNDEFINED_BEHAVIOUR,

    // Looked for in a case of their own, so that one such fault does not fail them all.
    FOUND_SEMAPHORE_REUSE,
    FOUND_ACQUIRE_RACE,
    FOUND_WINDOW_GONE,
    FOUND_NOT_STORED,
    FOUND_UNUSED_ATTACHMENT,
    FOUND_NO_DESTINATION_ACCESS,
    FOUND_MEMORY_LEAK,
    FOUND_MISSING_BARRIER,
    FOUND_BUFFER_RACE,
    FOUND_PILE_UP,
    FOUND_ASSUMED, // it enabled what is optional and absent, which is no fault if it then does
                   // without

    // What the command finds, where no rule explains a failure.
    FOUND_WRONG_RESULT, // it did not do what the case expects
    FOUND_CRASH,
    FOUND_HANG,
    FOUND_STOP, // of its own accord
    FOUND_WRONG_PICTURE,
    FOUND_OPENGL_WINDOW,
} FindingKind;

const char *finding_kind_name(FindingKind kind); // as in --json and --ignore

#define KIND(kind) (UINT32_C(1) << (kind))
#define KINDS_OF_EVERY_CASE (KIND(FOUND_SEMAPHORE_REUSE) - 1)

typedef enum {
    BROKEN_RULE, // or a hang or a wrong picture: a failure for any program
    COURSE_RULE, // legal, but not what the course teaches
} Gravity;

typedef struct {
    FindingKind kind;
    Gravity gravity;
    char rule[RULE_NAME_SIZE]; // validation's name for it, if that is where it came from
    uint32_t frame;            // how many had been presented
    bool after_trouble;
    bool uninitialised;       // the call was given a value that had never been set
    bool writer_unknown;      // the first pointer is to a mapping, in place of the write through it
    char text[FINDING_SIZE];  // finishes the sentence "The program ..."
    char should[SHOULD_SIZE]; // what to try, where the case's own advice would mislead; or ""
    uint32_t pointer_count;
    Pointer pointers[MAX_POINTERS]; // the one to look at first comes first
} Finding;

// Does nothing if the stack is NULL or empty, or there is no room. `role` and `field` may be NULL.
void finding_point(Finding *finding, const Stack *stack, const char *role, const char *field);

// What is legal, and so no finding, but may explain a failure that comes later.
typedef enum {
    SHORT_LAYERS, // a list that was fetched with too small a count
    SHORT_INSTANCE_EXTENSIONS,
    SHORT_GPUS,
    SHORT_DEVICE_EXTENSIONS,
    SHORT_FAMILIES,
    SHORT_FORMATS,
    SHORT_MODES,
    SHORT_IMAGES,
    OLD_EXTENT, // of the latest swapchain
    TOPIC_COUNT,
} Topic;

typedef struct {
    Finding finding;   // with no text if there is no such suspicion
    uint32_t explains; // any failure of these kinds
    char call[CALL_NAME_SIZE],
        field[FIELD_SIZE]; // and one that points to the field, or else the call
    bool is_futile;        // no program can mean it
} Suspicion;

// Objects pile up if their number rises for so many frames, with no longer pause than this.
#define PILE_FRAMES 1100
#define PILE_PAUSE 32

// In the order in which they happened; the first of each kind and rule.
typedef struct {
    atomic_uint count;
    Finding list[MAX_FINDINGS];
} Findings;
