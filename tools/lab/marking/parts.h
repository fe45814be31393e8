// A student's program, divided into the parts for which the reference can stand in: each task, the
// rest of this lab's code, and the code of earlier labs.
#pragma once

#include "../code/outline.h"
#include "../definition/kit.h"

#include <stdint.h>

#define MAX_PARTS 32

typedef uint32_t PartSet; // a bit for each
#define PART(index) ((PartSet)1 << (index))

enum { EARLIER_PART, GIVEN_PART, FIRST_TASK_PART };

typedef struct {
    char label[100];
    int cap;     // the most that it can cost
    int untried; // of that, for tasks that are one with it and of which there is no trace
    int item;    // that lists it, or -1
    const Task *task;
} Part;

// Owners of a piece, other than parts.
#define ALWAYS_KEPT (-1)
#define KEPT_IF_USED (-2) // a helper of the student's own goes with the code that uses it

typedef struct {
    const Sources *sources;
    Outline student, reference;
    Part list[MAX_PARTS];
    int count;
    int leader[MAX_PARTS];             // parts that cannot be told apart count as one of them
    int owner[MAX_PIECES];             // of each of the student's pieces
    const Piece *original[MAX_PIECES]; // in the reference, or NULL
    PartSet written, unwritten;        // any other is the same as the reference's
    PartSet empty; // written tasks that call and assign nothing, or lack all of their Vulkan
    bool rest_is_reference; // with every part replaced, nothing of the student's is left
} Parts;

// NULL if the program does not keep enough of the starter's functions.
Parts *parts_find(const Lab *lab, const Kit *kit, const Sources *sources);
void parts_free(Parts *parts);

// What a fault in that part costs at most.
int parts_cap(const Parts *parts, int part, int total);

// Sets `used` for all that is of the student's own and is used, through any others, by what is set.
void parts_spread_use(const Parts *parts, bool *used);

// The part that holds that line, if one does. For a helper, those that use it.
PartSet parts_at(const Parts *parts, const char *file, unsigned line);
