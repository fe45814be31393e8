#pragma once

#include "../run/run.h"

// For a failure that has been located: adds what the shaders have to do with it, if anything.
void shaders_explain(Run *run);
