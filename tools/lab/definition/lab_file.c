#include "lab_file.h"

#include "encoding.h"
#include "files.h"
#include "stages.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_KILOBYTES 64
#define MOST_POINTS 1000

#define LAB_KEYS "title stage hunt challenge arguments symptom revises trap"
#define ITEM_KEYS "points cases todo stand-in share todo-hint hint"

// A "key: value", with a newline before each indented line that goes on from it.
typedef struct {
    const char *path;
    int line;
    char *key, *value;
} Field;

#define REJECT(field, ...) lab_file_reject((field)->path, (field)->line, __VA_ARGS__)

void lab_file_reject(const char *path, int line, const char *format, ...)
{
    fprintf(stderr, "%s:%d: ", path, line);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_CANNOT);
}

char *lab_file_text(const char *path)
{
    if (is_folder(path))
        give_up("%s is a folder, not a file.", path);
    size_t length = 0;
    FREED char *bytes = file_read(path, (MOST_KILOBYTES << 10) + 1, &length);
    if (!bytes)
        give_up("cannot read %s: %s.", path, strerror(errno));
    if (length > MOST_KILOBYTES << 10)
        give_up("%s is longer than the limit of %d KB.", path, MOST_KILOBYTES);
    FREED char *text = text_decode(bytes, length);
    if (!text)
        give_up("%s is not plain text. Save it as UTF-8.", path);
    return text_clean(text, strlen(text));
}

// Tabs and no-break spaces become spaces, and those at the end go.
static void tidy(char *line)
{
    char *out = line;
    for (const char *at = line; *at; at++) {
        const bool no_break = strncmp(at, "\xC2\xA0", 2) == 0;
        *out++ = (char)(no_break || *at == '\t' ? ' ' : *at);
        at += no_break;
    }
    while (out > line && out[-1] == ' ')
        out--;
    *out = '\0';
}

// With one space in place of each run of those characters.
static char *joined(const char *text, const char *gaps)
{
    char *line = text_format("%s", text), *out = line;
    for (text += strspn(text, gaps); *text; text += strspn(text, gaps)) {
        const size_t length = strcspn(text, gaps);
        if (out > line)
            *out++ = ' ';
        out = (char *)memcpy(out, text, length) + length;
        text += length;
    }
    *out = '\0';
    return line;
}

