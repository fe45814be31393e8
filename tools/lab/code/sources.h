// A program's C and GLSL, in memory.
#pragma once

typedef struct {
    char *name; // such as src/main.c or shaders/triangle.vert
    char *text; // as from text_decode
} Source;

// All zeros is an empty one. The list is kept in the order of the names.
typedef struct {
    Source *list;
    int count;
} Sources;

// Copies both, in place of any file of that name.
void sources_set(Sources *sources, const char *name, const char *text);
const char *sources_text(const Sources *sources, const char *name); // NULL if it is not there
void sources_free(Sources *sources);

// Of a folder of the course's own, whose src/ and shaders/ hold no folders. Empty if there is none.
Sources sources_read(const char *folder);

// In place of whatever the folder's src/ and shaders/ hold.
void sources_write(const Sources *sources, const char *folder);
