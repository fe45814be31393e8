#include "self_test.h"

#include "../../control/control.h"
#include "../pictures/shape.h"
#include "../run/run.h"
#include "common.h"
#include "components.h"
#include "processes.h"

#define LEAST_SECONDS 30 // a short --timeout is meant for the program
#define MOST_QUOTED 1500

static bool was_heard(const Run *run, const char *rule)
{
    const Findings *findings = &run->harness.shared->findings;
    for (unsigned i = 0; i < findings->count; i++)
        if (findings->list[i].frame > 0 && strncmp(findings->list[i].rule, rule, strlen(rule)) == 0)
            return true;
    return false;
}

static bool shows_its_color(const Run *run)
{
    const Picture picture = picture_latest(run->simulated);
    const uint8_t rgb[] = CONTROL_COLOR;
    return picture.extent.width == CONTROL_SIDE && memcmp(picture.rgb[0][0], rgb, sizeof rgb) == 0;
}

static const char *find_fault(const Run *run)
{
    const Findings *findings = &run->harness.shared->findings;
    if (!run->exited)
        return "a program that is known to be good hangs here";
    if (!run->simulated->loaded)
        return "the loader did not load the simulated driver, or that did not load lavapipe";
    if (exit_code(run) != 0)
        return "a program that is known to be good fails here";
    if (run->seen->instances.made == 0)
        return "the loader left out the checker's layer, " RULES_LAYER;
    if (!run->seen->layer_below)
        return "the loader did not put " VALIDATION_LAYER " below the checker's layer";
    if (!run->simulated->has_instance || run->simulated->frames == 0)
        return "the loader used another driver than the simulated one";
    if (run->simulated->gpu != 0)
        return "the loader or a layer sorts the simulated GPUs";
    if (!shows_its_color(run))
        return "lavapipe draws a wrong picture for a program that is known to be good";
    if (findings->count > 0 && findings->list[0].frame == 0)
        return "validation rejects a program that is known to be good";
    if (!was_heard(run, CONTROL_ERROR))
        return "validation says nothing of an error that was planted for it";
    if (!was_heard(run, CONTROL_HAZARD))
        return "synchronisation validation says nothing of a race that was planted for it";
    return NULL;
}

void self_test(const Settings *settings, const char *display)
{
    FREED char *control = text_format("%s/" CONTROL_FILE, components.own_folder);
    char *program[] = {control, NULL};
    const Settings own = {.timeout = settings->timeout, .program = program};
    Run run = {.settings = &own, .display = display, .driver = CONTROL_DRIVER};
    double deadline = 0;
    run_start(&run);
    do {
        run_listen(&run);
        if (runs_were_paused() || deadline == 0)
            deadline = seconds_now() + (own.timeout > LEAST_SECONDS ? own.timeout : LEAST_SECONDS);
    } while (!run.exited && seconds_now() < deadline);

    const char *fault = find_fault(&run);
    const Findings *findings = &run.harness.shared->findings;
    FREED char *details = text_format("%s", "");
    if (findings->count > 0 && findings->list[0].frame == 0)
        text_append(&details, "\nIt %s", findings->list[0].text);
    if (run.output_length > 0)
        text_append(&details, "\nIt printed:\n%.*s", MOST_QUOTED, run.output);
    const bool crashed = run.exited && exit_code(&run) < 0;
    run_stop(&run);
    if (!fault)
        return;

    components_require_loadable();
    FREED char *suspects = components_variables();
    FREED char *clean = text_clean(details, strlen(details));
    give_up("this machine cannot check programs: %s%s.%s\nlavapipe is %s, from %s.\nValidation is "
            "%s, from %s.%s",
            fault, crashed ? ", with a crash" : "", clean, components.lavapipe.library,
            components.lavapipe.manifest, components.validation.library,
            components.validation.manifest, suspects);
}