// What stands before the line's colon, in lower case. NULL if it has none.
static char *key_of(const char *line)
{
    if (!strchr(line, ':'))
        return NULL;
    FREED char *before = text_format("%.*s", (int)strcspn(line, ":"), line);
    for (char *at = before; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    return joined(before, " ");
}

static bool is(const Field *field, const char *key)
{
    return strcmp(field->key, key) == 0;
}

static void require_first(const Field *field, bool is_set)
{
    if (is_set)
        REJECT(field, "\"%s:\" is given twice.%s", field->key,
               text_has_word("points cases", field->key) ? " Is an \"item:\" missing above it?"
                                                         : "");
}

static void require_room(const Field *field, int count, int most, const char *holder)
{
    if (count == most)
        REJECT(field, "one \"%s:\" too many. %s can have %d.", field->key, holder, most);
}

static char *one_line(const Field *field)
{
    char *line = joined(field->value, " \n");
    if (!*line)
        REJECT(field, "\"%s:\" has nothing after it.", field->key);
    return line;
}

static void set_text(const Field *field, char **text)
{
    require_first(field, *text);
    *text = one_line(field);
}

static void set_number(const Field *field, int *number, int most)
{
    require_first(field, *number);
    FREED char *word = one_line(field);
    const long value = word[strspn(word, "0123456789")] ? 0 : strtol(word, NULL, 10);
    if (value < 1 || value > most)
        REJECT(field, "\"%s:\" takes a whole number from 1 to %d, not \"%s\".", field->key, most,
               word);
    *number = (int)value;
}

// A shader is marked as one part, and each has a main of its own.
static void require_distinct(const Field *field, const Task *task, const Task *had)
{
    if (task_is_in_shader(task) && strcmp(had->file, task->file) == 0)
        REJECT(field, "%s has a todo already, on line %d. A shader can have one.", task->file,
               had->line);
    if (!task_is_in_shader(task) && !task_is_in_shader(had) &&
        strcmp(had->function, task->function) == 0)
        REJECT(field, "%s is a todo already, on line %d.", task->function, had->line);
}

static void add_task(Lab *lab, Item *item, const Field *field)
{
    require_room(field, item->todo_count, MAX_PER_ITEM, "An item");
    require_room(field, lab_task_count(lab), MAX_TASKS, "A lab");
    const char *end = field->value + strcspn(field->value, "\n");
    FREED char *first = text_format("%.*s", (int)(end - field->value), field->value);
    char *rest = joined(first, " ");
    Task task = {.file = strsep(&rest, " "), .item = lab->item_count - 1, .line = field->line};
    task.function = strsep(&rest, " ");
    task.word = strsep(&rest, " ");
    if (!task.function || rest)
        REJECT(field, "\"todo:\" takes a file and a function, such as \"window.c on_key\". The "
                      "instructions go on indented lines below it.");
    task.instructions = text_format("%s", end + (*end == '\n'));
    for (const Item *other = lab->items; other <= item; other++)
        for (const Task *had = other->tasks; had < other->tasks + other->todo_count; had++)
            require_distinct(field, &task, had);
    item->tasks[item->todo_count++] = task;
}

static Task *task_above(Item *item, const Field *field, const char *meaning)
{
    if (item->todo_count == 0)
        REJECT(field, "\"%s:\" is %s a todo, and this item has none above it.", field->key,
               meaning);
    return &item->tasks[item->todo_count - 1];
}

static void set_stand_in(Task *task, const Field *field)
{
    require_first(field, task->stand_in);
    if (*field->value != '\n')
        REJECT(field, "the code of a \"stand-in:\" goes on indented lines below it.");
    task->stand_in = text_format("%s", field->value + 1);
}

static void set_item_field(Lab *lab, Item *item, const Field *field)
{
    if (is(field, "points")) {
        set_number(field, &item->points, MOST_POINTS);
    } else if (is(field, "cases")) {
        require_first(field, item->cases);
        item->cases = joined(field->value, " ,\n");
        item->cases_line = field->line;
        if (!*item->cases)
            REJECT(field, "\"cases:\" names no case.");
    } else if (is(field, "todo")) {
        add_task(lab, item, field);
    } else if (is(field, "stand-in")) {
        set_stand_in(task_above(item, field, "code for"), field);
    } else if (is(field, "share")) {
        set_number(field, &task_above(item, field, "the weight of")->share, MOST_POINTS);
    } else if (is(field, "todo-hint")) {
        Task *task = task_above(item, field, "a hint for");
        require_room(field, task->hint_count, MAX_PER_ITEM, "A todo");
        task->hints[task->hint_count++] = one_line(field);
    } else {
        require_room(field, item->hint_count, MAX_PER_ITEM, "An item");
        item->hints[item->hint_count++] = one_line(field);
    }
}

static void add_item(Lab *lab, const Field *field)
{
    require_room(field, lab->item_count, MAX_ITEMS, "A lab");
    Item item = {.title = one_line(field), .line = field->line};
    for (const Item *other = lab->items; other < lab->items + lab->item_count; other++)
        if (strcasecmp(other->title, item.title) == 0)
            REJECT(field, "the item on line %d has this title too.", other->line);
    lab->items[lab->item_count++] = item;
}

static void add_trap(Lab *lab, const Field *field)
{
    require_room(field, lab->trap_count, MAX_TRAPS, "A lab");
    char *line = one_line(field), *bar = strstr(line, " | ");
    if (!bar)
        REJECT(field, "\"trap:\" takes a pattern, then \" | \", then the advice.");
    *bar = '\0';
    lab->traps[lab->trap_count++] = (Trap){line, bar + 3};
}

static void set_lab_field(Lab *lab, const Field *field)
{
    if (is(field, "title")) {
        set_text(field, &lab->title);
    } else if (is(field, "stage")) {
        set_number(field, &lab->stage, stage_count());
        lab->lines.stage = field->line;
    } else if (is(field, "hunt")) {
        set_text(field, &lab->hunt);
        lab->lines.hunt = field->line;
    } else if (is(field, "challenge")) {
        set_text(field, &lab->challenge);
        lab->lines.challenge = field->line;
    } else if (is(field, "arguments")) {
        set_text(field, &lab->arguments);
        lab->lines.arguments = field->line;
    } else if (is(field, "revises")) {
        set_text(field, &lab->revises);
        lab->lines.revises = field->line;
    } else if (is(field, "symptom")) {
        set_text(field, &lab->symptom);
        free(lab->symptom);
        lab->symptom = text_format("%s", field->value + (*field->value == '\n'));
        lab->lines.symptom = field->line;
    } else {
        add_trap(lab, field);
    }
}

static void take_field(Lab *lab, const Field *field)
{
    if (is(field, "item")) {
        add_item(lab, field);
    } else if (text_has_word(ITEM_KEYS, field->key)) {
        if (lab->item_count == 0)
            REJECT(field, "\"%s:\" belongs to an item, and no \"item:\" is above it.", field->key);
        set_item_field(lab, &lab->items[lab->item_count - 1], field);
    } else if (text_has_word(LAB_KEYS, field->key)) {
        if (lab->item_count > 0)
            REJECT(field, "\"%s:\" belongs above the first \"item:\".", field->key);
        set_lab_field(lab, field);
    } else {
        REJECT(field, "there is no key \"%s:\". The keys are: " LAB_KEYS " item " ITEM_KEYS ".",
               field->key);
    }
}

static void end_field(Lab *lab, Field *field)
{
    if (field->key)
        take_field(lab, field);
    free(field->key);
    free(field->value);
}

// An indented key would otherwise vanish into the text above it.
static void go_on(Field *field, const char *line, int number)
{
    FREED char *key = key_of(line);
    if (key && text_has_word(LAB_KEYS " item " ITEM_KEYS, key))
        lab_file_reject(field->path, number, "\"%s:\" is indented. A key starts its line.", key);
    if (!field->key)
        lab_file_reject(field->path, number, "this line is indented, and no key is above it.");
    text_append(&field->value, "\n%s", line + (line[1] == ' ' ? 2 : 1));
}

static void read_fields(Lab *lab, const char *path, char *text)
{
    Field field = {.path = path};
    int number = 1;
    for (char *line; (line = strsep(&text, "\n")); number++) {
        tidy(line);
        if (*line == ' ') {
            go_on(&field, line, number);
        } else if (*line && *line != '#') {
            end_field(lab, &field);
            field = (Field){path, number, key_of(line), NULL};
            if (!field.key)
                REJECT(&field, "this line has no colon. Write \"key: value\", or indent it to go "
                               "on from the line above.");
            const char *value = strchr(line, ':') + 1;
            field.value = text_format("%s", value + strspn(value, " "));
        }
    }
    end_field(lab, &field);
}

// For an item with no "hint:".
static void require_tasks_hints(const char *path, const Item *item)
{
    const Task *without = NULL;
    bool any_has = false;
    for (const Task *task = item->tasks; task < item->tasks + item->todo_count; task++) {
        any_has |= task->hint_count > 0;
        if (!without && !task->hint_count)
            without = task;
    }
    if (!any_has)
        lab_file_reject(path, item->line, "the item \"%s\" has no \"hint:\".", item->title);
    if (without)
        lab_file_reject(path, without->line,
                        "this todo has no \"todo-hint:\", and its item has no \"hint:\".");
}

Lab lab_file_read(const char *path)
{
    FREED char *text = lab_file_text(path);
    Lab lab = {0};
    read_fields(&lab, path, text);
    if (!lab.title)
        lab_file_reject(path, 1, "the lab has no \"title:\".");
    if (!lab.stage && !lab.hunt && !lab.challenge)
        lab_file_reject(
            path, 1, "the lab has no \"stage:\", or \"hunt:\" for a bug hunt, or \"challenge:\".");
    if (lab.hunt && lab.challenge)
        lab_file_reject(path, lab.lines.challenge, "a lab is a bug hunt or a challenge, not both.");
    if (lab.item_count == 0)
        lab_file_reject(path, 1, "the lab has no \"item:\".");
    for (Item *item = lab.items; item < lab.items + lab.item_count; item++) {
        if (!item->points || !item->cases)
            lab_file_reject(path, item->line, "the item \"%s\" has no \"%s:\".", item->title,
                            !item->points ? "points" : "cases");
        if (!item->hint_count) {
            require_tasks_hints(path, item);
            item_take_tasks_hints(item);
        }
        lab.points += item->points;
        for (Task *task = item->tasks; task < item->tasks + item->todo_count; task++)
            if (!task->share)
                task->share = (item->points + item->todo_count - 1) / item->todo_count;
    }
    lab_number_tasks(&lab);
    return lab;
}

static void format_field(Lab *lab, const char *key, const char *value)
{
    if (!value)
        return;
    FREED char *copy = text_format("%s", value);
    char *rest = copy;
    text_append(&lab->text, "%s: %s\n", key, strsep(&rest, "\n"));
    while (rest && *rest)
        text_append(&lab->text, "  %s\n", strsep(&rest, "\n"));
}

static void format_item(Lab *lab, const Item *item)
{
    text_append(&lab->text, "\nitem: %s\npoints: %d\ncases: %s\n", item->title, item->points,
                item->cases);
    for (const Task *task = item->tasks; task < item->tasks + item->todo_count; task++) {
        FREED char *todo =
            text_format("%s %s%s%s\n%s", task->file, task->function, task->word ? " " : "",
                        task->word ? task->word : "", task->instructions);
        format_field(lab, "todo", todo);
        FREED char *stand_in = task->stand_in ? text_format("\n%s", task->stand_in) : NULL;
        format_field(lab, "stand-in", stand_in);
        text_append(&lab->text, "share: %d\n", task->share);
        for (int i = 0; i < task->hint_count; i++)
            format_field(lab, "todo-hint", task->hints[i]);
    }
    for (int i = 0; i < item->hint_count && !item->has_tasks_hints; i++)
        format_field(lab, "hint", item->hints[i]);
}

void lab_file_format(Lab *lab)
{
    lab->text = text_format("title: %s\nstage: %d\n", lab->title, lab->stage);
    format_field(lab, "hunt", lab->hunt);
    format_field(lab, "challenge", lab->challenge);
    format_field(lab, "arguments", lab->arguments);
    format_field(lab, "revises", lab->revises);
    format_field(lab, "symptom", lab->symptom);
    for (const Trap *trap = lab->traps; trap < lab->traps + lab->trap_count; trap++)
        text_append(&lab->text, "trap: %s | %s\n", trap->sign, trap->advice);
    for (int i = 0; i < lab->item_count; i++)
        format_item(lab, &lab->items[i]);
}
