#include "course_copy.h"

#include "../definition/course.h"
#include "list.h"
#include "stages.h"
#include "text.h"

// Everything in these goes in, but for the hints of other labs.
static const char *const parts[] = {
    "Makefile",
    "common",
    "tools/check",
    "tools/lab",
    "tools/support",
    "tools/scripts/flags.sh",
    "tools/scripts/lib.sh",
    "tools/scripts/old_lavapipe.c",
    "tools/scripts/packages.txt",
    "tools/scripts/setup.sh",
    "tools/scripts/spirv.sh",
    "tools/scripts/tools.mk",
};
#define LEFT_OUT "tools/lab/format-1/"

// A workspace is made from these too, and from its stage's lab and chapter.
static const char *const further_parts[] = {
    "stages",
    "shaders",
    "assets",
    "tools/lab/format-1",
    "tools/scripts/export",
    "tools/scripts/launch.sh",
    ".clang-format",
};

Sources course_copy(const char *course, const Lab *lab, const Kit *kit)
{
    Sources all = {0}, copy = {0};
    for (size_t i = 0; i < LENGTH_OF(parts); i++)
        sources_read(&all, course, parts[i]);
    for (int i = 0; i < all.count; i++)
        if (!text_starts_with(all.list[i].name, LEFT_OUT))
            sources_put(&copy, &all.list[i]);
    sources_free(&all);

    // With each shader that the lab has go its SPIR-V and its hash.
    sources_read(&all, course, "shaders");
    for (int i = 0; i < kit->starter.count; i++)
        sources_put_all(&copy, &all, kit->starter.list[i].name);
    sources_free(&all);

    FREED char *definition = text_format("labs/%s.lab", lab->id);
    sources_set(&copy, definition, lab->text);
    if (lab->own)
        sources_set(&copy, COPY_OWN_NAME, lab->own);
    kit_store(kit, &copy);
    return copy;
}

void course_copy_add_every_lab(Sources *copy, const char *course)
{
    static const char *const of_stage[][2] = {{"labs", "lab"}, {"labs", "md"}, {"docs", "md"}};
    Sources rest = {0};
    for (size_t i = 0; i < LENGTH_OF(further_parts); i++)
        sources_read(&rest, course, further_parts[i]);
    for (int stage = 1; stage <= stage_count(); stage++)
        for (size_t i = 0; i < LENGTH_OF(of_stage); i++) {
            FREED char *name =
                text_format("%s/%s.%s", of_stage[i][0], stage_name(stage), of_stage[i][1]);
            sources_read(&rest, course, name);
        }
    sources_put_under(copy, &rest, COPY_REST);
    sources_free(&rest);
}
