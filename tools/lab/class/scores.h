// A class's marks as they now stand in its folder, where the instructor may have edited them.
#pragma once

#include <stdbool.h>

typedef struct {
    char *submission;
    char *id; // that the student's system uses; "" if it is not known
    bool given;
    double points;
    bool has_row; // in the gradebook; for its reader to set
} Score;

typedef struct {
    Score *list; // in the order of their ids
    int count;
    double maximum;
} Scores;

Scores scores_read(const char *folder);                   // gives up with the file and the line
Score *scores_find(const Scores *scores, const char *id); // NULL if nobody has that id
void scores_free(Scores *scores);
