// A class's marks as they now stand in its folder, where the instructor may have edited them.
#pragma once

#include <stdbool.h>

typedef struct {
    // From marks.csv and files.csv; "" if they do not say.
    char *submission, *name, *reason, *log;
    char *id;      // that the student's system uses
    char *file;    // in the download, whose name gave the id; NULL if the id was typed
    char *comment; // the instructor's
    bool given, is_by_hand;
    double points;

    // For whoever matches them with a gradebook's rows.
    bool has_row, is_of_group;
    char *doubt; // why it is not certain whose it is, or NULL
} Score;

typedef struct {
    Score *list; // in the order of their ids
    int count;
    double maximum;
} Scores;

Scores scores_read(const char *folder);                   // gives up with the file and the line
Score *scores_find(const Scores *scores, const char *id); // NULL if nobody has that id
void scores_free(Scores *scores);
