// .lab/course/: one archive with a workspace's copy of the course and each file as it was handed
// out, and the make rules that unpack it. The workspace must be locked.
#pragma once

#include "../definition/kit.h"

// Makes BASE_FOLDER from the archive, unless it is there. False if there is neither.
bool packed_take_out_base(const char *workspace);

// With BASE_FOLDER in it.
void packed_write(const char *course, const Lab *lab, const Kit *kit);
