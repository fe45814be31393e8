// Finds the folder that holds a class, inside the folders and archives that enclose it.
#pragma once

#include "entry.h"

typedef struct {
    char *folder;
    char *prefix; // its path within the download: "" or with a last "/"
    Entry *entries;
    int count;
} ClassFolder;

// What lies beside an enclosing folder is among the entries, as nobody's. Gives up with the reason.
ClassFolder class_folder_open(const char *path, const char *scratch, const char *out);
