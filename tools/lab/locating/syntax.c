#include "syntax.h"

#include "c_tokens.h"
#include "list.h"
#include "text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OPERATORS "-> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^="
#define KEYWORDS "if else for while do switch case default return goto break continue sizeof"
#define QUALIFIERS "const static struct unsigned volatile"
#define ASSIGNMENTS "= += -= *= /= &= |="
#define MOST_DEPTH 40

#define STORE(array, ...) ((void)(snprintf(array, sizeof(array), __VA_ARGS__) < 0))

Word word_after(const char *text, size_t at)
{
    Token token = token_after(text, at);
    const char *start = text + token.start;
    if (isdigit((unsigned char)*start))
        token.end = token.start + strspn(start, "0123456789abcdefABCDEFxXuUlL.");
    else if (*start && start[1] && text_has_word(OPERATORS, (char[]){start[0], start[1], '\0'}))
        token.end = token.start + 2;
    Word word = {.span = {token.start, token.end}};
    STORE(word.text, "%.*s", (int)(token.end - token.start), start);
    return word;
}

const char *word_at(const Code *code, int index)
{
    return index >= 0 && index < code->word_count ? code->words[index].text : "";
}

bool word_is(const Code *code, int index, const char *words)
{
    const char *word = word_at(code, index);
    const size_t length = strlen(word);
    for (const char *at = words; length > 0 && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

bool word_is_name(const char *word)
{
    return isalpha((unsigned char)*word) || *word == '_' || (unsigned char)*word >= 0x80;
}

bool word_is_call(const Code *code, int index)
{
    return word_is_name(word_at(code, index)) && word_is(code, index + 1, "(") &&
           !word_is(code, index, KEYWORDS);
}

// Below 0 for a word that is no number.
static double number_of(const char *word)
{
    static const char *const noughts[] = {"NULL", "VK_NULL_HANDLE", "false", "VK_FALSE"};
    for (size_t i = 0; i < LENGTH_OF(noughts); i++)
        if (strcmp(word, noughts[i]) == 0)
            return 0;
    if (strcmp(word, "true") == 0 || strcmp(word, "VK_TRUE") == 0)
        return 1;
    return isdigit((unsigned char)*word) ? strtod(word, NULL) : -1;
}

bool words_mean_same(const char *one, const char *other)
{
    if (strcmp(one, other) == 0)
        return true;
    const double number = number_of(one);
    return number >= 0 && number == number_of(other);
}

int closing_of(const Code *code, int opening)
{
    int at = opening;
    for (int depth = 0; at < code->word_count - 1; at++) {
        depth += word_is(code, at, "( [ {") - word_is(code, at, ") ] }");
        if (depth <= 0)
            break;
    }
    return at;
}

int find_outside(const Code *code, Range range, const char *words)
{
    int at = range.first;
    while (at < range.end && !word_is(code, at, words) && !word_is(code, at, ") ] }"))
        at = (word_is(code, at, "( [ {") ? closing_of(code, at) : at) + 1;
    return at < range.end ? at : range.end;
}

int count_word(const Code *code, Range range, const char *word)
{
    int count = 0;
    for (int i = range.first; i < range.end; i++)
        count += strcmp(word_at(code, i), word) == 0;
    return count;
}

Range code_range(const Code *code)
{
    return (Range){0, code->word_count};
}

static const Word *nearest_word(const Code *code, int index)
{
    return &code->words[index < 0 ? 0 : index < code->word_count ? index : code->word_count - 1];
}

Span span_of(const Code *code, Range range)
{
    const Span first = nearest_word(code, range.first)->span;
    const size_t start = range.first < code->word_count ? first.start : first.end;
    return (Span){start,
                  range.end > range.first ? nearest_word(code, range.end - 1)->span.end : start};
}

char *code_text(const Code *code, Range range)
{
    const Span span = span_of(code, range);
    return tokens_in_line(code->text, span.start, span.end);
}

unsigned line_of_word(const Code *code, int word)
{
    return nearest_word(code, word)->line;
}

int statement_at(const Code *code, int word)
{
    int found = 0;
    for (int i = 0; i < code->statement_count; i++)
        if (code->statements[i].all.first <= word && word < code->statements[i].all.end)
            found = i;
    return found;
}

bool statement_is_step(const Statement *statement)
{
    return statement->kind == SIMPLE || statement->kind == CONTROL;
}

const Variable *variable_named(const Code *code, const char *name)
{
    for (int i = 0; i < code->variable_count; i++)
        if (strcmp(code->variables[i].name, name) == 0)
            return &code->variables[i];
    return NULL;
}

const Variable *variable_at(const Code *code, int word)
{
    return word_is(code, word - 1, ". ->") ? NULL : variable_named(code, word_at(code, word));
}

bool value_is_assigned_to(const Value *value, const Variable *variable)
{
    return value->role[0] == '=' && strcmp(value->role + 1, variable->name) == 0;
}

const Value *only_value_of(const Code *code, const Variable *variable)
{
    const Value *found = NULL;
    for (const Value *value = code->values; value < code->values + code->value_count; value++) {
        if (found && value_is_assigned_to(value, variable))
            return NULL;
        found = value_is_assigned_to(value, variable) ? value : found;
    }
    return found;
}

// Returns the word after it.
// NOLINTNEXTLINE(misc-no-recursion): statements nest, to MOST_DEPTH here
static int read_statement(Code *code, int at, int parent, int depth)
{
    if (code->statement_count == MAX_STATEMENTS || depth == MOST_DEPTH)
        return code->word_count;
    const int index = code->statement_count++;
    const Range rest = {at, code->word_count};
    Statement statement = {.kind = SIMPLE, .parent = parent};
    const int brace = find_outside(code, rest, "; = {");
    int head_end = find_outside(code, rest, word_is(code, at, "case default") ? ":" : ";") + 1;
    if (word_at(code, at)[0] == '#') {
        head_end = at + 1;
    } else if (word_is(code, at, "{")) {
        statement.kind = BLOCK;
        head_end = at + 1;
    } else if (word_is(code, at, "if for while switch do")) {
        statement.kind = CONTROL;
        head_end = word_is(code, at, "do") ? at + 1 : closing_of(code, at + 1) + 1;
    } else if (parent < 0 && word_is(code, brace, "{") && word_is(code, brace - 1, ")")) {
        statement.kind = DEFINITION;
        head_end = brace;
    }
    int end = head_end = head_end < code->word_count ? head_end : code->word_count;
    if (statement.kind == BLOCK) {
        while (end < code->word_count && !word_is(code, end, "}"))
            end = read_statement(code, end, index, depth + 1);
        end += end < code->word_count;
    } else if (statement.kind != SIMPLE && end < code->word_count) {
        end = read_statement(code, end, index, depth + 1);
        if (word_is(code, at, "if") && word_is(code, end, "else") && end + 1 < code->word_count)
            end = read_statement(code, end + 1, index, depth + 1);
    }
    statement.head = (Range){at, head_end};
    statement.all = (Range){at, end};
    code->statements[index] = statement;
    return end;
}

static void add_variable(Code *code, int word, const char *type, const char *parameter)
{
    if (variable_named(code, word_at(code, word)) || code->variable_count == MAX_VARIABLES)
        return;
    Variable *variable = &code->variables[code->variable_count++];
    *variable = (Variable){.word = word};
    STORE(variable->name, "%s", word_at(code, word));
    STORE(variable->type, "%s%s", type, word_is(code, word + 1, "[") ? "*" : "");
    STORE(variable->parameter, "%s", parameter);
}

// A declaration is two or more names, with only stars between them.
static void read_declaration(Code *code, Range range, const char *parameter)
{
    int at = range.first;
    while (word_is_name(word_at(code, at)) || word_is(code, at, "*"))
        at++;
    if (at - range.first < 2 || word_is(code, range.first, KEYWORDS " *") ||
        !word_is(code, at, "= ; , [ )") || !word_is_name(word_at(code, at - 1)))
        return;
    FREED char *type = text_format("%s", "");
    for (int i = range.first; i < at - 1; i++)
        text_append(&type, "%s", word_is(code, i, QUALIFIERS) ? "" : word_at(code, i));
    add_variable(code, at - 1, type, parameter);
    while (word_is(code, at = find_outside(code, (Range){at, range.end}, ", ;"), ",") &&
           at < range.end) {
        at += word_is(code, at + 1, "*") ? 2 : 1;
        add_variable(code, at, type, "");
    }
}

static Value *add_value(Code *code, Range words, const char *role)
{
    static Value spare;
    const bool is_kept = words.end > words.first && code->value_count < MAX_VALUES;
    Value *value = is_kept ? &code->values[code->value_count++] : &spare;
    *value = (Value){.words = words, .statement = statement_at(code, words.first), .opening = -1};
    STORE(value->role, "%s", role);
    return value;
}

// The condition of a ?:, and the operands of && and ||.
static void read_conditions(Code *code, Range range)
{
    const int question = find_outside(code, range, "?");
    if (question < range.end)
        add_value(code, (Range){range.first, question}, CONDITION);
    if (find_outside(code, (Range){range.first, question}, "&& ||") == question)
        return;
    for (int at = range.first, end; at < question; at = end + 1) {
        end = find_outside(code, (Range){at, question}, "&& ||");
        add_value(code, (Range){at, end}, CONDITION);
    }
}

static void read_list(Code *code, int opening, const char *name)
{
    const int closing = closing_of(code, opening);
    const bool is_loop = strcmp(name, "for") == 0, is_test = text_has_word("if while", name);
    for (int at = opening + 1, number = 0, end; at < closing; at = end + 1, number++) {
        end = find_outside(code, (Range){at, closing}, is_loop ? ";" : ",");
        FREED char *role = text_format("%s#%d", name, number);
        if (code->statements[statement_at(code, at)].kind == DEFINITION)
            read_declaration(code, (Range){at, end}, role);
        else if (is_loop && number == 0)
            read_declaration(code, (Range){at, end}, "");
        else if (!word_is(code, at, "."))
            add_value(code, (Range){at, end}, is_test ? CONDITION : role);
    }
}

// The first word of what the assignment at that word assigns to, without any type.
static int target_of(const Code *code, int sign)
{
    int at = sign - 1;
    for (int depth = 0; at > 0; at--) {
        depth += word_is(code, at, "]") - word_is(code, at, "[");
        if (depth == 0 && word_is(code, at, ".") && word_is(code, at - 1, "{ ,"))
            break;
        if (depth <= 0 && !word_is(code, at, "[ . ->") && !word_is(code, at - 1, ". ->"))
            break;
    }
    return at;
}

// The brace that the word is directly inside, within its statement; or -1.
static int brace_around(const Code *code, int word)
{
    const int first = code->statements[statement_at(code, word)].head.first;
    for (int at = word - 1, depth = 0; at > first; at--) {
        depth += word_is(code, at, "}") - word_is(code, at, "{");
        if (depth < 0)
            return at;
    }
    return -1;
}

// What those words name, as a path from a variable. A struct without one goes by its brace.
// NOLINTNEXTLINE(misc-no-recursion): one level for each brace around it
static char *path_of(const Code *code, Range target)
{
    char *path = text_format("%s", "");
    const int brace = word_is(code, target.first, ". {") ? brace_around(code, target.first) : -1;
    if (brace >= 0) {
        free(path);
        if (word_is(code, brace - 1, "="))
            path = path_of(code, (Range){target_of(code, brace - 1), brace - 1});
        else if (word_is(code, brace - 1, "{ ,"))
            path = path_of(code, (Range){brace, brace});
        else
            path = text_format("{%d", brace);
        path[word_is(code, brace - 2, "]") ? strcspn(path, "[") : strlen(path)] = '\0';
    }
    int number = 0;
    for (int at = brace + 1; brace >= 0 && word_is(code, target.first, "{") && at < target.first;
         number++)
        at = find_outside(code, (Range){at, target.first}, ",") + 1;
    if (word_is(code, target.first, "{"))
        text_append(&path, "[%d]", number);
    for (int i = target.first; i < target.end; i++)
        text_append(&path, "%s", word_at(code, i));
    return path;
}

static void read_assignment(Code *code, int sign)
{
    const int target = target_of(code, sign);
    const bool is_member = word_is(code, sign - 2, ". ->");
    FREED char *role =
        text_format("%c%s", is_member ? '.' : '=', word_at(code, is_member ? sign - 1 : target));
    const int end = find_outside(code, (Range){sign + 1, code->word_count}, ", ;");
    Value *value = add_value(code, (Range){sign + 1, end}, role);
    value->target = target;
    if (!is_member)
        return;
    FREED char *group = path_of(code, (Range){target, sign - 2});
    STORE(value->group, "%s", group);
    value->opening = word_is(code, target, ".") ? brace_around(code, target) : -1;
}

static void read_values(Code *code, const Statement *statement)
{
    if (statement->kind == SIMPLE)
        read_declaration(code, statement->head, "");
    for (int at = statement->head.first; at < statement->head.end; at++) {
        if (word_is(code, at, ASSIGNMENTS) && at > 0)
            read_assignment(code, at);
        else if (word_is(code, at, "return"))
            add_value(code, (Range){at + 1, statement->head.end - 1}, "return");
        else if (word_is_name(word_at(code, at)) && word_is(code, at + 1, "("))
            read_list(code, at + 1, word_at(code, at));
        else if (word_is(code, at, "{") && statement->kind == SIMPLE)
            read_list(code, at, "{}");
    }
}

Code *code_read(const char *text, const Span *spans, int count)
{
    Code *code = list_new(1, sizeof *code);
    code->text = text;
    for (const Span *span = spans; span < spans + count; span++)
        for (Word word = word_after(text, span->start);
             word.text[0] && word.span.start < span->end && code->word_count < MAX_WORDS;
             word = word_after(text, word.span.end))
            code->words[code->word_count++] = word;
    if (code->word_count == 0 || code->word_count == MAX_WORDS) {
        free(code);
        return NULL;
    }
    unsigned line = 1;
    for (size_t at = 0, i = 0; i < (size_t)code->word_count; code->words[i++].line = line)
        for (; at < code->words[i].span.start; at++)
            line += text[at] == '\n';
    for (int at = 0; at < code->word_count;)
        at = read_statement(code, at, -1, 0);
    for (int i = 0; i < code->statement_count; i++)
        read_values(code, &code->statements[i]);
    for (int i = 0, whole = code->value_count; i < whole; i++)
        read_conditions(code, code->values[i].words);
    return code;
}
