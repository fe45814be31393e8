// A line of a program's source, as triangle-check reports it and triangle-lab reads it back.
#pragma once

#include "files.h"
#include "json.h"

#define MAX_PLACES 4

typedef struct {
    char file[240];
    unsigned line;
    char function[100];
} Position;

// All of its text is valid UTF-8.
typedef struct {
    Position at, caller; // the caller's line is 0 if there is none in the program
    char text[200];      // of the line; "" if the file cannot be read, or is newer than the program
    char role[120];      // "" for where the failure happened
} Place;

typedef struct {
    unsigned count;
    Place list[MAX_PLACES]; // the one to look at first comes first
    char why_none[400];
    Position
        gave_up; // where the program stopped by a decision of its own, which is seldom the fault
} Places;

// It takes the place of any other on its line, and the last may have to make room.
void places_put_first(Places *places, Place place);
void places_put_last(Places *places, Place place); // if its line is new, and there is room

// As lines with a label of that width, for a terminal. To be freed.
char *places_format(const Places *places, int indent, int label_width);

void places_to_json(const Places *places, cJSON *parent);
Places places_from_json(const cJSON *parent);
