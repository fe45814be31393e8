#include "lab.h"

#include "files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_BYTES (64 << 10)

// The text, without what an editor may have added: other line ends, spaces before them, a
// byte-order mark, or the zeros of UTF-16. NULL if there is no such file.
static char *read_plain(const char *path)
{
    size_t length;
    char *text = file_read(path, MOST_BYTES, &length);
    if (!text)
        return NULL;
    char *out = text;
    for (size_t i = 0; i <= length; i++) {
        const char next = text[i];
        if (next == '\r' || next == '\n' || i == length) {
            while (out > text && strchr(" \t\n", out[-1]))
                out--;
            *out++ = i == length ? '\0' : '\n';
        } else if (next != '\0' && (unsigned char)next < 0x80) {
            *out++ = next;
        }
    }
    return text;
}

// Takes the next "key: value" off `*rest`. Lines that begin with two spaces continue the value.
static char *next_field(char **rest, char **value)
{
    for (char *line; (line = strsep(rest, "\n"));) {
        char *colon = strchr(line, ':');
        if (!colon || *line == '#')
            continue;
        *colon = '\0';
        *value = text_format("%s", colon + 1 + strspn(colon + 1, " "));
        while (*rest && strncmp(*rest, "  ", 2) == 0)
            text_append(value, " %s", strsep(rest, "\n") + 2);
        return line;
    }
    return NULL;
}

// The first line is a file, a function and perhaps a word. The instructions begin with a capital.
static Task read_task(const char *value)
{
    char *words[3] = {0};
    char *rest = text_format("%s", value);
    for (int i = 0; i < 3 && rest; i++)
        words[i] = strsep(&rest, " ");
    const bool has_word = words[2] && islower((unsigned char)words[2][0]);
    return (Task){words[0], words[1] ? words[1] : "", has_word ? words[2] : NULL, 1};
}

static bool set_item_field(Lab *lab, const char *key, const char *value)
{
    Item *item = &lab->items[lab->item_count - 1];
    if (strcmp(key, "points") == 0)
        lab->points += item->points = (int)strtol(value, NULL, 10);
    else if (strcmp(key, "cases") == 0)
        item->cases = text_format("%s", value);
    else if (strcmp(key, "todo") == 0 && item->todo_count < MAX_PER_ITEM)
        item->tasks[item->todo_count++] = read_task(value);
    else if (strcmp(key, "share") == 0 && item->todo_count > 0)
        return (item->tasks[item->todo_count - 1].share = (int)strtol(value, NULL, 10)) > 0;
    else if (strcmp(key, "hint") == 0 && item->hint_count < MAX_PER_ITEM)
        item->hints[item->hint_count++] = text_format("%s", value);
    else
        return false;
    return true;
}

static bool add_trap(Lab *lab, const char *value)
{
    const char *bar = strstr(value, " | ");
    if (!bar || lab->trap_count == MAX_TRAPS)
        return false;
    lab->traps[lab->trap_count++] =
        (Trap){text_format("%.*s", (int)(bar - value), value), text_format("%s", bar + 3)};
    return true;
}

static bool set_field(Lab *lab, const char *key, const char *value)
{
    if (strcmp(key, "item") == 0 && lab->item_count < MAX_ITEMS) {
        const Item *last =
            lab->item_count ? &lab->items[lab->item_count - 1] : &(Item){.first_todo = 1};
        lab->items[lab->item_count++] = (Item){.title = text_format("%s", value),
                                               .first_todo = last->first_todo + last->todo_count};
    } else if (lab->item_count > 0)
        return set_item_field(lab, key, value);
    else if (strcmp(key, "title") == 0)
        lab->title = text_format("%s", value);
    else if (strcmp(key, "stage") == 0)
        lab->stage = (int)strtol(value, NULL, 10);
    else if (strcmp(key, "trap") == 0)
        return add_trap(lab, value);
    else if (strcmp(key, "arguments") == 0)
        lab->arguments = text_format("%s", value);
    else
        return strcmp(key, "symptom") == 0 || strcmp(key, "revises") == 0;
    return true;
}

Lab lab_load(const char *course, const char *id, int format)
{
    FREED char *older = text_format("%s/labs/format-%d/%s.lab", course, format, id);
    FREED char *newest = text_format("%s/labs/%s.lab", course, id);
    const char *path = access(older, F_OK) == 0 ? older : newest;
    FREED char *text = strchr(id, '.') ? NULL : read_plain(path);
    if (!text) {
        FREED char *shown = text_clean(id, strlen(id));
        give_up("this course has no lab called '%s'.", shown);
    }
    Lab lab = {.id = text_format("%s", id), .text = text_format("%s", text)};
    char *rest = text, *value;
    for (const char *key; (key = next_field(&rest, &value)); free(value))
        if (!set_field(&lab, key, value))
            give_up("%s: \"%s:\" is unknown, out of place, or one too many.", path, key);

    if (!lab.title || lab.stage < 1 || lab.item_count == 0)
        give_up("%s needs a title, a stage and an item.", path);
    for (const Item *item = lab.items; item < lab.items + lab.item_count; item++)
        if (item->points < 1 || !item->cases || !*item->cases || item->hint_count == 0)
            give_up("%s: the item \"%s\" needs points, cases and a hint.", path, item->title);
    return lab;
}

char *workspace_field(const char *folder, const char *wanted)
{
    FREED char *path = text_format("%s/workspace.txt", folder);
    FREED char *text = read_plain(path);
    char *rest = text, *value;
    for (const char *key; (key = next_field(&rest, &value)); free(value))
        if (strcmp(key, wanted) == 0)
            return value;
    return NULL;
}

int format_of_workspace(const char *folder)
{
    FREED char *value = workspace_field(folder, "format");
    if (!value)
        return 0;
    if (strlen(value) != 1 || *value < '1' || *value > '0' + WORKSPACE_FORMAT)
        give_up("%s has a workspace format other than 1 to %d. Update the course.", folder,
                WORKSPACE_FORMAT);
    return *value - '0';
}

char *lab_of_workspace(const char *folder)
{
    format_of_workspace(folder);
    char *id = workspace_field(folder, "lab");
    if (!id)
        give_up("no workspace.txt in %s says which lab this is. Give STAGE=n or HUNT=name.",
                folder);
    if (strcmp(id, "none") == 0)
        give_up("%s was only half made. Run the same \"make lab\" again.", folder);
    return id;
}
