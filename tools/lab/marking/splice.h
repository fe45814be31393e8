// A student's program with the reference standing in for some of its parts.
#pragma once

#include "parts.h"

// Each line of the student's that stays keeps its number: the reference's functions go after the
// last.
Sources splice_parts(const Parts *parts, PartSet kept);
