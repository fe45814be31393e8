// What a course's folder holds. It is the whole course, or the copy that marks one lab.
#pragma once

#include "../code/sources.h"
#include "lab.h"

#define COPY_KIT "labs/kit"                  // in such a copy, in place of the stages
#define COPY_EDITION COPY_KIT "/edition.txt" // which edition of the lessons that is from
#define COPY_EDITIONS COPY_KIT "/editions/"  // the lab in others, each as a packed copy
#define COPY_OWN_NAME "labs/own.txt"         // the name of the instructor's file that it marks by
#define COPY_REST "rest/"                    // in a workspace's: what else it takes to make any lab
#define COPY_PACKED "packed.tar.gz"          // all of a workspace's

// These give up with the reason. Returned strings are the caller's to free.

// The absolute path of a folder that has that course's files. A packed one is unpacked first.
char *course_open(const char *folder);

// Whether it can make every lab. A workspace's copy that can is made ready to, and marks no more.
bool course_open_every_lab(const char *course);

bool course_has_lab(const char *course, const char *id);
Lab course_lab(const char *course, const char *id);

// The ids in labs/, labs/hunts/ or labs/challenges/, each after a space. `kind` is "" or such a
// folder, as in CHALLENGES.
char *course_lab_ids(const char *course, const char *kind);

char *course_script(const char *course, const char *name); // the path of one that marking runs

Sources course_stage(const char *course, int stage);  // its src/ and GLSL
Sources course_export(const char *course, int stage); // as "make export" gives it
char *course_text(const char *course, const char *name);
