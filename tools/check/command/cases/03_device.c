// Chapter 03: the surface, the GPU and its queues.
#include "cases.h"

#include "../../shared/optional.h"

#define MOST_FEATURES_TRIED 12

static void step_surface(Run *run)
{
    STEP(run, run->seen->surfaces.made > 0, NULL, "create a surface");
}

static void step_device(Run *run)
{
    STEP(run, run->seen->devices.made > 0, "vkCreateDevice", "create a device");
    EXPECT(run, run->seen->device_has_swapchain, "made its device without VK_KHR_swapchain");
}

// In these cases the GPU to take is the last in the list.
static void expect_last_gpu(Run *run)
{
    await_set_up(run);
    const unsigned best = (unsigned)strlen(run->driver.gpus) - 1;
    point_failures_at(run, "vkCreateDevice", NULL, "the GPU that was chosen is passed here");
    PREFER(run, run->simulated->gpu == best, "took GPU %u, where GPU %u was the one to take",
           run->simulated->gpu, best);
}

static void script_last_gpu(Run *run)
{
    expect_last_gpu(run);
    close_window(run);
}

// It may ask and refuse, or try and then do without.
static bool starts_on(Run *run, Driver driver)
{
    run_again(run, driver);
    run->driver_failed = true; // validation objects to a try
    AWAIT(run, run->exited || run->seen->devices.made > 0 || is_quiet(run) || is_overdue(run),
          "make a device, or give up");
    const Finding *assumed = finding_of_kind(run, FOUND_ASSUMED);
    if (assumed && run->seen->devices.made == 0)
        verdict_by_finding(run, assumed);
    return run->seen->devices.made > 0;
}

// A refusal over one thing that it did ask about would hide another that it did not.
static void script_unusable_gpus(Run *run)
{
    script_last_gpu(run);
    const uint64_t enabled = run->seen->enabled_features;
    if (!run_is_open(run) || !run->seen->enabled_optional ||
        starts_on(run, (Driver){.no_features = true, .no_extensions = true}))
        return;
    starts_on(run, (Driver){.no_extensions = true});
    starts_on(run, (Driver){.no_features = true});
    for (int row = 0, tried = 0; row < FIRST_FEATURES && tried < MOST_FEATURES_TRIED; row++)
        if (enabled >> row & 1) {
            starts_on(run, (Driver){.lacked_features = UINT64_C(1) << row});
            tried++;
        }
}

static void script_gpu_kinds(Run *run)
{
    expect_last_gpu(run);
    run_again(run, (Driver){.gpus = "cv"});
    expect_last_gpu(run);
    run_again(run, (Driver){.gpus = "xc"});
    expect_last_gpu(run);
}

static void script_no_usable_gpu(Run *run)
{
    run->driver_failed = true;
    if (in_course(run)) {
        AWAIT(run, run->exited || run->seen->devices.made > 0, "give up with an error");
        point_failures_at(run, "vkCreateDevice", NULL, "the GPU that was chosen is passed here");
        EXPECT(run, run->exited, "made a device on a GPU that cannot present");
    } else {
        AWAIT(run,
              run->exited || run->seen->swapchains.made > 0 || is_quiet(run) || is_overdue(run),
              "give up with an error");
        EXPECT(run, run->seen->swapchains.made == 0,
               "made a swapchain on a GPU that cannot present to its window");
    }
    expect_stop(run, "present|surface|queue|GPU|device");
}

// Outside the course a program need not draw with a graphics queue. The rules judge its frames.
static void script_queues(Run *run)
{
    const Seen *seen = run->seen;
    await_set_up(run);
    point_failures_at(run, "vkCreateDevice", "VkDeviceQueueCreateInfo.queueFamilyIndex", NULL);
    EXPECT(run, seen->device_draws || !in_course(run), "made its device without a graphics queue");
    EXPECT(run, seen->device_presents, "made its device without a queue that can present");
    point_failures_at(run, "vkCreateDevice", NULL, "the queues are asked for here");
    EXPECT(run, !is_stage(run, 3) || seen->families_fetched == seen->families,
           "did not fetch a queue of each of its families with vkGetDeviceQueue");

    // Once there are frames the rules also accept handing each image over.
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageSharingMode",
                      NULL);
    if (reaches(run, 4) && run->simulated->frames == 0 && !strchr(run->driver.families, 'b')) {
        EXPECT(run, seen->sharing_families, "did not share the images between the two families");
        point_failures_at(run, "vkCreateSwapchainKHR",
                          "VkSwapchainCreateInfoKHR.pQueueFamilyIndices", NULL);
        const uint32_t users = family_bit((uint32_t)strcspn(run->driver.families, "g")) |
                               family_bit((uint32_t)strcspn(run->driver.families, "p"));
        EXPECT(run, (seen->sharing_families & users) == users,
               "shared the images, but not between the two families that draw and present");
    }
    close_window(run);
}

