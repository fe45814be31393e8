// Chapter 04: what a surface offers, and the swapchain that is made from it.
#include "cases.h"

#define SAME_PICTURE 6 // the largest difference in a channel, from rounding
#define OTHER_COLOR 96 // summed over the channels
#define STILL_FRAMES 16

static void step_swapchain(Run *run)
{
    STEP(run, run->seen->swapchains.made > 0, "vkCreateSwapchainKHR", "create a swapchain");
}

static void step_image_views(Run *run)
{
    STEP(run, run->simulated->images > 0 && run->seen->images_with_view >= run->simulated->images,
         "vkCreateImageView", "create a view of each swapchain image");
}

static bool is_srgb(VkFormat format)
{
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB;
}

// Any program's picture may move, so this asks for the one change that a format can cause.
static void expect_same_encoding(Run *run)
{
    const VkFormat format = (VkFormat)run->seen->format;
    const Picture here = picture_latest(run->simulated);
    const Baseline *baseline = baseline_of(run);
    if (is_srgb(format) == is_srgb(baseline->format) ||
        !picture_is_misencoded(&here, &baseline->picture, &baseline->picture))
        return;
    run_halt(run);
    Run again = ordinary_run(run);
    run_start(&again);
    script_plain(&again);
    const Picture second = picture_latest(again.simulated);
    run_stop(&again);
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageFormat", NULL);
    EXPECT(run, !picture_is_misencoded(&here, &baseline->picture, &second),
           "shows %s colours in %s than in %s, its format on an ordinary driver. Only an _SRGB "
           "format encodes what is written to it",
           is_srgb(format) ? "lighter" : "darker", format_name(format),
           format_name(baseline->format));
}

static void script_format(Run *run)
{
    await_set_up(run);
    const VkFormat format = (VkFormat)run->seen->format;
    const bool is_ordinary = run->seen->color_space == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
    const bool has_8_bits =
        is_srgb(format) || format == VK_FORMAT_B8G8R8A8_UNORM || format == VK_FORMAT_R8G8B8A8_UNORM;
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageFormat", NULL);
    EXPECT(run, !in_course(run) || (is_ordinary && has_8_bits),
           "passed over the 8-bit format in the sRGB colour space");
    EXPECT(run,
           !is_stage(run, 4) || is_srgb(format) || run->driver.formats == FORMATS_UNORM ||
               run->driver.formats == FORMATS_UNDEFINED,
           "took %s, though an _SRGB format was offered and ranks higher", format_name(format));
    close_window(run);
    if (run_is_open(run) && !in_course(run) && is_ordinary)
        expect_same_encoding(run);
}

static void script_either_order(Run *run)
{
    script_format(run);
    if (!is_stage(run, 4))
        return;
    run_again(run, (Driver){.formats = run->driver.formats, .best_format_first = true});
    script_format(run);
}

static bool same_color(const int *a, const int *b)
{
    return abs(a[0] - b[0]) <= SAME_PICTURE && abs(a[1] - b[1]) <= SAME_PICTURE &&
           abs(a[2] - b[2]) <= SAME_PICTURE;
}

// In the course, colours are compared and not pixels, so that the triangle may turn.
static void script_same_picture(Run *run)
{
    script_format(run);
    if (run->settings->stage < 6 || !run_is_open(run))
        return;
    const Shape here = latest_shape(run), baseline = picture_shape(&baseline_of(run)->picture);
    point_failures_at(run, "vkCmdBeginRenderPass", "VkRenderPassBeginInfo.pClearValues",
                      "the clear colour is passed here");
    EXPECT(run, same_color(here.background, baseline.background),
           "shows a background of (%d, %d, %d) here, and (%d, %d, %d) on an ordinary driver",
           here.background[0], here.background[1], here.background[2], baseline.background[0],
           baseline.background[1], baseline.background[2]);
    point_failures_at(run, "vkCreateGraphicsPipelines", NULL,
                      "the shaders and their constants are passed here");
    EXPECT(
        run, same_color(here.mean, baseline.mean),
        "shows a triangle that averages (%d, %d, %d) here, and (%d, %d, %d) on an ordinary driver",
        here.mean[0], here.mean[1], here.mean[2], baseline.mean[0], baseline.mean[1],
        baseline.mean[2]);
}

