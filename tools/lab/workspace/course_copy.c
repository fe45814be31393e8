#include "course_copy.h"

#include "../definition/course.h"
#include "../definition/task_sheet.h"
#include "list.h"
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

// The GNUmakefile of every released workspace includes rules.mk from here.
#define COMMANDS_FOLDER "labs/workspace/"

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

    FREED char *rules = course_text(course, "tools/lab/template/rules.mk");
    FREED char *commands = task_sheet_commands(course, lab);
    FREED char *definition = text_format("labs/%s.lab", lab->id);
    sources_set(&copy, COMMANDS_FOLDER "rules.mk", rules);
    sources_set(&copy, COMMANDS_FOLDER "commands.md", commands);
    sources_set(&copy, definition, lab->text);
    if (lab->own)
        sources_set(&copy, COPY_OWN_NAME, lab->own);
    kit_store(kit, &copy);
    return copy;
}
