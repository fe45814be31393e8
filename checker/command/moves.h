// The steps from which the cases' scripts are made.
#pragma once

#include "picture.h"
#include "verdict.h"

// Whether the program is expected to have come as far as this stage.
bool reaches(const Run *run, int stage);

// Until it is drawing or, before stage 06, answering events.
void await_ready(Run *run);
void await_frames(Run *run, unsigned count);

// Until the driver's trouble has begun.
void await_trouble(Run *run);

// Until the program stops drawing and leaves the CPU alone.
void await_rest(Run *run);

void resize_and_await(Run *run, VkExtent2D size);
void await_size(Run *run, VkExtent2D size);

Shape latest_shape(const Run *run);

// Fails if the stage should show a triangle and the latest frame does not.
void expect_triangle(Run *run);

// The program must exit 0, and break no rule on the way.
void expect_clean_exit(Run *run, const char *what);
void close_window(Run *run);

// The program must give up with an error and a message. In the course that is exit status 1, and
// the message has one of the `words`, which '|' separates.
void expect_refusal(Run *run, const char *words);
bool output_has(const Run *run, const char *words);
