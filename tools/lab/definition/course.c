#include "course.h"

#include "../code/tarball.h"
#include "files.h"
#include "lab_file.h"
#include "shell.h"
#include "stages.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static const char *unpacked;

char *course_open(const char *folder)
{
    char *course = realpath(folder, NULL);
    if (!course)
        give_up("there is no folder %s.", folder);
    FREED char *packed = text_format("%s/" COPY_PACKED, course);
    if (file_exists(packed)) {
        free(course);
        unpacked = course = folder_make_scratch();
        tarball_unpack(packed, course);
    }
    return course;
}

bool course_open_every_lab(const char *course)
{
    FREED char *rest = text_format("%s/" COPY_REST, course);
    FREED char *labs = text_format("%s/labs", course);
    FREED char *stages = text_format("%s/stages", course);
    if (course == unpacked && is_folder(rest)) {
        Sources files = {0};
        sources_read(&files, rest, "");
        folder_remove(labs);
        sources_write(&files, course);
        sources_free(&files);
    }
    return is_folder(stages);
}

// An id may come from a student's workspace.txt, so one with a dot in it is never followed.
bool course_has_lab(const char *course, const char *id)
{
    FREED char *path = text_format("%s/labs/%s.lab", course, id);
    return !strchr(id, '.') && file_exists(path);
}

Lab course_lab(const char *course, const char *id)
{
    if (!course_has_lab(course, id))
        give_up("this course has no lab called '%s'.", text_clean(id, strlen(id)));
    FREED char *path = text_format("%s/labs/%s.lab", course, id);
    Lab lab = lab_file_read(path);
    if (!lab.challenge && text_starts_with(id, CHALLENGES))
        lab.challenge = text_format("%s", id + strlen(CHALLENGES));
    lab_file_format(&lab);
    lab.id = text_format("%s", id);
    FREED char *name = text_format("%s/" COPY_OWN_NAME, course);
    lab.own = file_read(name, 1 << 10, NULL);
    return lab;
}

char *course_lab_ids(const char *course, const char *kind)
{
    FREED char *folder = text_format("%s/labs/%s", course, kind);
    char *ids = text_format("%s", "");
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; free(entries[i++])) {
        const char *name = entries[i]->d_name;
        if (name[0] != '.' && text_ends_with(name, ".lab"))
            text_append(&ids, " %s%.*s", kind, (int)(strlen(name) - strlen(".lab")), name);
    }
    free(entries);
    return ids;
}

// The second place is that of the copies in hand-outs from release 465e31f.
char *course_script(const char *course, const char *name)
{
    FREED char *path = text_format("%s/tools/lab/scripts/%s", course, name);
    return file_exists(path) ? text_format("%s", path)
                             : text_format("%s/labs/scripts/%s", course, name);
}

// The make commands assemble a stage with these functions too.
static Sources assemble(const char *course, const char *function, int stage)
{
    FREED char *folder = folder_make_scratch();
    const int status = shell_run(NULL, "set -e; cd \"$1\"; . tools/scripts/lib.sh; $2 $3 \"$4\"",
                                 course, function, stage_name(stage), folder, NULL);
    Sources sources = {0};
    sources_read(&sources, folder, "");
    if (status != 0)
        give_up("stage %s cannot be copied out of %s.", stage_name(stage), course);
    return sources;
}

Sources course_stage(const char *course, int stage)
{
    return assemble(course, "copy_sources", stage);
}

Sources course_export(const char *course, int stage)
{
    return assemble(course, "export_stage", stage);
}

char *course_text(const char *course, const char *name)
{
    FREED char *path = text_format("%s/%s", course, name);
    return lab_file_text(path);
}
