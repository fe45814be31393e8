#include "todo.h"

#include "text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool todo_next(const char *text, Todo *todo)
{
    for (const char *line = todo->line ? todo->rest : text; *line; line = todo->rest) {
        const char *code = line + strspn(line, " \t");
        const size_t length = strcspn(line, "\n");
        todo->line++;
        todo->rest = line + length + (line[length] == '\n');
        if (text_starts_with(code, TODO_MARK " ") || text_starts_with(code, STAND_IN_MARK " ")) {
            code = strstr(code, "TODO ") + strlen("TODO ");
            snprintf(todo->number, sizeof todo->number, "%.*s", (int)strspn(code, "0123456789."),
                     code);
            return true;
        }
    }
    return false;
}

char *todos_open_in(const Sources *sources, const char *start)
{
    Sources sorted = {0};
    for (const Source *source = sources->list; source < sources->list + sources->count; source++)
        for (Todo todo = {0}; source_is_c_file(source) && todo_next(source->text, &todo);)
            if (text_starts_with(todo.number, start))
                sources_set(&sorted, todo.number, "");
    char *numbers = text_format(" ");
    for (int i = 0; i < sorted.count; i++)
        text_append(&numbers, "%s ", sorted.list[i].name);
    sources_free(&sorted);
    return numbers;
}

int todo_count(const char *text)
{
    int count = 0;
    for (const char *at = text; (at = strstr(at, TODO_MARK)); at++)
        count++;
    for (const char *at = text; (at = strstr(at, STAND_IN_MARK)); at++)
        count++;
    return count;
}

void todos_print(const Sources *sources)
{
    for (const Source *source = sources->list; source < sources->list + sources->count; source++) {
        FREED char *name = text_clean(source->name, strlen(source->name));
        for (Todo todo = {0}; source_is_c_file(source) && todo_next(source->text, &todo);)
            printf("%sStill open: TODO %s, at %s:%d%s\n", YELLOW, todo.number, name, todo.line,
                   RESET);
    }
}
