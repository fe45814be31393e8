// .lab/course/: one archive with a workspace's copy of the course and each file as it was handed
// out, and the make rules that unpack it. The workspace must be locked.
#pragma once

#include "../definition/lab_editions.h"

Sources packed_read_base(const char *workspace); // empty if the archive is missing or damaged

// Adds those two to `files`.
void packed_add(Sources *files, LabEditions *editions, const LabEdition *edition, bool has_solution,
                const Sources *base);

void packed_remove_unpacked(void); // formats 1 and 2 came with the course unpacked, and built
