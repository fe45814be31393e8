// Whether a stage's own step was done. These pass as soon as it is, so that a program which stops
// at its next TODO still gets the credit.
#include "moves.h"
#include "scripts.h"

// It has come as far as it will: it is drawing, or before stage 06 it has answered an event.
static bool has_settled(Run *run, bool *pinged)
{
    if (reaches(run, 6))
        return run->report->frames >= 3;
    if (run->desktop.window && !*pinged)
        *pinged = desktop_ping(&run->desktop);
    return run->desktop.pongs > 0;
}

#define STEP(run, done, what)                                                                      \
    do {                                                                                           \
        bool pinged = false;                                                                       \
        AWAIT(run, (done) || has_settled(run, &pinged), what);                                     \
        EXPECT(run, done, "did not %s", what);                                                     \
        verdict_check_rules(run);                                                                  \
    } while (0)

void step_window(Run *run)
{
    STEP(run, run->desktop.window, "open a window");
}

void step_event_loop(Run *run)
{
    await_ready(run);
    if (run->exited)
        verdict_bad_exit(run, "before its window was closed");
    close_window(run);
}

void step_instance(Run *run)
{
    STEP(run, run->report->instances.made > 0, "create an instance");
    EXPECT(run, run->report->has_surface_extension,
           "made its instance without the extensions that GLFW requires");
}

void step_messenger(Run *run)
{
    STEP(run, run->report->messengers.made > 0, "create a debug messenger that hears errors");
    EXPECT(run, run->report->asked_for_validation, "did not enable the validation layer");
}

void step_surface(Run *run)
{
    STEP(run, run->report->surfaces.made > 0, "create a surface");
}

void step_device(Run *run)
{
    STEP(run, run->report->devices.made > 0, "create a device");
    EXPECT(run, run->report->device_has_swapchain, "made its device without VK_KHR_swapchain");
}

void step_swapchain(Run *run)
{
    STEP(run, run->report->swapchains.made > 0, "create a swapchain");
}

void step_image_views(Run *run)
{
    const Report *report = run->report;
    STEP(run, report->images > 0 && report->images_with_view >= report->images,
         "create a view of each swapchain image");
}

void step_render_pass(Run *run)
{
    STEP(run, run->report->presenting_pass,
         "create a render pass that leaves its image ready to present");
    EXPECT(run, run->report->pass_clears, "made a render pass that does not clear its attachment");
}

void step_framebuffers(Run *run)
{
    const Report *report = run->report;
    STEP(run, report->images > 0 && report->images_with_framebuffer >= report->images,
         "create a framebuffer, of the swapchain's size, for each image");
}

void step_submit(Run *run)
{
    STEP(run, run->report->submits > 0, "submit a command buffer");
}

void step_cleared(Run *run)
{
    await_ready(run);
    const Shape shape = latest_shape(run);
    EXPECT(run, shape.covered < GRID_WIDTH * GRID_HEIGHT / 2,
           "presented an image that it had not cleared");
}

void step_pipeline(Run *run)
{
    STEP(run, run->report->pipelines > 0, "create a graphics pipeline");
}

void step_triangle(Run *run)
{
    await_ready(run);
    expect_triangle(run);
}
