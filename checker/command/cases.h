// The table of cases.
#pragma once

#include "scripts.h"

typedef enum {
    ANY_PROGRAM,
    COURSE_ONLY, // it asks for something that another program need not do
    COURSE_STEP, // the same, and it is worth running even when `plain` broke
} Audience;

typedef struct {
    const char *name;
    int from, until; // stages; an `until` of 0 means the last
    Audience audience;
    Script *script;
    Driver driver;
    const char *where;  // in real life
    const char *does;   // what the driver does
    const char *should; // what the program should do
} Case;

extern const Case cases[]; // `plain` is the first
extern const int case_count;

// Gives up if there is none.
const Case *case_named(const char *name);
bool case_applies(const Case *which, int stage);

// Runs it, and writes its log to `log` if it fails or every log is wanted.
Verdict case_play(const Case *which, const Settings *settings, const char *display,
                  const char *log);
