// What the rules saw that is no fault in itself, but may be why the run then failed.
#pragma once

#include "run.h"

// The one that explains the run's failure, or NULL.
const Suspicion *suspicion_behind(const Run *run);

// Puts that first in the verdict, and what came of it second.
void suspicions_explain(Run *run);

// Advises on one that can do no good, even where nothing has come of it.
void suspicions_advise(Run *run);
