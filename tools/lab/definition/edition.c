#include "edition.h"

#include "../code/tarball.h"
#include "course.h"
#include "files.h"
#include "record.h"
#include "shell.h"

#include <stdlib.h>

#define EDITION_OF_UNNUMBERED_COPY 2

// docs/reference/workspaces.md says how to add one.
static const Edition editions[TODAYS_EDITION] = {
    {.last_format = 1, .is_marked_whole = true, .same_contract = ""},
    {.last_format = 3,
     .same_contract = "start_glfw instance_create create_messenger instance_destroy choose_gpu "
                      "device_create pipeline_create on_resize transform_listen"},
    {.last_format = WORKSPACE_FORMAT, .same_contract = ""},
};

const Edition *edition_facts(int edition)
{
    return &editions[edition - 1];
}

int edition_of_format(int format)
{
    int edition = 1;
    while (edition < TODAYS_EDITION && edition_facts(edition)->last_format < format)
        edition++;
    return edition;
}

int edition_of_course(const char *course)
{
    FREED char *kit = text_format("%s/" COPY_KIT, course);
    FREED char *path = text_format("%s/" COPY_EDITION, course);
    FREED char *number = record_field(path, "edition");
    if (!number)
        return is_folder(kit) ? EDITION_OF_UNNUMBERED_COPY : TODAYS_EDITION;
    const long edition = strtol(number, NULL, 10);
    if (edition < 1 || edition > TODAYS_EDITION)
        give_up("%s is from a later version of the course. Update this one.", course);
    return (int)edition;
}

// Only the lessons are frozen. What is not a lesson is always today's.
static char *unpack(const char *course, const char *archive)
{
    char *folder = folder_make_scratch();
    tarball_unpack(archive, folder);
    if (shell_run(NULL,
                  "cd \"$1\" && ln -s \"$1/tools\" \"$2/tools\" && "
                  "cp -R common $([ ! -f .clang-format ] || echo .clang-format) \"$2/\"",
                  course, folder, NULL) != 0)
        give_up("common/ cannot be copied. If %s is full, make room, or set TMPDIR to another.",
                folder);
    return folder;
}

const char *edition_open(const char *course, int edition)
{
    static const char *opened[TODAYS_EDITION]; // a process has one course
    if (edition == edition_of_course(course))
        return course;
    FREED char *whole = text_format("%s/" EDITIONS_FOLDER "%d.tar.gz", course, edition);
    FREED char *one_lab = text_format("%s/" COPY_EDITIONS "%d.tar.gz", course, edition);
    const char *archive = file_exists(whole) ? whole : one_lab;
    if (!opened[edition - 1] && file_exists(archive))
        opened[edition - 1] = unpack(course, archive);
    return opened[edition - 1];
}
