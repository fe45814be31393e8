// What the validation layer wrote during a run.
#pragma once

#include "rig.h"

// The first error and the first leak, each in one line, or NULL.
typedef struct {
    char *error, *leak;
} Findings;

Findings findings_read(const Rig *rig);
void findings_free(const Findings *findings);

// All of it, to be freed; "" if there is none.
char *findings_text(const Rig *rig);
