// Writes a zip, through libarchive.
#pragma once

#include "../code/sources.h"

// There must be no such file yet. Gives up, and leaves none, if it cannot be written.
void zip_write(const char *path, const Sources *files);
