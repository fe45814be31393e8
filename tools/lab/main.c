// triangle-lab: workspaces, marking and classes. The make commands are its usual way in.
//
// With WITHOUT_MARKING it builds on any POSIX system, in a second or two: see scripts/portable.sh.
#include "commands.h"
#include "list.h"
#include "text.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    int (*run)(const Arguments *given);
} commands[] = {
    {"workspace", command_workspace},
    {"next", command_next},
    {"progress", command_progress},
    {"grader", command_grader},
    {"show", command_show},
    {"list", command_list},
    {"outline", command_outline},
#ifdef WITHOUT_MARKING
    {"submit", command_submit_whole_folders},
#else
    {"submit", command_submit_marked_files},
    {"vet", command_vet},
    {"grade", command_grade},
    {"hint", command_hint},
    {"cause", command_cause},
    {"watch", command_watch},
    {"build", command_build},
    {"class", command_class},
    {"gradebook", command_gradebook},
#endif
};

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--help") == 0)
        return puts(usage) < 0;
    const Arguments given = arguments_parse(argc, argv);
    for (size_t i = 0; i < LENGTH_OF(commands); i++)
        if (strcmp(commands[i].name, argv[1]) == 0)
            return commands[i].run(&given);
    give_up("%s", usage);
}
