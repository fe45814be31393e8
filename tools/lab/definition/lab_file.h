// The one parser of lab files, whose form docs/teaching/own_labs.md describes.
#pragma once

#include "lab.h"
#include "text.h"

// Gives up at the first mistake of form. Whether the course has what it names is not looked at.
Lab lab_file_read(const char *path);

// Sets lab->text to the definition as a clean lab file, without its comments.
void lab_file_format(Lab *lab);

// A text file, however it was saved, as clean UTF-8. Gives up with the reason.
char *lab_file_text(const char *path);

// Prints "PATH:LINE: ..." and exits EXIT_CANNOT.
_Noreturn void lab_file_reject(const char *path, int line, const char *format, ...) PRINTF(3);
