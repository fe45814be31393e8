// From what fails to the points that it costs. Both set the score, the losses and each item's
// points.
#pragma once

#include "faulty_parts.h"
#include "marks.h"

// An item earns all of its points or none.
void losses_of_whole(const Lab *lab, const Attempt *whole, Marks *marks);

// A part costs the points of the items that it fails, up to its cap.
void losses_by_part(const Lab *lab, const Parts *parts, const FaultyParts *faults, Marks *marks);
