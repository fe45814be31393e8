#include "format_1.h"

#include "../code/filenames.h"
#include "../definition/record.h"
#include "merge.h"
#include "student_files.h"
#include "text.h"
#include "trial_build.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *format_1_plan(const char *workspace, const char *key)
{
    FREED char *path = text_format("%s/" MIGRATION_FOLDER "/plan", workspace);
    return record_field(path, key);
}

// The student's C files that are their own, or that merge without a clash.
static Sources files_that_fit(const Move *move, const Sources *yours)
{
    Sources fitting = {0};
    if (!student_has(BASE_FOLDER "/src"))
        return fitting; // nothing tells their files from the course's
    for (const Source *file = yours->list; file < yours->list + yours->count; file++) {
        const Source *base = sources_find(&move->base, file->name);
        const Source *next = sources_find(&move->next, file->name);
        FREED char *merged = NULL;
        if (!name_is_c_or_header(file->name))
            continue;
        if ((!base && !next) || source_equals(base, next))
            sources_put(&fitting, file);
        else if ((merged = merge_cleanly(move, file)))
            sources_set(&fitting, file->name, merged);
    }
    return fitting;
}

static char *describe(const Move *move, const Sources *yours, const Sources *carried,
                      const char *kept)
{
    char *text = text_format("The files of src/ are laid out anew, with the course's code for the "
                             "earlier labs.\nYour whole src/ is kept, unchanged, as %s/.\n",
                             kept);
    for (const Source *file = yours->list; file < yours->list + yours->count; file++) {
        if (!name_is_c_or_header(file->name) || merge_is_untouched(move, file))
            continue;
        if (sources_find(carried, file->name))
            text_append(&text, "  %s: carried over. Your code is still in it.\n", file->name);
        else
            text_append(&text, "  %s: does not fit the new layout. Yours is %s/%s.\n", file->name,
                        kept, file->name + strlen("src/"));
    }
    return text;
}

static void prepare(const Move *move, const char *lab_id)
{
    Sources yours = {0}, carried = {0}, plan = {0};
    sources_read(&yours, move->workspace, "src");
    Sources fitting = files_that_fit(move, &yours);
    Sources program = trial_keep_what_builds(move, &fitting, &carried);
    sources_put_all(&plan, &program, "src/");
    for (int i = 0; i < move->fresh.count; i++) {
        const char *name = move->fresh.list[i].name;
        FREED char *base = text_format("base/%s", name_of(name));
        const Sources *from = sources_find(&carried, name) ? &move->next : &move->fresh;
        if (text_starts_with(name, "src/"))
            sources_set(&plan, base, sources_text(from, name));
    }

    FREED char *kept = text_format("src.yours-%s", move->suffix);
    for (int number = 2; student_has(kept); number++) {
        free(kept);
        kept = text_format("src.yours-%s-%d", move->suffix, number);
    }
    FREED char *fields = text_format("lab: %s\nkept: %s\n", lab_id, kept);
    FREED char *told = describe(move, &yours, &carried, kept);
    sources_set(&plan, "plan", fields);
    sources_set(&plan, "told", told);
    student_write_folder(MIGRATION_FOLDER, &plan);

    Sources *const used[] = {&yours, &carried, &plan, &fitting, &program};
    for (size_t i = 0; i < sizeof used / sizeof used[0]; i++)
        sources_free(used[i]);
}

void format_1_migrate(const Move *move, const char *lab_id)
{
    if (!student_has(MIGRATION_FOLDER))
        prepare(move, lab_id);
    FREED char *kept = format_1_plan(move->workspace, "kept");
    if (!kept)
        give_up("%s/" MIGRATION_FOLDER " is damaged. Remove it, and run this again.",
                move->workspace);
    if (student_has(MIGRATION_FOLDER "/src")) {
        if (student_has("src"))
            student_rename("src", kept);
        student_rename(MIGRATION_FOLDER "/src", "src");
    }
    if (student_has(MIGRATION_FOLDER "/base")) {
        student_remove(BASE_FOLDER "/src");
        student_remove(".lab/build");
        student_rename(MIGRATION_FOLDER "/base", BASE_FOLDER "/src");
    }
    Sources rest = student_read(MIGRATION_FOLDER);
    fputs(sources_find(&rest, "told") ? sources_text(&rest, "told") : "", stdout);
    sources_free(&rest);
}
