// One run of the program under one simulated driver: its process, its output and its window.
#pragma once

#include "../setup/harness.h"
#include "desktop.h"
#include "place.h"

#include <sys/types.h>

#define MESSAGE_SIZE 1800
#define MOST_OUTPUT (1 << 20)

// UNCHECKED: the program cannot run on this harness at all.
typedef enum { UNDECIDED, PASSED, FAILED, SKIPPED, UNCHECKED } Status;

// A further fault of the same run, which does not follow from an earlier one.
#define MAX_OTHER_CAUSES 4
typedef struct {
    Finding finding;
    Places places;
} OtherCause;

typedef struct {
    Status status;
    bool broke;           // it crashed, hung or never started: other cases would only say the same
    bool cannot_simulate; // it was skipped because this driver cannot be simulated to this program
    char message[MESSAGE_SIZE]; // for a failure, what follows "The program ..."
    char advice[MESSAGE_SIZE];  // the same; the first that was given
    bool has_finding;           // of the rules, that explains the failure
    Finding finding;            // that one, or else the command's own
    FindingKind cause;          // its kind, unless it only follows from an ignored error
    Places places;              // which it points to
    OtherCause others[MAX_OTHER_CAUSES];
    unsigned other_count;
    char driver_did[sizeof((Simulated){0}.trouble)];
    char failing_call[CALL_NAME_SIZE];
    bool ignored_came_up[MAX_IGNORED];
} Verdict;

// What the program does on the ordinary driver, for other cases to compare with.
typedef struct {
    atomic_bool known;
    bool works, idles;
    Verdict verdict;
    VkFormat format;
    Picture picture;
    unsigned call_count;
    char calls[MAX_CALLS][CALL_NAME_SIZE];
    char output[MOST_OUTPUT + 1];
} Baseline;

typedef struct Run {
    // Set before run_start.
    const Settings *settings;
    const char *display;
    Baseline *baseline;
    Driver driver;
    uint32_t kinds;                              // of finding, besides those of every case
    bool elsewhere;                              // start it in an empty folder
    char *const *arguments;                      // added to the program's own; may be NULL
    const Findings *excused;                     // those like one of these are no fault; or NULL
    const char *(*unfit)(const struct Run *run); // why this driver cannot be simulated to it, if so

    Verdict verdict;
    Finding subject;    // what the script's next expectations are about
    bool driver_failed; // the driver has failed, and validation loses track after a failed call
    bool lenient;       // a finding does not end the run
    bool hands_off;     // leave the window alone while waiting
    bool ended_unasked; // in the middle of the script, and with no finding to explain it
    bool timed_out;
    bool stuck_in_validation; // when time ran out
    bool starved;             // time ran out, on a machine too busy for that to mean anything
    bool awaits_answer;       // to a key, so that where it is when time runs out means nothing
    bool trouble_was_fatal;   // the failure comes of going on after the driver's error
    bool never_drew;          // though it answered its window until the time was up
    bool idles;               // it draws only when its picture changes

    Harness harness;
    const Simulated *simulated;
    const Seen *seen;
    Desktop desktop;
    pid_t pid;
    bool exited;
    int exit_status; // as from waitpid
    int signals, output_pipe;
    char *output;
    size_t output_length;

    const char *awaited;
    double started, deadline, next_survey;
    double last_frame, last_ping, last_pong;
    int extra_seconds; // that the driver itself may take
    unsigned frames_then, notifications_then;
} Run;

void run_start(Run *run);
void run_halt(Run *run); // kills the program, and keeps what is known of it
void run_stop(Run *run);

// Sleeps until there is news or a short while has passed, and takes the news in. False if none.
// The program stands still from each piece of news until the next call of this.
bool run_listen(Run *run);

// Whether any run in this process has stood still since this was last asked: after Ctrl-Z, or in a
// frozen container or virtual machine.
bool runs_were_paused(void);

bool in_course(const Run *run);

// The exit code, or -1 for a program that is running or died of a signal.
int exit_code(const Run *run);

// It exited, or called abort() as a failed assert and an uncaught exception do, or met an error
// with a message and a trap.
bool stopped_on_purpose(const Run *run);
