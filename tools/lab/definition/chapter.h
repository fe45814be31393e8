// The chapters that a workspace carries: those that its task sheet names.
#pragma once

#include "../code/sources.h"

// Adds each as docs/NN_name.md, with its pictures beside it. A link to what `files` lacks becomes
// plain text.
void chapters_add(Sources *files, const char *course, const char *sheet);