static void script_no_formats(Run *run)
{
    expect_stop(run, "format");
}

// Not immediate, whose value is 0: a list that was never filled would seem to hold it.
static char *const wish_for_relaxed[] = {"--present-mode", "fifo-relaxed", NULL};

// A program that runs with any value for the flag, or with none, has no such flag.
static void script_present_mode(Run *run)
{
    static const char no_flag[] = "it does not take --present-mode";
    await_set_up(run);
    const VkPresentModeKHR taken = (VkPresentModeKHR)run->seen->present_mode;
    if (run->ended_unasked && run->seen->swapchains.made == 0 && baseline_of(run)->works) {
        verdict_reopen(run);
        verdict_skip(run, no_flag);
    }
    if (!run_is_open(run) || taken == VK_PRESENT_MODE_FIFO_RELAXED_KHR)
        return;
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.presentMode", NULL);
    if (!takes_flags(run))
        verdict_skip(run, no_flag);
    verdict_fail(run, "took the present mode %s, though fifo-relaxed was both wanted and offered",
                 present_mode_name(taken));
}

static void script_every_image(Run *run)
{
    script_plain(run);
    expect_every_image(run);
}

static void script_many_images(Run *run)
{
    script_every_image(run);
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.minImageCount", NULL);
    const bool has_usual_count = is_stage(run, 4) && !is_challenge(run->settings, "low-latency");
    EXPECT(run, !has_usual_count || run->seen->images_asked == run->driver.min_images + 1,
           "asked for %u images, where one more than the minimum is %u", run->seen->images_asked,
           run->driver.min_images + 1);
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, !is_stage(run, 4) || !run_is_open(run) || said_something_new(run),
           "did not say what swapchain it made: it printed only what it always does");
}

static void script_preferences(Run *run)
{
    const Seen *seen = run->seen;
    await_set_up(run);
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.preTransform", NULL);
    EXPECT(run, seen->transform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
           "passed over the identity transform, so its picture would be shown turned");
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.compositeAlpha", NULL);
    EXPECT(run, seen->alpha == VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
           "passed over the composite alpha mode OPAQUE");
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.clipped", NULL);
    EXPECT(run, seen->clipped, "did not set `clipped`, so hidden pixels have to be drawn too");
}

// How many of its pixels differ from those that a half turn would bring there.
static int asymmetry(const Picture *picture)
{
    int count = 0;
    for (int y = 0; y < GRID_HEIGHT; y++)
        for (int x = 0; x < GRID_WIDTH; x++) {
            const uint8_t *here = picture->rgb[y][x];
            const uint8_t *there = picture->rgb[GRID_HEIGHT - 1 - y][GRID_WIDTH - 1 - x];
            count += abs(here[0] - there[0]) + abs(here[1] - there[1]) + abs(here[2] - there[2]) >
                     OTHER_COLOR;
        }
    return count;
}

