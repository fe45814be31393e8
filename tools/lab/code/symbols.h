// The names in a C file, read without compiling it: enough to tell which file it is a version of.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Names, by their digests.
typedef struct {
    uint64_t *list;
    size_t count;
} Words;

typedef struct {
    Words functions; // all that it defines
    Words exported;  // those that are not static
    Words certain;   // those of the exported that are under no #if
    Words mentioned; // every name in its code
    char *includes;  // the last part of each #include "name", with a slash on both sides
} Symbols;

Symbols symbols_read(const char *text);
void symbols_free(Symbols *symbols);

bool words_have(const Words *words, uint64_t word);
bool words_have_name(const Words *words, const char *name);
size_t words_shared(const Words *a, const Words *b);
