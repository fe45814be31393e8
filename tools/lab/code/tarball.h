// Files in memory to a .tar.gz, and back to a folder. These give up with the reason.
#pragma once

#include "sources.h"

// The same files give the same bytes, whoever packs them and when. They are the caller's to free.
char *tarball_pack(const Sources *files, size_t *length);

void tarball_unpack(const char *path, const char *folder);
bool tarball_is_damaged(const char *path);
