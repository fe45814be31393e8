#include "own_lab.h"

#include "../code/filenames.h"
#include "course.h"
#include "edition.h"
#include "files.h"
#include "lab_file.h"
#include "list.h"
#include "shell.h"
#include "stages.h"
#include "starter.h"

#include <limits.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *kind, *folder; // under labs/
    const char *name;          // NULL for a stage's lab
    int line;
} Origin;

static Origin origin_of(const Lab *lab)
{
    if (lab->hunt)
        return (Origin){"hunt", HUNTS, lab->hunt, lab->lines.hunt};
    if (lab->challenge)
        return (Origin){"challenge", CHALLENGES, lab->challenge, lab->lines.challenge};
    return (Origin){"lab", "", NULL, lab->lines.stage};
}

// The id of the course's lab of that stage, or of that hunt or challenge.
static char *origin_id(const Lab *lab)
{
    const Origin origin = origin_of(lab);
    return text_format("%s%s", origin.folder, origin.name ? origin.name : stage_name(lab->stage));
}

static char *find_origin(const char *course, const char *path, const Lab *lab)
{
    FREED char *stages = text_format("%s/stages", course);
    if (!is_folder(stages))
        give_up("%s needs the whole course, and %s has no stages/.", path, course);
    const Origin origin = origin_of(lab);
    FREED char *ids = course_lab_ids(course, origin.folder);
    char *id = origin_id(lab);
    if (!text_has_word(ids, id))
        lab_file_reject(path, origin.line, "the course has no such %s. It has:%s.", origin.kind,
                        origin.name ? text_replace(ids, origin.folder, "") : ids);
    return id;
}

static bool revises_differ(const Lab *lab, const Lab *origin)
{
    return lab->revises && (!origin->revises || strcmp(lab->revises, origin->revises) != 0);
}

// The cases were written for the course's arguments, and merging relies on what it revises.
static void inherit(const char *path, Lab *lab, const Lab *origin)
{
    if (lab->stage && lab->stage != origin->stage)
        lab_file_reject(path, lab->lines.stage, "the %s %s is of stage %d.", origin_of(lab).kind,
                        origin_of(lab).name, origin->stage);
    if (lab->symptom && !lab->hunt)
        lab_file_reject(path, lab->lines.symptom,
                        "\"symptom:\" is for a bug hunt. Add \"hunt: NAME\" to say which.");
    if (revises_differ(lab, origin))
        lab_file_reject(path, lab->lines.revises,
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
        for (size_t i = 0; i < LENGTH_OF(allowed); i++)
            if (strncmp(at, allowed[i], strlen(allowed[i])) == 0 && at[strlen(allowed[i])] == ' ')
                taken = strlen(allowed[i]) + 1;
        if (taken == 0 || lab->arguments[at - words + (ptrdiff_t)taken - 1] == '=')
            lab_file_reject(path, lab->lines.arguments,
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
    char *list;
    if (shell_run(&list, "own=$1; shift; \"$own/triangle-check\" --list \"$@\"", own, flag, value,
                  NULL) != 0)
        give_up("%s/triangle-check is missing, or will not list its cases.", own);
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
            lab_file_reject(path, item->cases_line,
                            "the case \"%s\" %s. \"triangle-check --list %s %s\" lists "
                            "those that you can use.",
                            name, why, flag, value);
        }
    }
}

static void check_tasks(const char *course, const char *path, const Lab *lab)
{
    Sources reference = course_stage(course, lab->stage);
    const Task *task;
    for (int number = 1; (task = lab_task(lab, number)); number++) {
        if (origin_of(lab).name)
            lab_file_reject(path, task->line, "a %s has no \"todo:\".",
                            lab->hunt ? "bug hunt" : "challenge");
        const char *problem = starter_task_problem(&reference, lab->stage, task);
        if (problem)
            lab_file_reject(path, task->line, "%s", problem);
    }
    if (lab_task_count(lab) == 0 && !origin_of(lab).name)
        lab_file_reject(path, lab->items[0].line,
                        "no item has a \"todo:\", so the starter would be the solution.");
    sources_free(&reference);
}

bool is_own_lab(const char *name)
{
    const char *ending = strrchr(name, '.');
    return ending && strcasecmp(ending, ".lab") == 0;
}

int own_lab_misfits(const char *course, const char *path)
{
    const Lab lab = lab_file_read(path);
    FREED char *id = origin_id(&lab);
    FREED char *stages = text_format("%s/stages", course);
    if (!course_has_lab(course, id) || !is_folder(stages))
        return INT_MAX;
    const Lab origin = course_lab(course, id);
    int misfits = revises_differ(&lab, &origin) + (lab.stage && lab.stage != origin.stage);
    Sources reference = course_stage(course, origin.stage);
    const Task *task;
    for (int number = 1; (task = lab_task(&lab, number)); number++) {
        FREED char *problem = starter_task_problem(&reference, origin.stage, task);
        misfits += problem != NULL;
    }
    sources_free(&reference);
    return misfits;
}

int own_lab_edition(const char *course, const char *path)
{
    int best = edition_of_course(course), fewest = own_lab_misfits(course, path);
    for (int edition = best - 1; edition >= 1 && fewest > 0; edition--) {
        const char *older =
            edition_facts(edition)->is_marked_whole ? NULL : edition_open(course, edition);
        const int misfits = older ? own_lab_misfits(older, path) : INT_MAX;
        if (misfits < fewest) {
            best = edition;
            fewest = misfits;
        }
    }
    return best;
}

Lab own_lab_read(const char *course, const char *path)
{
    Lab lab = lab_file_read(path);
    lab.id = find_origin(course, path, &lab);
    lab.own = text_clean(name_of(path), strcspn(name_of(path), "\n"));
    const Lab origin = course_lab(course, lab.id);
    if (lab.arguments)
        check_arguments(path, &lab);
    inherit(path, &lab, &origin);
    lab_file_format(&lab);
    return lab;
}

Lab own_lab_load(const char *course, const char *path)
{
    const Lab lab = own_lab_read(course, path);
    check_cases(path, &lab);
    check_tasks(course, path, &lab);
    return lab;
}

void own_lab_read_sheet(Lab *lab, const char *path)
{
    FREED char *beside = text_format("%.*s.md", (int)(strlen(path) - strlen(".lab")), path);
    lab->sheet = file_exists(beside) ? lab_file_text(beside) : NULL;
}

static void write_copy(const char *folder, const char *name, const char *text)
{
    FREED char *path = text_format("%s/%s", folder, name);
    if (file_exists(path))
        give_up("%s exists already, and was left alone.", path);
    folder_make(folder);
    file_write(path, text, strlen(text));
}

int own_lab_vet(const char *course, const char *path, const char *out)
{
    if (!is_own_lab(path))
        give_up("the name of a lab file ends in .lab, and \"%s\" does not.", path);
    const int edition = own_lab_edition(course, path);
    Lab lab = own_lab_load(edition_open(course, edition), path);
    own_lab_read_sheet(&lab, path);
    if (out)
        write_copy(out, "own.lab", lab.text);
    if (out && lab.sheet)
        write_copy(out, "own.md", lab.sheet);
    printf("%s: %s\n%d point(s), %d item(s), %d TODO(s), and %s task sheet.\n", lab.id, lab.title,
           lab.points, lab.item_count, lab_task_count(&lab), lab.sheet ? "its own" : "a standard");
    if (edition != TODAYS_EDITION)
        printf("It fits edition %d of the lessons, not today's, so its students get that one.\n",
               edition);
    return EXIT_SUCCESS;
}
