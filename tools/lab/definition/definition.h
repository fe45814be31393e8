// The form of a lab file, which docs/teaching/own_labs.md describes.
#pragma once

#include "lab.h"
#include "text.h"

// Gives up at the first mistake of form. Whether the course has what it names is not looked at.
Lab definition_read(const char *path);

// Sets lab->text to the definition in the one spelling that the awk scripts read.
void definition_spell(Lab *lab);

// A text file, however it was saved, as clean UTF-8. Gives up with the reason.
char *definition_text_of(const char *path);

// Prints "PATH:LINE: ..." and exits EXIT_CANNOT.
_Noreturn void definition_reject(const char *path, int line, const char *format, ...) PRINTF(3);
