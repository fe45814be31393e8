// Some functions of one file of C or GLSL, taken apart far enough to edit them. It knows no types
// or macros, so it may misread: whatever is made of it has to be tried.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define MAX_WORDS 2000
#define MAX_STATEMENTS 400
#define MAX_VALUES 800
#define MAX_VARIABLES 100
#define WORD_SIZE 80
#define CONDITION "if" // the role of a condition, and of each operand of && and ||

typedef struct {
    size_t start, end;
} Span;

// A token, with "->", "<=" or "1.0f" as one.
typedef struct {
    char text[WORD_SIZE];
    Span span;
    unsigned line; // only in a Code
} Word;

// Of words.
typedef struct {
    int first, end;
} Range;

typedef struct {
    enum { SIMPLE, CONTROL, BLOCK, DEFINITION } kind;
    Range all;
    Range head; // without the statements inside it
    int parent; // or -1
} Statement;

// An expression, and what it is for.
typedef struct {
    Range words;
    char role[WORD_SIZE + 8]; // ".member", "function#2", "=variable", "return", "{}#0" or CONDITION
    int statement;

    // For a member.
    int target;            // the first word of what is assigned to
    char group[WORD_SIZE]; // the struct that it is in, as "signals[1]", however that is filled
    int opening;           // the brace that opens its initialiser, or -1
} Value;

typedef struct {
    char name[WORD_SIZE], type[WORD_SIZE];
    char parameter[WORD_SIZE + 8]; // as "function#2", or ""
    int word;                      // that declares it
} Variable;

typedef struct {
    const char *text;
    Word words[MAX_WORDS];
    Statement statements[MAX_STATEMENTS]; // each before those inside it
    Value values[MAX_VALUES];
    Variable variables[MAX_VARIABLES];
    int word_count, statement_count, value_count, variable_count;
} Code;

// Of those stretches of the text, which it points into. NULL if they are too long. To be freed.
Code *code_read(const char *text, const Span *spans, int count);

// The word that starts at or after that offset. Its text is "" at the end.
Word word_after(const char *text, size_t at);

const char *word_at(const Code *code, int index);             // "" outside the code
bool word_is(const Code *code, int index, const char *words); // one of those, between spaces
bool word_is_name(const char *word);
bool word_is_call(const Code *code, int index);
bool words_mean_same(const char *one, const char *other); // as 0, 0.0f and NULL do
int closing_of(const Code *code, int opening);            // of any bracket
int count_word(const Code *code, Range range, const char *word);
Range code_range(const Code *code);
Span span_of(const Code *code, Range range);    // an empty range lies just before its first word
char *code_text(const Code *code, Range range); // on one line; to be freed

unsigned line_of_word(const Code *code, int word);

// The first of those words outside brackets, a bracket that closes an earlier one, or its end.
int find_outside(const Code *code, Range range, const char *words);

int statement_at(const Code *code, int word);       // the innermost
bool statement_is_step(const Statement *statement); // it is simple, or the head of an if or a loop

const Variable *variable_named(const Code *code, const char *name); // NULL if there is none
const Variable *variable_at(const Code *code, int word);            // not a member of that name

// What it is assigned, if that happens just once; or else NULL.
const Value *only_value_of(const Code *code, const Variable *variable);
bool value_is_assigned_to(const Value *value, const Variable *variable);
