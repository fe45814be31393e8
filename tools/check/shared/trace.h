// For the libraries that run inside the program: reading the stack, and whose code is on it.
#pragma once

#include "stack.h"

#define TRACE_DEPTH 80

typedef enum {
    OWNER_PROGRAM,
    OWNER_CHECKER,
    OWNER_VULKAN, // the loader and lavapipe
    OWNER_VALIDATION,
    OWNER_GLFW,
    OWNER_TOOLKIT, // another library that makes a window on any system
    OWNER_LIBC,
    OWNER_SANITIZER,
    OWNER_SYSTEM, // any other library of the machine's
} Owner;

typedef struct {
    const char *address;
    Owner owner;
    const char *module;
    uintptr_t bias;
} TraceFrame;

typedef struct {
    int depth;
    TraceFrame frames[TRACE_DEPTH]; // the innermost first
} Trace;

// From the caller outwards.
void trace_here(Trace *trace);

// From the instruction that the signal interrupted. Only its handler may call this.
void trace_signal(Trace *trace);

// Of addresses that a sanitizer has kept, which lie within their calls.
void trace_from(Trace *trace, void *const *addresses, size_t count);

// For a trace that begins in a sanitizer, which clang links into the program.
void trace_mark_sanitizer(Trace *trace);

void trace_drop(Trace *trace, int count);      // that many of the innermost frames
int trace_past_runtime(const Trace *trace);    // the first frame outside libc and the sanitizers
bool trace_has(const Trace *trace, Owner who); // anywhere
const char *trace_function(const Trace *trace, int frame); // "" unless its library exports it

// `call` is the name of the Vulkan call that is under way, or NULL to look it up.
Stack stack_of(const Trace *trace, const char *call);
Stack stack_here(const char *call);
