// Finds the programs among what a student sent, and the one that is meant.
#pragma once

#include "gather.h"
#include "submission.h"

Intake projects_choose(const Parcel *parcel, const Lab *lab, const Sources *starter);

// Why that workspace.txt cannot be read by this course, or NULL. To be freed.
char *record_problem(const Sent *record);
