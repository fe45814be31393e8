#include "migration.h"

#include "../definition/record.h"
#include "move.h"
#include "student_files.h"
#include "text.h"

#include <stdio.h>
#include <string.h>

#define FOLDER ".lab/migration"

static void put_in_place(const char *workspace)
{
    FREED char *plan = text_format("%s/" FOLDER "/plan", workspace);
    FREED char *kept = record_field(plan, "kept");
    FREED char *lab = record_field(plan, "lab");
    if (!kept || !lab)
        give_up("%s/" FOLDER " is damaged. Remove it, and run this again.", workspace);
    if (student_has(FOLDER "/src")) {
        if (student_has("src"))
            student_rename("src", kept);
        student_rename(FOLDER "/src", "src");
    }
    if (student_has(FOLDER "/base")) {
        student_remove(BASE_FOLDER "/src");
        student_remove(".lab/build");
        student_rename(FOLDER "/base", BASE_FOLDER "/src");
    }
    Sources rest = student_read(FOLDER);
    fputs(sources_find(&rest, "told") ? sources_text(&rest, "told") : "", stdout);
    sources_free(&rest);
    FREED char *record = text_format("format: 2\nlab: %s\n", lab);
    student_write("workspace.txt", record, strlen(record));
}

bool migration_finish(const char *workspace)
{
    const bool is_begun = student_has(FOLDER) && format_of_workspace(workspace) == 1;
    if (is_begun)
        put_in_place(workspace);
    student_remove(FOLDER);
    return is_begun;
}
