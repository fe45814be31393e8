// Whether two spellings are of one name: in a download's file names, and in a gradebook.
#pragma once

#include <stdbool.h>

// Its letters and digits in small letters, which is what every system's file names keep. To be
// freed.
char *name_key(const char *name);

// They have one key, or one has two words or more that are all in the other.
bool names_agree(const char *one, const char *other);