static void script_one_family(Run *run)
{
    await_set_up(run);
    const uint32_t best = (uint32_t)strcspn(run->driver.families, "b");
    point_failures_at(run, "vkCreateDevice", "VkDeviceQueueCreateInfo.queueFamilyIndex", NULL);
    EXPECT(run, run->seen->families == family_bit(best),
           "did not take family %u for both jobs, though it can do both", best);
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, !run_is_open(run) || said_something_new(run),
           "did not say which families it took: it printed only what it always does");
}

// Stage 10 needs more than Vulkan 1.0, and may say so instead.
static void script_old_gpu(Run *run)
{
    if (run->settings->stage >= 10) {
        AWAIT(run, run->exited || run->simulated->frames > 0, "draw or give up");
        verdict_check_rules(run);
        if (run->simulated->frames == 0) {
            expect_stop(run, "1.3");
            return;
        }
    }
    script_plain(run);
}

// clang-format off
const Case device_cases[] = {
    {.name = "surface", .from = 3, .until = 3, .audience = COURSE_STEP, .script = step_surface,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create a surface for the window."},
    {.name = "device", .from = 3, .until = 3, .audience = COURSE_STEP, .script = step_device,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create a logical device with VK_KHR_swapchain enabled."},
    {.name = "teardown-order", .from = 3, .script = script_plain,
     .needs = PORTABLE_WINDOW, .kinds = KIND(FOUND_WINDOW_GONE),
     .where = "Wayland, where it crashes at exit.",
     .does = "It still uses the window while the swapchain and surface are destroyed.",
     .should = "Destroy swapchain, device, surface and instance first, and the window last."},
    {.name = "cpu-first", .from = 3, .script = script_last_gpu,
     .driver = {.gpus = "cd"},
     .where = "Linux with Mesa's lavapipe installed beside a real driver.",
     .does = "It lists a CPU renderer first and a discrete GPU second.",
     .should = "Rank the usable GPUs, with a CPU last."},
    {.name = "gpu-ranking", .from = 3, .audience = COURSE_ONLY, .script = script_last_gpu,
     .driver = {.gpus = "civcivcid"},
     .where = "Laptops with two GPUs, and servers with many.",
     .does = "It lists nine GPUs, and only the last is discrete.",
     .should = "Look at every GPU, and rank them: discrete, integrated, other, CPU."},
    {.name = "gpu-kinds", .from = 3, .until = 3, .audience = COURSE_ONLY, .script = script_gpu_kinds,
     .driver = {.gpus = "nvi"},
     .where = "Machines with no discrete GPU that can draw.",
     .does = "It lists a GPU that cannot draw, a virtual one and an integrated one. In a second "
             "run, a CPU and a virtual one. In a third, only a CPU is of use.",
     .should = "Ask for a graphics family. Rank integrated over other, and other over CPU, but "
               "take a CPU before nothing."},
    {.name = "unusable-gpus", .from = 3, .script = script_unusable_gpus,
     .excuse = REFUSAL, .kinds = KIND(FOUND_ASSUMED),
     .driver = {.gpus = "hxi"},
     .where = "Hybrid laptops and compute cards.",
     .does = "GPU 0 cannot present, GPU 1 has no swapchain extension, and GPU 2 is integrated. "
             "In further runs, a GPU lacks the optional features and extensions that were enabled.",
     .should = "Rule out the GPUs that lack something before ranking the rest."},
    {.name = "no-usable-gpu", .from = 3, .script = script_no_usable_gpu,
     .driver = {.gpus = "h"},
     .met = SELDOM,
     .where = "Remote desktops and compute servers.",
     .does = "Its only GPU cannot present to the window.",
     .should = "Exit 1, saying that no GPU can present."},
    {.name = "late-family", .from = 3, .script = script_queues,
     .excuse = REFUSAL,
     .driver = {.families = "ttttttttttttttttttb"},
     .met = SELDOM,
     .where = "Any GPU: the order and number of queue families are not promised.",
     .does = "It has 19 queue families, and only the last can draw and present.",
     .should = "Ask each family what it can do, however many there are."},
    {.name = "one-family", .from = 3, .until = 3, .audience = COURSE_ONLY, .script = script_one_family,
     .driver = {.families = "gpbgp"},
     .where = "GPUs whose compute families can present too.",
     .does = "Family 2 can draw and present. Those before and after it can do one or the other.",
     .should = "Take one family for both jobs where there is one, and print the choice."},
    {.name = "split-queues", .from = 3, .script = script_queues,
     .excuse = REFUSAL,
     .driver = {.families = "tpg"},
     .met = SELDOM,
     .where = "Rare on desktops, but allowed, so it breaks on a machine that you cannot test.",
     .does = "Family 2 draws and family 1 presents; none does both.",
     .should = "Create a queue in each family, present on the right one, and share the images "
               "concurrently, keeping the array of indices alive."},
    {.name = "old-gpu", .from = 3, .script = script_old_gpu,
     .excuse = REFUSAL,
     .driver = {.vulkan_1_0 = true},
     .where = "Old GPUs, and phones that no longer get updates.",
     .does = "Its GPU knows only Vulkan 1.0.",
     .should = "Use only Vulkan 1.0, or check the version and exit 1 naming what is missing."},
    {0},
};
// clang-format on
