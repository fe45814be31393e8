#include "workspace.h"

#include "../code/filenames.h"
#include "../code/todo.h"
#include "../definition/course.h"
#include "../definition/lab_file.h"
#include "../definition/record.h"
#include "../definition/starter.h"
#include "../definition/task_sheet.h"
#include "course_copy.h"
#include "files.h"
#include "format_1.h"
#include "list.h"
#include "merge.h"
#include "repair.h"
#include "shell.h"
#include "stages.h"
#include "student_files.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#define OWN_FOLDER ".lab/own" // the instructor's definitions that it was laid out from

// The two ways to a mark without Linux.
static const char *const services[] = {".devcontainer/devcontainer.json",
                                       ".github/workflows/mark.yml"};

typedef struct {
    const char *course;
    const Lab *lab;
    const Kit *kit;
    int format;
    char *before, *own_before; // the lab that it is at, as its record says
    Move move;
} Workspace;

static int is_work(const struct dirent *entry)
{
    return !text_has_word(". .. .lab .git .DS_Store", entry->d_name);
}

// The folder is listed before its record is read, since another command writes the record first.
static void require_workspace_or_empty(const char *folder)
{
    if (file_exists(folder) && !is_folder(folder))
        give_up("%s is a file, not a folder.", folder);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_work, NULL);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    if (format_of_workspace(folder) == 0 && count > 0)
        give_up("%s has files in it and is not a lab workspace. Nothing was changed. Give a new or "
                "empty folder.",
                folder);
}

static bool is_at(const Workspace *workspace, const char *id)
{
    return strcmp(workspace->before, id) == 0;
}

static bool is_moving(const Workspace *workspace)
{
    return !is_at(workspace, NO_LAB) && !is_at(workspace, workspace->lab->id);
}

static void require_can_move(const Workspace *workspace)
{
    const char *folder = workspace->move.workspace, *id = workspace->lab->id;
    FREED char *before = text_clean(workspace->before, strlen(workspace->before));
    const long stage = strtol(before, NULL, 10);
    if (stage == 0 || strchr(id, '/'))
        give_up("%s holds the lab \"%s\", which does not lead to %s. Nothing was changed. Give a "
                "new folder.",
                folder, before, id);
    if (stage >= workspace->lab->stage)
        give_up("%s is already at lab %s, and going back would undo your work. Give a new folder.",
                folder, before);
    if (shell_run(NULL, "diff3 --version 2>/dev/null | grep -q GNU", NULL) != 0)
        give_up("taking your code along needs GNU's diff3. Nothing was changed. \"make setup lab\" "
                "installs it.");

    // A move compiles the student's code to see what can stay. Without these, none of it would.
    const char *libraries = stage_libraries(workspace->lab->stage);
    if (*libraries &&
        shell_run(NULL, "\"${PKG_CONFIG:-pkg-config}\" --exists $1 2>/dev/null", libraries, NULL))
        give_up("lab %s needs %s. Nothing was changed. Run this again as \"make setup lab ...\", "
                "which installs it.",
                id, libraries);
}

static char *own_definition_name(const Lab *lab)
{
    return text_format(OWN_FOLDER "/%s.lab", name_of(lab->id));
}

// Points and text may change under a student's work. The TODOs may not.
static void require_same_todos(const Workspace *workspace)
{
    const char *folder = workspace->move.workspace;
    const Lab *lab = workspace->lab;
    if (!lab->own)
        give_up("%s was made from an instructor's own lab file, \"%s\". Nothing was changed. Give "
                "LAB= the path of that file.",
                folder, text_clean(workspace->own_before, strlen(workspace->own_before)));
    FREED char *name = own_definition_name(lab);
    FREED char *path = text_format("%s/%s", folder, name);
    const Lab started = file_exists(path)
                            ? lab_file_read(path)
                            : course_lab(workspace->course, lab->id, WORKSPACE_FORMAT);
    FREED char *then = lab_task_list(&started);
    FREED char *now = lab_task_list(lab);
    if (workspace->format != WORKSPACE_FORMAT || strcmp(then, now) != 0)
        give_up("%s is already at lab %s, with other TODOs than %s has. Nothing was changed. Give "
                "a new folder.",
                folder, lab->id, lab->own);
}

