// Tests the machine: a known-good program must work on it, and the rules that it breaks on purpose
// must be heard of.
#pragma once

#include "settings.h"

// Gives up, naming the cause, if not. It kills every child of this process, as a run does.
void self_test(const Settings *settings, const char *display);