// To give the current transform is to say that the picture has been turned already. That is shown
// to be false only by a picture that stands still, and is just what an upright screen gets.
static void script_rotated(Run *run)
{
    script_plain(run);
    if (!reaches(run, 7))
        return;
    run_again(run, (Driver){.turned = true});
    AWAIT(run, run->seen->swapchains.made > 0, "create a swapchain");
    if (!run_is_open(run) || run->seen->transform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        return;
    await_ready(run);
    const Picture first = picture_latest(run->simulated);
    await_frames_or_end(run, STILL_FRAMES);
    const Picture last = picture_latest(run->simulated);
    if (!run_is_open(run) || asymmetry(&last) < GRID_WIDTH * GRID_HEIGHT / 50)
        return;
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.preTransform", NULL);
    TEXT_STORE(run->subject.should,
               "Give the identity as preTransform where it is supported, which leaves the turning "
               "to the system. Or turn the picture yourself.");
    if (memcmp(&first, &last, sizeof last) != 0)
        verdict_advise(run, "says by preTransform that it turns its picture to suit a turned "
                            "screen. The picture moves, so that was not checked");
    else
        EXPECT(run, memcmp(&last, &baseline_of(run)->picture, sizeof last) != 0,
               "says by preTransform that it has turned its picture to suit the screen, and has "
               "not. The picture would be upside down here, and lie on its side on a screen that "
               "is turned by a quarter");
}

static void script_free_extent(Run *run)
{
    await_set_up(run);
    const VkExtent2D window = desktop_size(&run->desktop);
    const VkExtent2D made = {run->seen->width, run->seen->height};
    const bool comparable = window.width > 0 && run->desktop.canvas == run->desktop.window &&
                            run->seen->surfaces.made == 1;
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageExtent", NULL);
    PREFER(run, !comparable || same_extent(made, window),
           "made a swapchain of %ux%u for a window of %ux%u", made.width, made.height, window.width,
           window.height);
    close_window(run);
}

// Only where the size is left open does it show which of GLFW's two sizes the program takes.
static void script_hidpi(Run *run)
{
    script_plain(run);
    if (!is_stage(run, 4))
        return;
    run_again(run, (Driver){.double_pixels = true, .resize = RESIZE_SILENT});
    await_set_up(run);
    const VkExtent2D window = desktop_size(&run->desktop);
    const VkExtent2D made = {run->seen->width, run->seen->height};
    const VkExtent2D pixels = {2 * window.width, 2 * window.height};
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageExtent", NULL);
    TEXT_STORE(run->subject.should, "Take the size in pixels, from glfwGetFramebufferSize.");
    EXPECT(run, window.width == 0 || same_extent(made, pixels),
           "made a swapchain of %ux%u for a window of %ux%u pixels, where the size was left to it",
           made.width, made.height, pixels.width, pixels.height);
    close_window(run);
}

static uint32_t nearest(uint32_t value, uint32_t least, uint32_t most)
{
    return value < least ? least : value > most ? most : value;
}

static void expect_nearest_extent(Run *run)
{
    await_set_up(run);
    const VkSurfaceCapabilitiesKHR limits = offered_capabilities(&run->driver);
    const VkExtent2D window = desktop_size(&run->desktop),
                     made = {run->seen->width, run->seen->height};
    const VkExtent2D due = {
        nearest(window.width, limits.minImageExtent.width, limits.maxImageExtent.width),
        nearest(window.height, limits.minImageExtent.height, limits.maxImageExtent.height)};
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageExtent", NULL);
    EXPECT(run, window.width == 0 || same_extent(made, due),
           "made a swapchain of %ux%u, where the nearest allowed to its window's size is %ux%u",
           made.width, made.height, due.width, due.height);
}

// Stage 04 draws nothing, so this line of its main is the only use of the extent that it keeps.
// A program need not have the line.
static void expect_extent_kept(Run *run)
{
    static const char start[] = "Pictures will be ";
    const char *said = strstr(run->output, start);
    if (!said || !is_stage(run, 4))
        return;
    char *rest;
    const unsigned long width = strtoul(said + strlen(start), &rest, 10);
    if (*rest != 'x')
        return;
    const unsigned long height = strtoul(rest + 1, NULL, 10);
    point_failures_at(run, "vkCreateSwapchainKHR", NULL, NULL);
    EXPECT(run, width == run->seen->width && height == run->seen->height,
           "made a swapchain of %ux%u, but the extent in its Swapchain is %lux%lu",
           run->seen->width, run->seen->height, width, height);
}

static void script_extent_range(Run *run)
{
    script_plain(run);
    expect_extent_kept(run);
    const Driver drivers[] = {run->driver,
                              {.resize = RESIZE_SILENT, .min_extent = {1000, 1}},
                              {.resize = RESIZE_SILENT, .min_extent = {1, 1000}}};
    for (uint32_t i = 0; i < COUNT_OF(drivers) && is_stage(run, 4); i++) {
        run_again(run, drivers[i]);
        expect_nearest_extent(run);
    }
}

static void script_no_area(Run *run)
{
    expect_stop(run, "area|extent|size|minimi");
    run->driver_failed = false;
    run_again(run, (Driver){.resize = RESIZE_SILENT, .max_side = 1});
    await_set_up(run);
}

// clang-format off
const Case swapchain_cases[] = {
    {.name = "swapchain", .from = 4, .until = 4, .audience = COURSE_STEP, .script = step_swapchain,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create a swapchain from what the surface offers."},
    {.name = "image-views", .from = 4, .until = 4, .audience = COURSE_STEP, .script = step_image_views,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Fetch the swapchain's images, and create a view of each."},
    {.name = "rgba-only", .from = 4, .script = script_either_order,
     .excuse = REFUSAL,
     .driver = {.formats = FORMATS_RGBA},
     .where = "Android.",
     .does = "It offers R8G8B8A8 formats and no B8G8R8A8. At stage 04, a second run has them in the "
             "other order.",
     .should = "Choose from the list, accepting either order of channels. Only an _SRGB "
               "format encodes the colours for you."},
    {.name = "unorm-only", .from = 4, .script = script_same_picture,
     .excuse = ANYTHING,
     .driver = {.formats = FORMATS_UNORM},
     .where = "Some mobile and virtual drivers.",
     .does = "It offers no _SRGB format.",
     .should = "Fall back to 8-bit UNORM. From stage 06, encode the clear colour and the shader "
               "output as sRGB yourself."},
    {.name = "many-formats", .from = 4, .script = script_format,
     .excuse = REFUSAL,
     .driver = {.formats = FORMATS_MANY},
     .where = "HDR screens, and MoltenVK.",
     .does = "It offers 73 pairs of format and colour space, with the ordinary ones last.",
     .should = "Read the whole list, and compare the colour space as well as the format."},
    {.name = "undefined-format", .from = 4, .script = script_format,
     .excuse = ANYTHING,
     .driver = {.formats = FORMATS_UNDEFINED},
     .met = SELDOM,
     .where = "Drivers from before Vulkan 1.1.111.",
     .does = "It offers a lone VK_FORMAT_UNDEFINED, meaning any format.",
     .should = "Pick an 8-bit sRGB format yourself."},
    {.name = "no-formats", .from = 4, .audience = COURSE_ONLY, .script = script_no_formats,
     .driver = {.formats = FORMATS_NONE},
     .where = "Mesa on a 16-bit X display.",
     .does = "It offers no format at all.",
     .should = "Read no element of an empty list. Exit 1, saying that there is no format."},
    {.name = "fifo-only", .from = 4, .script = script_plain,
     .excuse = REFUSAL,
     .driver = {.modes = "f"},
     .where = "Mailbox and immediate are each missing on many drivers.",
     .does = "It offers only the FIFO present mode.",
     .should = "Fall back to FIFO, and say so."},
    {.name = "present-mode", .from = 4, .audience = COURSE_ONLY, .script = script_present_mode,
     .driver = {.modes = "rmif"}, .arguments = wish_for_relaxed,
     .where = "Most desktop drivers, which offer more than FIFO.",
     .does = "It offers all four present modes, and --present-mode fifo-relaxed is given.",
     .should = "Take the wanted mode when it is on the list."},
    {.name = "two-images", .from = 4, .script = script_plain,
     .excuse = REFUSAL,
     .driver = {.min_images = 2, .max_images = 2},
     .where = "Displays with plain double buffering.",
     .does = "It allows exactly 2 images.",
     .should = "Ask for minImageCount + 1, but no more than maxImageCount unless that is 0."},
    {.name = "extra-images", .from = 4, .script = script_every_image,
     .excuse = REFUSAL,
     .driver = {.min_images = 3, .max_images = 8, .extra_images = 4},
     .where = "Mesa and Android may make more images than were asked for.",
     .does = "It allows 3 to 8 images, and makes up to 4 more than were asked for.",
     .should = "Get the real count from vkGetSwapchainImagesKHR, and size every array by it."},
    {.name = "many-images", .from = 4, .script = script_many_images,
     .excuse = REFUSAL,
     .driver = {.min_images = 17},
     .met = SELDOM,
     .where = "No known driver goes this high; it finds arrays of a fixed size.",
     .does = "It needs at least 17 images.",
     .should = "Ask for one more than the minimum, and put no fixed cap on a list whose length "
               "the driver sets."},
    {.name = "free-extent", .from = 4, .script = script_free_extent,
     .needs = PORTABLE_WINDOW, .excuse = REFUSAL,
     .driver = {.resize = RESIZE_SILENT},
     .where = "Wayland.",
     .does = "Its currentExtent is 0xFFFFFFFF, leaving the size to the program.",
     .should = "Use the size from glfwGetFramebufferSize."},
    {.name = "extent-range", .from = 4, .script = script_extent_range,
     .needs = PORTABLE_WINDOW, .excuse = REFUSAL,
     .driver = {.resize = RESIZE_SILENT, .max_side = 256},
     .where = "Wayland, with a window beyond the GPU's largest image.",
     .does = "It leaves the size to the program, but allows no more than 256x192. At stage 04, two "
             "more runs need a width, and then a height, of 1000.",
     .should = "Clamp the size between minImageExtent and maxImageExtent."},
    {.name = "no-area", .from = 4, .until = 4, .audience = COURSE_ONLY, .script = script_no_area,
     .needs = PORTABLE_WINDOW,
     .driver = {.no_area = true},
     .where = "Windows, if the program is started minimised.",
     .does = "Its extent is 0x0. In a second run it allows 1x1, and no more.",
     .should = "Exit 1 with a message if the extent has no area, and only then."},
    {.name = "hidpi", .from = 4, .audience = COURSE_ONLY, .script = script_hidpi,
     .needs = GLFW_WINDOW,
     .driver = {.double_pixels = true},
     .where = "Retina and other scaled screens.",
     .does = "Its currentExtent, and GLFW's framebuffer size, are twice the window's size. "
             "At stage 04, in a second run, it leaves the size to the program.",
     .should = "Use currentExtent where there is one, never the size that the window was opened "
               "with."},
    {.name = "no-opaque", .from = 4, .script = script_plain,
     .excuse = REFUSAL,
     .driver = {.no_opaque = true},
     .where = "Android.",
     .does = "Its only composite alpha mode is INHERIT.",
     .should = "Take a mode from supportedCompositeAlpha."},
    {.name = "rotated", .from = 4, .script = script_rotated,
     .excuse = REFUSAL,
     .driver = {.rotated = true},
     .where = "Screens that are mounted turned.",
     .does = "Its screen is turned, and it does not support the identity transform. From stage 07, "
             "in a second run, it does.",
     .should = "Take a supported transform; currentTransform always is."},
    {.name = "preferences", .from = 4, .until = 4, .audience = COURSE_ONLY, .script = script_preferences,
     .driver = {.turned = true},
     .where = "A phone or a tablet that is held the other way up.",
     .does = "Its current transform is a half turn. It supports the identity too, and two alpha modes.",
     .should = "Take the identity transform and OPAQUE where they are supported, and set `clipped`."},
    {.name = "attachment-only", .from = 4, .script = script_plain,
     .excuse = REFUSAL,
     .driver = {.attachment_only = true},
     .where = "Any driver may: no other usage is promised.",
     .does = "Its images can only be colour attachments.",
     .should = "Ask for no more imageUsage than is needed."},
    {0},
};
// clang-format on
