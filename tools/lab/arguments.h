// triangle-lab's command line.
#pragma once

// A flag that was not given is NULL, and one that takes no value is "".
typedef struct {
    const char *target; // the folder, file or lab that the command is about
    const char *course; // absolute
    const char *lab, *json, *require_score, *out, *then, *timeout, *jobs, *deadline;
    const char *column, *roster, *scale, *replace, *key, *without_reference;
} Arguments;

extern const char usage[];

// These give up with the reason.
Arguments arguments_parse(int argc, char **argv);
const char *required(const char *flag);