static void add_template(Sources *files, const char *course, const char *name)
{
    FREED char *path = text_format("tools/lab/template/%s", name_of(name));
    FREED char *text = course_text(course, path);
    sources_set(files, name, text);
}

// A whole workspace but for its .lab/, with the stage's code still finished.
static Sources finished_files(const char *course, const Lab *lab)
{
    Sources files = course_export(course, lab->stage);
    add_template(&files, course, "GNUmakefile");
    for (size_t i = 0; i < LENGTH_OF(services); i++)
        add_template(&files, course, services[i]);
    FREED char *ignored =
        text_format("%s/.lab/build/\n/submission*.zip\n", sources_text(&files, ".gitignore"));
    FREED char *sheet = task_sheet(course, lab);
    sources_set(&files, ".gitignore", ignored);
    sources_set(&files, "TASK.md", sheet);
    return files;
}

// Sets the move's `base` and `next`. Only TODOs whose numbers start with `which` stay open.
static void read_versions(Workspace *workspace, const Sources *finished, const char *which)
{
    Move *move = &workspace->move;
    sources_free(&move->base);
    sources_free(&move->next);
    move->base = student_read(BASE_FOLDER);
    FREED char *numbers = todos_open_in(&move->base, which);
    FREED char *definitions = text_format("%s/" OWN_FOLDER, move->workspace);
    sources_put_all(&move->next, finished, "");
    starter_make(&move->next, workspace->course, workspace->lab,
                 &(HandedOut){numbers, &move->base, definitions});
}

static void write_record(const Lab *lab, const char *id)
{
    FREED char *text = text_format("format: %d\nlab: %s\n", WORKSPACE_FORMAT, id);
    if (lab->own)
        text_append(&text, "own: %s\n", lab->own);
    student_write("workspace.txt", text, strlen(text));
}

static void write_if_missing(const Source *file)
{
    if (!student_has(file->name))
        student_write(file->name, file->text, file->length);
}

// It stays at its lab, and keeps its layout. What the student has removed comes back.
static void restore_removed(Move *move)
{
    move->base = student_read(BASE_FOLDER);
    for (int i = 0; i < move->base.count; i++)
        write_if_missing(&move->base.list[i]);
}

static void write_course_copy(const Workspace *workspace)
{
    Sources copy = course_copy(workspace->course, workspace->lab, workspace->kit);
    student_write_folder(".lab/course", &copy);
    sources_free(&copy);
}

static void finish(const Workspace *workspace)
{
    write_course_copy(workspace);
    if (workspace->kit->reference.count > 0)
        student_write_folder(".lab/reference", &workspace->kit->reference);
    else
        student_remove(".lab/reference");
    write_record(workspace->lab, workspace->lab->id);
}

static void refresh_own_lab(Workspace *workspace)
{
    Move *move = &workspace->move;
    require_same_todos(workspace);
    restore_removed(move);
    sources_put_all(&move->next, &move->fresh, "");
    merge_update_file(move, "TASK.md");
    for (size_t i = 0; i < LENGTH_OF(services); i++)
        write_if_missing(sources_find(&move->fresh, services[i]));
    finish(workspace);
}

static void update_files(const Move *move, bool only_changed)
{
    // The C files come last, since a merge of one is tried against the new headers.
    for (int wants_c = 0; wants_c < 2; wants_c++)
        for (const Source *file = move->next.list; file < move->next.list + move->next.count;
             file++)
            if (text_ends_with(file->name, ".c") == wants_c &&
                !(only_changed && source_equals(file, sources_find(&move->base, file->name))))
                merge_update_file(move, file->name);
    for (int i = 0; i < move->base.count && only_changed; i++) {
        const char *name = move->base.list[i].name;
        if ((text_starts_with(name, "src/") || text_starts_with(name, "shaders/")) &&
            !sources_find(&move->next, name))
            merge_retire_file(move, name);
    }
}

