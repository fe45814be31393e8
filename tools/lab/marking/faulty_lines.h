// From the part that is at fault to its line. No mark depends on this.
#pragma once

#include "faulty_parts.h"
#include "marks.h"

// Each loss's first place becomes its line, or else says that only its function is known.
void faulty_lines_find(const Grader *grader, const Parts *parts, const FaultyParts *faults,
                       const char *work, Marks *marks);
