// For the libraries that run inside the program: the way to the shared memory, and a lock. Each
// library has its own copy of both.
#pragma once

#include "shared.h"

// NULL unless triangle-check started this program.
Shared *link_open(void);
void notify_command(void); // but for --as, this returns once the command has looked
int link_open_file(const char *name, int flags); // beside the shared memory

// dlsym for a function, as ISO C has no cast from what that returns. NULL if there is none.
#define FOUND_IN(library, name) ((__typeof__(name) *)function_in(library, #name))
PFN_vkVoidFunction function_in(void *library, const char *name);

// Holds the library's one (recursive) lock until the end of the enclosing block. Never sleep or
// wait for the GPU with it held: what would end the wait may have to come from another thread.
#define LOCKED() __attribute__((cleanup(unlock), unused)) const int held = lock()
int lock(void);
void unlock(const int *held);
