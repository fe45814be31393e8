#include "own_lab.h"

#include "definition.h"
#include "files.h"
#include "job.h"
#include "kit.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LIST_SECONDS 60

typedef struct {
    const char *kind, *folder; // under labs/
    const char *name;          // NULL for a stage's lab
    int line;
} Origin;

static Origin origin_of(const Lab *lab)
{
    if (lab->hunt)
        return (Origin){"hunt", "hunts/", lab->hunt, lab->lines.hunt};
    if (lab->challenge)
        return (Origin){"challenge", CHALLENGES, lab->challenge, lab->lines.challenge};
    return (Origin){"lab", "", NULL, lab->lines.stage};
}

// The id of the course's lab of that stage, or of that hunt or challenge.
static char *find_origin(const char *course, const char *path, const Lab *lab)
{
    FREED char *stages = text_format("%s/stages", course);
    if (!is_folder(stages))
        give_up("%s needs the whole course, and %s has no stages/.", path, course);
    const Origin origin = origin_of(lab);
    FREED char *folder = text_format("%s/labs/%s", course, origin.folder);
    FREED char *number = text_format("%02d_*", lab->stage);
    FREED char *names = NULL;
    char *id = NULL;
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; free(entries[i++])) {
        char *name = entries[i]->d_name;
        if (!text_ends_with(name, ".lab"))
            continue;
        *strrchr(name, '.') = '\0';
        text_append(&names, " %s", name);
        if (!id && (origin.name ? strcmp(name, origin.name) : fnmatch(number, name, 0)) == 0)
            id = text_format("%s%s", origin.folder, name);
    }
    free(entries);
    if (!id)
        definition_reject(path, origin.line, "the course has no such %s. It has:%s.", origin.kind,
                          names ? names : " none");
    return id;
}

// The cases were written for the course's arguments, and merging relies on what it revises.
static void inherit(const char *path, Lab *lab, const Lab *origin)
{
    if (lab->stage && lab->stage != origin->stage)
        definition_reject(path, lab->lines.stage, "the %s %s is of stage %d.", origin_of(lab).kind,
                          origin_of(lab).name, origin->stage);
    if (lab->symptom && !lab->hunt)
        definition_reject(path, lab->lines.symptom,
                          "\"symptom:\" is for a bug hunt. Add \"hunt: NAME\" to say which.");
    if (lab->revises && (!origin->revises || strcmp(lab->revises, origin->revises) != 0))
        definition_reject(path, lab->lines.revises,
                          "\"revises:\" differs from the course's. Leave it out.");
    lab->stage = origin->stage;
    lab->revises = origin->revises;
    lab->symptom = lab->symptom ? lab->symptom : origin->symptom;
    lab->arguments = lab->arguments ? lab->arguments : origin->arguments;
}

// The program's other flags take over what the cases decide: the size, the GPU, when it ends.
static void check_arguments(const char *path, const Lab *lab)
{
    static const char *const allowed[] = {"--verbose", "--present-mode fifo",
                                          "--present-mode fifo-relaxed", "--present-mode mailbox",
                                          "--present-mode immediate"};
    FREED char *words = text_format("%s ", lab->arguments);
    for (char *equals = words; (equals = strchr(equals, '='));)
        *equals = ' ';
    for (const char *at = words; *at;) {
        size_t taken = 0;
        for (size_t i = 0; i < sizeof allowed / sizeof allowed[0]; i++)
            if (strncmp(at, allowed[i], strlen(allowed[i])) == 0 && at[strlen(allowed[i])] == ' ')
                taken = strlen(allowed[i]) + 1;
        if (taken == 0 || lab->arguments[at - words + (ptrdiff_t)taken - 1] == '=')
            definition_reject(path, lab->lines.arguments,
                              "a program cannot be marked with \"%s\". The arguments may be "
                              "--verbose, and --present-mode with fifo, fifo-relaxed, mailbox or "
                              "immediate.",
                              lab->arguments + (at - words));
        at += taken;
    }
}

// A heading, and then a line that begins with the name of each case that the flag selects, or of
// any stage's if it is NULL.
static char *list_cases(const char *flag, const char *value)
{
    FREED char *own = own_folder();
    FREED char *checker = text_format("%s/triangle-check", own);
    FREED char *work = folder_make_temporary("triangle-lab");
    FREED char *path = text_format("%s/cases.txt", work);
    char *command[] = {checker, "--list", (char *)flag, (char *)value, NULL};
    const int status = job_run(&(Job){command, work, "cases.txt", LIST_SECONDS, 0, NULL});
    char *list = file_read(path, 1 << 20, NULL);
    folder_remove(work);
    if (status != 0 || !list)
        give_up("%s is missing, or will not list its cases.", checker);
    return list;
}

static void check_cases(const char *path, const Lab *lab)
{
    FREED char *number = text_format("%d", lab->stage);
    const char *kind = lab->challenge ? "challenge" : "stage";
    const char *value = lab->challenge ? lab->challenge : number;
    FREED char *flag = text_format("--%s", kind);
    FREED char *usable = list_cases(flag, value);
    for (const Item *item = lab->items; item < lab->items + lab->item_count; item++) {
        FREED char *names = text_format("%s", item->cases);
        char *rest = names;
        for (const char *name; (name = strsep(&rest, " "));) {
            FREED char *row = text_format("\n%s ", name);
            if (strstr(usable, row))
                continue;
            FREED char *all = list_cases(NULL, NULL);
            FREED char *why = strstr(all, row) || lab->challenge
                                  ? text_format("is not for this %s", kind)
                                  : text_format("does not exist");
            definition_reject(path, item->cases_line,
                              "the case \"%s\" %s. \"triangle-check --list %s %s\" lists "
                              "those that you can use.",
                              name, why, flag, value);
        }
    }
}

