// What goes back to a student with their grade: a file, and a line for the gradebook.
#pragma once

#include "../code/sources.h"
#include "gradebook_file.h"
#include "scores.h"

// Adds that student's file, under the name by which their system takes it back.
void feedback_add(Sources *files, const GradebookFile *book, const Row *row, const Score *score,
                  const Scores *scores, const char *out);

// As HTML in ASCII, with no quote; "" if there is nothing to say. To be freed.
char *feedback_comment(const Score *score);
