#include "project.h"

#include "../code/filenames.h"
#include "../definition/chapter.h"
#include "../definition/course.h"
#include "../definition/task_sheet.h"
#include "list.h"
#include "text.h"

// The lab's commands, and the two ways to a mark without Linux.
static const char *const templates[] = {"GNUmakefile", ".devcontainer/devcontainer.json",
                                        ".github/workflows/mark.yml"};
#define ONLY_IN_EXPORT "README.md .clang-format scripts/commands.mk"

Sources project_files(const char *course, const Lab *lab)
{
    Sources exported = course_export(course, lab->stage), files = {0};
    for (int i = 0; i < exported.count; i++)
        if (!text_has_word(ONLY_IN_EXPORT, exported.list[i].name))
            sources_put(&files, &exported.list[i]);
    sources_free(&exported);

    for (size_t i = 0; i < LENGTH_OF(templates); i++) {
        FREED char *path = text_format("tools/lab/template/%s", name_of(templates[i]));
        FREED char *text = course_text(course, path);
        sources_set(&files, templates[i], text);
    }
    FREED char *ignored =
        text_format("%s/.lab/build/\n/submission*.zip\n", sources_text(&files, ".gitignore"));
    FREED char *sheet = task_sheet(course, lab);
    sources_set(&files, ".gitignore", ignored);
    sources_set(&files, "TASK.md", sheet);
    chapters_add(&files, course, sheet);
    return files;
}
