#include "packed.h"

#include "../code/tarball.h"
#include "../definition/course.h"
#include "../definition/task_sheet.h"
#include "course_copy.h"
#include "files.h"
#include "move.h"
#include "student_files.h"

#include <string.h>

#define FOLDER ".lab/course"
#define RULES "labs/workspace/rules.mk" // where the GNUmakefile of every release includes it from
#define BASE "base/"

bool packed_take_out_base(const char *workspace)
{
    FREED char *path = text_format("%s/" FOLDER "/" COPY_PACKED, workspace);
    if (!student_has(BASE_FOLDER) && file_exists(path) && !tarball_is_damaged(path)) {
        FREED char *folder = folder_make_scratch();
        FREED char *inside = text_format("%s/" BASE, folder);
        Sources base = {0};
        tarball_unpack(path, folder);
        sources_read(&base, inside, "");
        student_write_folder(BASE_FOLDER, &base);
        sources_free(&base);
    }
    return student_has(BASE_FOLDER);
}

static Sources contents(const char *course, const Lab *lab, const Kit *kit)
{
    Sources files = course_copy(course, lab, kit), base = student_read(BASE_FOLDER);
    FREED char *commands = task_sheet_commands(course, lab);
    sources_set(&files, "commands.md", commands);
    sources_put_under(&files, &base, BASE);
    if (kit->reference.count > 0 && !lab_is_hunt(lab))
        course_copy_add_every_lab(&files, course);
    sources_free(&base);
    return files;
}

void packed_write(const char *course, const Lab *lab, const Kit *kit)
{
    Sources inside = contents(course, lab, kit), files = {0};
    size_t length;
    FREED char *archive = tarball_pack(&inside, &length);
    FREED char *rules = course_text(course, "tools/lab/template/rules.mk");
    FREED char *name_rules = course_text(course, "tools/lab/template/name.mk");
    text_append(&rules, "\n%s", name_rules);

    // Formats 1 and 2 came with the course unpacked, and built it beside.
    if (student_has(FOLDER "/Makefile")) {
        sources_put(&files, &(Source){COPY_PACKED, archive, length});
        sources_set(&files, RULES, rules);
        student_remove(".lab/build");
        student_write_folder(FOLDER, &files);
    } else {
        student_write(FOLDER "/" COPY_PACKED, archive, length);
        student_write(FOLDER "/" RULES, rules, strlen(rules));
    }
    sources_free(&inside);
    sources_free(&files);
}
