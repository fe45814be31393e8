// Which edition of the lessons a student's sources were written for.
#pragma once

#include "../definition/lab_editions.h"

typedef struct {
    const LabEdition *edition;
    bool is_mixed; // they have much of another edition too
} Recognised;

// `recorded` is the edition that their workspace.txt gives, or NULL. It stands unless the sources
// are plainly of another.
Recognised recognise_edition(LabEditions *editions, const Sources *sources,
                             const LabEdition *recorded);
