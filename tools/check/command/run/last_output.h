// What a program said before it failed. For the reader only.
#pragma once

#include <stdbool.h>

// Its last error and the warnings just before that; or else, unless `only_trouble`, its last line.
// To be freed; "" if there is nothing.
char *last_output(const char *output, bool only_trouble);
