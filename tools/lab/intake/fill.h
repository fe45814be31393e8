// A student may send only the files that they changed.
#pragma once

#include "../code/sources.h"

// Adds those of the starter's files that the program needs and lacks, as a linker takes from a
// library. Returns their names, to be freed, or NULL if there were none. A header that is included
// by a name in another letter case gets that name too.
char *fill_from_starter(Sources *sources, const Sources *starter);
