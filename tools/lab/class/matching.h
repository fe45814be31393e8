// Whose score goes into which row of a gradebook.
#pragma once

#include "gradebook_file.h"
#include "scores.h"

// The score of each row, or NULL; the list is to be freed. A score that may be someone else's gets
// its `doubt`. `roster` is the file of a Canvas group set's members, or NULL.
Score **match_rows(const GradebookFile *book, const Scores *scores, const char *roster);
