// The course's own code for a lab, to put beside a student's.
#pragma once

#include "../code/sources.h"
#include "lab.h"

typedef struct {
    Sources starter;
    Sources reference; // empty in a hand-out, and for a challenge
    Sources earlier;   // the stage before; empty then too
} Kit;

Kit kit_load(const char *course, const Lab *lab); // gives up with the reason

// Adds it to the files of a copy of the course, where kit_load will find it.
void kit_store(const Kit *kit, Sources *copy);
