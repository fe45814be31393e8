// Text files as editors and spreadsheets save them.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The bytes as UTF-8 with \n for a line's end, and no byte-order mark. They may be UTF-8, UTF-16 in
// either order, with or without its mark, or Windows-1252. NULL if they are not text. To be freed.
char *text_decode(const char *bytes, size_t length);

// The same, of at most `limit` bytes of a file. NULL also if it cannot be read.
char *text_file_read(const char *path, size_t limit);

bool text_is_utf8(const char *bytes, size_t length);
