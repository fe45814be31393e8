// Finds the programs among what a student sent, and the one that is meant.
#pragma once

#include "../definition/lab.h"
#include "select_files.h"

Intake projects_choose(const SentFiles *sent_files, const Lab *lab, const Sources *starter);

// Why that workspace.txt cannot be read by this course, or NULL. To be freed.
char *record_problem(const Sent *record);