static void bring_to_lab(Workspace *workspace, const Sources *finished)
{
    const Lab *lab = workspace->lab;
    Move *move = &workspace->move;
    const bool moving = is_moving(workspace), is_older = workspace->format != WORKSPACE_FORMAT;
    if (!student_has("workspace.txt"))
        write_record(lab, NO_LAB);
    FREED char *own = own_definition_name(lab);
    if (lab->own)
        student_write(own, lab->text, strlen(lab->text));
    else
        student_remove(own);

    if (moving)
        printf("Moving %s from %s to %s.\n", move->workspace, workspace->before, lab->id);
    if (is_older) {
        read_versions(workspace, finished, "01."); // only lab 01 has the same TODOs in both formats
        format_1_migrate(move, lab->id);
    } else if (moving) {
        repair_remember_program(move);
    }
    read_versions(workspace, finished, "");
    update_files(move, moving);
    if (moving && !is_older)
        repair_program(move);
    finish(workspace);
    student_remove(MIGRATION_FOLDER);
    student_remove(UNMOVED_FOLDER);
}

static void report(const Workspace *workspace)
{
    const Lab *lab = workspace->lab;
    Sources program = sources_read_program(workspace->move.workspace);
    FREED char *numbers = todos_open_in(&program, "");
    FREED char *earlier = NULL;
    for (char *rest = numbers, *number; (number = strsep(&rest, " "));)
        if (*number && strtol(number, NULL, 10) != lab->stage)
            text_append(&earlier, "%s ", number);
    sources_free(&program);
    if (earlier)
        printf("Still open from earlier labs, and needed by this one: TODO %s\n", earlier);
    if (is_at(workspace, lab->id))
        puts("It was already at this lab. Your work is as you left it.");
    printf("%s is ready in %s. Go there, read TASK.md, and start with \"make run\".\n",
           lab->own ? lab->own : lab->id, workspace->move.workspace);
}

void workspace_make(const char *course, const Lab *lab, const Kit *kit, const char *folder,
                    const char *scratch)
{
    require_workspace_or_empty(folder);
    static Workspace workspace;
    workspace = (Workspace){course, lab, kit, .move = {.workspace = folder, .scratch = scratch}};
    Sources finished = finished_files(course, lab);
    sources_put_all(&workspace.move.fresh, &finished, "");
    starter_make(&workspace.move.fresh, course, lab, NULL);

    student_lock(folder);
    const int format = format_of_workspace(folder);
    char *before = workspace_field(folder, "lab");
    workspace.format = format ? format : WORKSPACE_FORMAT;
    workspace.before = before ? before : text_format("%s", format ? "" : NO_LAB);
    workspace.own_before = workspace_field(folder, "own");
    workspace.move.suffix =
        text_starts_with(workspace.before, HUNTS) ? "hunt"
        : text_starts_with(workspace.before, CHALLENGES)
            ? "challenge"
            : text_format("%.*s", (int)strcspn(workspace.before, "_/"), workspace.before);

    FREED char *begun = workspace.format == 1 ? format_1_plan(folder, "lab") : NULL;
    if (begun && strcmp(begun, lab->id) != 0)
        give_up("a move of %s to %s was interrupted. Run that one again first.", folder, begun);
    if (is_moving(&workspace))
        require_can_move(&workspace);

    if (is_at(&workspace, lab->id) && (lab->own || workspace.own_before)) {
        refresh_own_lab(&workspace);
    } else if (is_at(&workspace, lab->id) && workspace.format == 1) {
        restore_removed(&workspace.move);
        student_remove(".lab/build");
        write_course_copy(&workspace);
    } else {
        bring_to_lab(&workspace, &finished);
    }
    report(&workspace);
    sources_free(&finished);
}
