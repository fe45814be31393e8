// Where a program that hangs is.
#pragma once

#include "run.h"

// Looks at the running program a few times. The finding's text is a remark, or "".
Finding hang_examine(Run *run);
