// One lab, as each edition of the lessons has it. These give up with the reason.
#pragma once

#include "edition.h"
#include "kit.h"

typedef struct {
    int number;
    const char *course; // the edition's folder
    Lab lab;
    Kit kit;

    // If not, an instructor's file names what this edition lacks. `lab` and `kit` are then the
    // course's own, and serve only to recognise such work.
    bool fits;
} LabEdition;

typedef struct {
    const char *course;
    const char *own_path;    // of an instructor's file, or NULL
    const LabEdition *usual; // the newest that fits; in a copy of the course, its own
    LabEdition loaded[TODAYS_EDITION];
} LabEditions;

// From a lab's id, or the path of an instructor's file. It lasts until this process ends.
LabEditions *lab_editions_of_id(const char *course, const char *id);
LabEditions *lab_editions_named(const char *course, const char *id_or_file);

// Loads it when it is first asked for. NULL if the edition lacks the lab, or is not carried.
const LabEdition *lab_edition(LabEditions *editions, int number);
