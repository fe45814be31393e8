// Why a picture is blank or wrong, from the state that the driver received.
#pragma once

#include "../run/run.h"

// Adds to the verdict of a run that has been halted over its picture.
void picture_explain(Run *run);
