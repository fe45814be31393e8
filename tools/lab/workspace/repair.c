#include "repair.h"

#include "../code/filenames.h"
#include "merge.h"
#include "text.h"
#include "trial_build.h"

static bool needs_repair(const Move *move, const Sources *program, bool always)
{
    Sources before = sources_program(&move->yours), starter = trial_program(move);
    const bool is_broken = !trial_builds(move, program, NULL) &&
                           (always || trial_builds(move, &before, NULL)) &&
                           trial_builds(move, &starter, NULL);
    sources_free(&before);
    sources_free(&starter);
    return is_broken;
}

// Of `changed`, the headers and each C file that compiles with those, as far as they link.
static Sources files_that_build(const Move *move, const Sources *program, const Sources *changed)
{
    Sources together = trial_program(move), compiled = {0}, kept = {0};
    sources_put_all(&together, program, "src/");
    for (const Source *file = changed->list; file < changed->list + changed->count; file++)
        if (!source_is_c_file(file) || trial_builds(move, &together, file->name))
            sources_put(&compiled, file);
    Sources repaired = trial_keep_what_builds(move, &compiled, &kept);
    sources_free(&repaired);
    sources_free(&compiled);
    sources_free(&together);
    return kept;
}

void repair_program(Move *move, bool always)
{
    Sources program = sources_program(&move->result), changed = {0};
    for (const Source *file = program.list; file < program.list + program.count; file++)
        if (text_starts_with(file->name, "src/") && name_is_c_or_header(file->name) &&
            !source_equals(file, sources_find(&move->fresh, file->name)))
            sources_put(&changed, file);

    if (changed.count > 0 && needs_repair(move, &program, always)) {
        Sources kept = files_that_build(move, &program, &changed);
        for (const Source *file = changed.list; file < changed.list + changed.count; file++) {
            if (sources_find(&kept, file->name))
                continue;
            FREED char *copy = merge_set_aside(move, file->name);
            text_append(
                &move->report, "  %s: does not build with this lab's changes%s %s.\n", file->name,
                sources_find(&move->fresh, file->name) ? ", and is replaced. Yours is kept as"
                                                       : ". It is now",
                copy);
        }
        sources_free(&kept);
    }
    sources_free(&changed);
    sources_free(&program);
}
