// Whether two spellings are of one name: in a download's file names, and in a gradebook.
#pragma once

#include <stdbool.h>

// Its letters and digits in small letters, which is what every system's file names keep. To be
// freed.
char *name_key(const char *name);

// How many words of `part` there are, if all are in `whole`; else 0. One with an accent counts
// for nothing if it is missing, since encodings spell those differently.
int name_words_within(const char *part, const char *whole);
