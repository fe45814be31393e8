// The compiler's warnings about a student's files. For the reader only.
#pragma once

// Each once, with its line of source, and those that are nearly always faults first. To be freed.
char *warnings_digest(const char *output);
