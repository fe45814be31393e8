// Strings, for triangle-check and triangle-lab. What these return is the caller's to free.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#define FREED __attribute__((cleanup(text_free))) // frees a char * at the end of its block

#define EXIT_CANNOT 2
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

// Says why the job cannot be done at all, and exits EXIT_CANNOT.
_Noreturn void give_up(const char *format, ...) PRINTF(1);

void text_free(char **text);
char *text_format(const char *format, ...) PRINTF(1);
void text_append(char **text, const char *format, ...) PRINTF(2); // *text may be NULL

// Valid UTF-8 with no control character but newline and tab: safe in JSON and on a terminal.
char *text_clean(const char *bytes, size_t length);

// A clean copy in an array, cut at a whole character.
#define TEXT_STORE(array, text) text_store(array, sizeof(array), text)
void text_store(char *array, size_t size, const char *text);

// One word for a POSIX shell, quoted if it has to be.
char *text_quote(const char *word);

char *text_replace(const char *text, const char *old, const char *with); // everywhere
bool text_starts_with(const char *text, const char *start);
bool text_ends_with(const char *text, const char *end);
bool text_has_word(const char *words, const char *word); // among words that spaces separate
const char *line_start(const char *text, const char *at);

// Prints `label`, then `text` in a column beside it, wrapped at spaces.
void text_print_wrapped(const char *label, const char *text);

// `code` if standard output is a terminal that wants colour, else "".
const char *text_color(const char *code);
#define RED text_color("\033[31;1m")
#define GREEN text_color("\033[32m")
#define YELLOW text_color("\033[33m")
#define RESET text_color("\033[0m")
