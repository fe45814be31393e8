// triangle-check: runs a Vulkan program against drivers that its author does not own.
#include "files.h"
#include "list.h"
#include "modes.h"
#include "report/report.h"
#include "report/results.h"
#include "setup/components.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void require_program(const char *name)
{
    FREED char *found = find_command(name);
    if (found)
        return;
    if (!strchr(name, '/') && access(name, X_OK) == 0)
        give_up("cannot find '%s' on PATH. Did you mean ./%s?", name, name);
    give_up("cannot run '%s': %s.", name,
            access(name, F_OK) == 0 ? "it is not an executable file" : "no such program");
}

int main(int argc, char **argv)
{
    Settings settings = settings_parse(argc, argv);
    settle_challenge(&settings);
    if (settings.list) {
        report_list_cases(&settings);
        return EXIT_SUCCESS;
    }

    if (settings.test_machine) {
        components_find(true);
        return check_machine(&settings);
    }

    require_program(settings.program[0]);
    const char *const outputs[] = {settings.json, settings.json_lines, settings.screenshot,
                                   settings.timeline};
    for (size_t i = 0; i < LENGTH_OF(outputs); i++)
        if (outputs[i])
            file_require_writable(outputs[i]);

    const bool pictures = settings.screenshot || settings.timeline;
    if (settings.json)
        results_write_none_yet(&settings);
    if (settings.json_lines)
        file_write(settings.json_lines, "", 0);
    components_find(!pictures);
    if (settings.as)
        return run_on_screen(&settings);
    return pictures ? take_snapshot(&settings) : check_cases(&settings);
}
