#include "commands.h"

#include "code/filenames.h"
#include "code/outline.h"
#include "code/todo.h"
#include "definition/course.h"
#include "definition/own_lab.h"
#include "definition/record.h"
#include "definition/task_sheet.h"
#include "encoding.h"
#include "files.h"
#include "list.h"
#include "stages.h"
#include "workspace/course_copy.h"
#include "workspace/progress.h"
#include "workspace/student_files.h"
#include "workspace/submit.h"
#include "workspace/workspace.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_SOURCE_BYTES (1 << 20)

int command_workspace(const Arguments *given)
{
    workspace_make(lab_editions_named(given->course, required(given->lab)),
                   !given->without_reference, given->target);
    return EXIT_SUCCESS;
}

static void require_workspace(const char *folder)
{
    if (format_of_workspace(folder) == 0)
        give_up("%s is not the top folder of a workspace: it has no workspace.txt.", folder);
}

static void require_no_move(const char *folder)
{
    if (move_is_unfinished(folder))
        give_up("%s: " UNFINISHED_MOVE ".", folder);
}

static char *lab_of_workspace(const char *folder)
{
    require_workspace(folder);
    char *id = workspace_field(folder, "lab");
    return id ? id : text_format(NO_LAB);
}

// There is no way back, so a student at a terminal is asked.
static void confirm_if_unfinished(const char *folder, int stage)
{
    Sources program = sources_read_program(folder);
    FREED char *start = text_format("%02d.", stage);
    FREED char *open = todos_open_in(&program, start);
    sources_free(&program);
    if (!open[1] || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return;
    printf("Still open in this lab: TODO%s\nMove on, with no way back? [y/N] ", open);
    fflush(stdout);
    if (tolower(getchar()) != 'y')
        give_up("nothing was changed.");
}

int command_next(const Arguments *given)
{
    FREED char *id = lab_of_workspace(given->target);
    if (move_is_unfinished(given->target)) {
        workspace_finish_move(given->target);
        return EXIT_SUCCESS;
    }
    const bool has_every_lab = course_open_every_lab(given->course);
    const int stage = course_lab(given->course, id).stage;
    if (strchr(id, '/'))
        give_up("%s leads to no other lab.", id);
    if (!has_every_lab)
        give_up("a hand-out holds one lab. Your instructor hands out the next. If you have the "
                "course, \"make next DIR=this-folder\" there takes your code along.");
    if (stage == stage_count())
        give_up("%s is the last lab. In the course's folder, \"make challenge\" and \"make hunt\" "
                "list more to do.",
                id);
    confirm_if_unfinished(given->target, stage);
    Arguments next = *given;
    next.lab = stage_name(stage + 1);
    return command_workspace(&next);
}

int command_progress(const Arguments *given)
{
    FREED char *id = lab_of_workspace(given->target);
    require_no_move(given->target);
    progress_print(given->course, course_open_every_lab(given->course), given->target, id);
    return EXIT_SUCCESS;
}

int command_grader(const Arguments *given)
{
    LabEditions *editions = lab_editions_named(given->course, required(given->lab));
    if (file_exists(given->target))
        give_up("%s exists already, and was left alone.", given->target);
    const bool has_solution = !given->without_reference;
    Sources copy = course_copy(given->course, editions->usual, has_solution);
    for (int number = 1; number <= TODAYS_EDITION && has_solution; number++) {
        const LabEdition *other = lab_edition(editions, number);
        if (other && other != editions->usual)
            course_copy_add_edition(&copy, other);
    }
    sources_write(&copy, given->target);
    sources_free(&copy);
    return EXIT_SUCCESS;
}

int command_vet(const Arguments *given)
{
    return own_lab_vet(given->course, given->target, given->out);
}

int command_submit(const Arguments *given, void pack(const Arguments *given, const char *zip))
{
    require_workspace(given->target);
    FREED char *scratch = folder_make_scratch();
    FREED char *zip =
        given->out ? text_format("%s", given->out) : text_format("%s/new.zip", scratch);
    if (!given->out)
        student_lock(given->target);
    require_no_move(given->target);
    pack(given, zip);
    if (!given->out)
        submit_keep(given->target, zip);
    return EXIT_SUCCESS;
}

static void pack_whole_folders(const Arguments *given, const char *zip)
{
    submit_pack_whole_folders(given->target, zip);
}

int command_submit_whole_folders(const Arguments *given)
{
    return command_submit(given, pack_whole_folders);
}

static char *fact_of(const char *course, const Lab *lab, const char *key)
{
    const struct {
        const char *key, *value;
    } texts[] = {{"id", lab->id},
                 {"stage", stage_name(lab->stage)},
                 {"challenge", lab->challenge},
                 {"arguments", lab->arguments},
                 {"libraries", stage_libraries(lab->stage)},
                 {"next-libraries", stage_libraries(lab->stage + (lab->stage < stage_count()))}};
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        if (strcmp(texts[i].key, key) == 0)
            return text_format("%s\n", texts[i].value ? texts[i].value : "");
    if (strcmp(key, "todos") == 0)
        return lab_task_list(lab);
    const Task *task;
    for (int number = 1; (task = lab_task(lab, number)); number++)
        if (task->stand_in && text_starts_with(key, "stand-in:") &&
            strcmp(key + strlen("stand-in:"), task->function) == 0)
            return text_format("%s\n", task->stand_in);
    if (strcmp(key, "sheet") == 0)
        return task_sheet(course, lab);
    give_up("%s", usage);
}

// For scripts, so that none of them reads a lab file itself.
int command_show(const Arguments *given)
{
    const char *target = given->target;
    FREED char *held = workspace_field(target, "lab");
    const bool is_own = !held && is_own_lab(target);
    const int edition = held     ? edition_of_format(format_of_workspace(target))
                        : is_own ? own_lab_edition(given->course, target)
                                 : edition_of_course(given->course);
    const char *course = edition_open(given->course, edition), *id = held ? held : target;
    if (!course || (held && !course_has_lab(course, id)))
        course = given->course;
    const Lab lab = is_own ? own_lab_read(course, target) : course_lab(course, id);
    FREED char *fact = fact_of(course, &lab, required(given->key));
    return fputs(fact, stdout) < 0;
}

int command_list(const Arguments *given)
{
    FREED char *kind = text_format("%s/", given->target);
    FREED char *ids = course_lab_ids(given->course, kind);
    for (int stage = 1; stage <= stage_count(); stage++) {
        FREED char *copy = text_format("%s", ids);
        for (const char *id = strtok(copy, " "); id; id = strtok(NULL, " ")) {
            const Lab lab = course_lab(given->course, id);
            if (lab.stage == stage && lab.challenge)
                printf("  %-14s stage %02d  %2d points  %s\n", lab.challenge, stage, lab.points,
                       lab.title);
            else if (lab.stage == stage)
                printf("  %-18s %s\n", name_of(id), lab.title);
        }
    }
    return EXIT_SUCCESS;
}

// For scripts, so that none of them looks for a function itself. Each line is a definition's kind
// and name, and four line numbers: of the comment above it, its start, its body and its end.
int command_outline(const Arguments *given)
{
    static const char *const kinds[] = {
        [FUNCTION] = "function", [DATA] = "data", [TYPE] = "type", [JUNK] = NULL};
    FREED char *text = text_file_read(given->target, MOST_SOURCE_BYTES);
    if (!text)
        give_up("%s cannot be read as text.", given->target);
    const Source source = {.text = text};
    for (Piece piece = {0}; piece_next(text, &piece);) {
        const char *comment = line_start(text, text + piece.start);
        while (comment > text && text_starts_with(line_start(text, comment - 1), "//"))
            comment = line_start(text, comment - 1);
        if (kinds[piece.kind] && piece.name_at.end > 0)
            printf("%s %.*s %u %u %u %u\n", kinds[piece.kind],
                   (int)(piece.name_at.end - piece.name_at.start), text + piece.name_at.start,
                   source_line(&source, (size_t)(comment - text)),
                   source_line(&source, piece.start), source_line(&source, piece.body),
                   source_line(&source, piece.end));
    }
    return EXIT_SUCCESS;
}
