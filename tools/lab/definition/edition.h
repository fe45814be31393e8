// The editions of the lessons, numbered from 1. Each but today's is an archive in EDITIONS_FOLDER.
#pragma once

#include <stdbool.h>

#define TODAYS_EDITION 3
#define EDITIONS_FOLDER "tools/lab/editions/"

typedef struct {
    int last_format; // of its workspaces, which begin after those of the edition before

    // It has no task sheets or chapters, so no workspace is made from it, and its labs' TODOs are
    // not marked one by one.
    bool is_marked_whole;

    // Functions that today's edition writes in another way, to do the same. A student's can stay.
    const char *same_contract;
} Edition;

const Edition *edition_facts(int edition);
int edition_of_format(int format);
int edition_of_course(const char *course); // today's, unless it is a copy that marks another

// A folder with that edition, to use as a course until this process ends. NULL if it is not
// carried.
const char *edition_open(const char *course, int edition);
