// Proves the rig: a known-good program must work on it, and the rules that it breaks on purpose
// must be heard of.
#pragma once

#include "settings.h"

// Gives up, naming the cause, if not. It kills every child of this process, as a run does.
void prove_rig(const Settings *settings, const char *display);
