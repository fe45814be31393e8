// C or GLSL as tokens, without comments, layout, or what "#if 0" leaves out. The text may be wrong.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// A word, a quotation, one mark of punctuation, or a whole line for the preprocessor.
typedef struct {
    size_t start, end; // equal at the end of the text
} Token;

Token token_after(const char *text, size_t at);
bool token_is(const char *text, Token token, const char *word);
bool token_is_name(const char *text, Token token);

// The tokens between two offsets, with a space before each and after the last. To be freed.
char *tokens_normalised(const char *text, size_t start, size_t end);

// The same stretch as code that fits on one line. To be freed.
char *tokens_in_line(const char *text, size_t start, size_t end);

// A copy with spaces in place of comments, quotations and all that is under an #if. To be freed.
char *tokens_blank_out(const char *text);
