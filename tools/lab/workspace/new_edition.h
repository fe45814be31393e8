// The first step of a move between editions of the lessons: the student's src/ is carried into the
// other edition, at the stage that it is at. The usual merge goes on from there.
#pragma once

#include "move.h"

typedef struct {
    const char *from, *to;     // the editions' folders
    const char *same_contract; // as in an Edition
    int stage;
} EditionChange;

// Changes src/ in the move's `yours` and `base`, and in their results.
void new_edition_enter(Move *move, const EditionChange *change);

// Once the result is complete, and `yours` and `base` are the workspace's again.
void new_edition_report(Move *move);
