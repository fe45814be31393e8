// For the libraries that run inside the program: the way to the shared memory, and a lock. Each
// library has its own copy of both.
#pragma once

#include "shared.h"

// NULL unless triangle-check started this program.
Shared *link_open(void);
void ring_bell(void);
int link_open_file(const char *name, int flags); // beside the shared memory

// Holds the library's one (recursive) lock until the end of the enclosing block. Never sleep or
// wait for the GPU with it held: what would end the wait may have to come from another thread.
#define LOCKED() __attribute__((cleanup(unlock), unused)) const int held = lock()
int lock(void);
void unlock(const int *held);