// The lines between the function's braces, found as starter.awk finds them. NULL if there are none.
static char *body_of(const char *source, const char *function)
{
    FREED char *start = text_format("%s(", function);
    for (const char *open = source; (open = strstr(open, "\n{\n")); open++) {
        const char *head = open;
        while (head > source && (head[-1] != '\n' || *head == ' '))
            head--;
        const char *name = head + strcspn(head, "(");
        while (name > head && !strchr(" *", name[-1]))
            name--;
        const char *close = strstr(open, "\n}\n");
        if (close && strncmp(name, start, strlen(start)) == 0)
            return text_format("%.*s", (int)(close - open - 1), open + 2);
    }
    return NULL;
}

// Only such a line can give way to a TODO and leave a program that compiles.
static bool is_in_one_call(const char *body, const char *word)
{
    const char *at = strstr(body, word);
    if (!at || strstr(strchr(at, '\n'), word))
        return false;
    const char *start = memrchr(body, '\n', (size_t)(at - body));
    FREED char *line = text_format("%.*s", (int)strcspn(start + 1, "\n"), start + 1);
    FREED char *call = text_format("%s(", word);
    const char *code = line + strspn(line, " ");
    return code - line == 4 && code[strcspn(code, " (")] == '(' && strstr(line, call) &&
           text_ends_with(line, ");");
}

static void check_task(const char *path, const Lab *lab, const Task *task, const Sources *reference)
{
    if (origin_of(lab).name)
        definition_reject(path, task->line, "a %s has no \"todo:\".",
                          lab->hunt ? "bug hunt" : "challenge");
    FREED char *name = text_format("src/%s", task->file);
    const char *source = sources_text(reference, name);
    if (!source)
        definition_reject(path, task->line, "stage %02d has no file \"%s\" in its src/.",
                          lab->stage, task->file);
    FREED char *body = body_of(source, task->function);
    if (!body)
        definition_reject(path, task->line, "%s of stage %02d defines no function \"%s\".",
                          task->file, lab->stage, task->function);
    if (task->word && !is_in_one_call(body, task->word))
        definition_reject(path, task->line,
                          "%s does not call \"%s\" just once, in a statement of one line that is "
                          "in no inner block. Instructions go on indented lines below.",
                          task->function, task->word);
}

static void check_tasks(const char *course, const char *path, const Lab *lab, const Lab *origin)
{
    Kit kit = kit_load(course, origin);
    int count = 0;
    for (const Item *item = lab->items; item < lab->items + lab->item_count; item++)
        for (int i = 0; i < item->todo_count; i++, count++)
            check_task(path, lab, &item->tasks[i], &kit.reference);
    if (count == 0 && !origin_of(lab).name)
        definition_reject(path, lab->items[0].line,
                          "no item has a \"todo:\", so the starter would be the solution.");
    sources_free(&kit.starter);
    sources_free(&kit.reference);
    sources_free(&kit.earlier);
}

Lab own_lab_load(const char *course, const char *path)
{
    Lab lab = definition_read(path);
    lab.id = find_origin(course, path, &lab);
    lab.own = text_clean(basename(path), strlen(basename(path)));
    FREED char *original = text_format("%s/labs/%s.lab", course, lab.id);
    Lab origin = definition_read(original);
    origin.id = lab.id;
    definition_spell(&origin);
    if (lab.arguments)
        check_arguments(path, &lab);
    inherit(path, &lab, &origin);
    check_cases(path, &lab);
    check_tasks(course, path, &lab, &origin);
    definition_spell(&lab);
    return lab;
}

static void write_copy(const char *folder, const char *name, const char *text)
{
    FREED char *path = text_format("%s/%s", folder, name);
    if (access(path, F_OK) == 0)
        give_up("%s exists already, and was left alone.", path);
    folder_make(folder);
    file_write(path, text, strlen(text));
}

int own_lab_vet(const char *course, const char *path, const char *out)
{
    const char *ending = strrchr(path, '.');
    if (!ending || strcasecmp(ending, ".lab") != 0)
        give_up("the name of a lab file ends in .lab, and \"%s\" does not.", path);
    const Lab lab = own_lab_load(course, path);
    FREED char *beside = text_format("%.*s.md", (int)(ending - path), path);
    FREED char *sheet = access(beside, F_OK) == 0 ? definition_text_of(beside) : NULL;
    if (out)
        write_copy(out, "own.lab", lab.text);
    if (out && sheet)
        write_copy(out, "own.md", sheet);
    const Item *last = &lab.items[lab.item_count - 1];
    printf("%s: %s\n%d point(s), %d item(s), %d TODO(s), and %s task sheet.\n", lab.id, lab.title,
           lab.points, lab.item_count, last->first_todo - 1 + last->todo_count,
           sheet ? "its own" : "a standard");
    return EXIT_SUCCESS;
}
