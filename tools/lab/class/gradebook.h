// Carries a class's marks into a copy of the file that its system takes grades from.
#pragma once

#include <stdbool.h>

typedef struct {
    const char *column; // may be NULL
    const char *roster; // of Canvas's groups; may be NULL
    bool scale;         // to the system's maximum, where that is not the lab's
    bool replace;       // grades that are there already
} Filling;

// The copy and the students' feedback go into the folder with the marks. Returns the exit status.
int fill_gradebook(const char *path, const char *folder, Filling filling);
