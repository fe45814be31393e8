#include "unit.h"

// Thousands of machines are played, so what would be printed of each is dropped.
#include "report.h"
#include <stdio.h>
#define log_info(...) snprintf(NULL, 0, __VA_ARGS__)
#define report_gpu(...)
#define report_need(met, what) (met)
#include "device.c" // NOLINT(bugprone-suspicious-include)

#define MOST 24

typedef struct {
    bool graphics, present;
} Family;

struct VkPhysicalDevice_T {
    VkPhysicalDeviceType type;
    bool has_swapchain;
    uint32_t family_count;
    Family families[MOST];
};

static struct VkPhysicalDevice_T machine[MOST];
static uint32_t gpu_count;

VkResult vkEnumeratePhysicalDevices(VkInstance instance, uint32_t *count, VkPhysicalDevice *out)
{
    (void)instance;
    *count = gpu_count;
    for (uint32_t i = 0; out && i < gpu_count; i++)
        out[i] = &machine[i];
    return VK_SUCCESS;
}

void vkGetPhysicalDeviceProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *out)
{
    *out = (VkPhysicalDeviceProperties){.deviceType = gpu->type};
}

VkResult vkEnumerateDeviceExtensionProperties(VkPhysicalDevice gpu, const char *layer,
                                              uint32_t *count, VkExtensionProperties *out)
{
    (void)layer;
    const VkExtensionProperties swapchain = {.extensionName = VK_KHR_SWAPCHAIN_EXTENSION_NAME};
    return give_list(&swapchain, gpu->has_swapchain, sizeof *out, count, out);
}

void vkGetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice gpu, uint32_t *count,
                                              VkQueueFamilyProperties *out)
{
    *count = gpu->family_count;
    for (uint32_t i = 0; out && i < *count; i++)
        out[i].queueFlags =
            gpu->families[i].graphics ? VK_QUEUE_GRAPHICS_BIT : VK_QUEUE_TRANSFER_BIT;
}

VkResult vkGetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice gpu, uint32_t family,
                                              VkSurfaceKHR surface, VkBool32 *out)
{
    (void)surface;
    *out = gpu->families[family].present;
    return VK_SUCCESS;
}

static void one_family_for_both_beats_two_earlier_ones(void **state)
{
    (void)state;
    struct VkPhysicalDevice_T gpu = {
        .family_count = 4, .families = {{true, false}, {false, true}, {true, true}, {true, false}}};
    const Device chosen = find_families(&gpu, NULL);
    assert_int_equal(chosen.graphics_family, 2);
    assert_int_equal(chosen.present_family, 2);
}

static void chosen_families_can_do_their_jobs(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        Family *families = machine[0].families;
        bool graphics = false, present = false, both = false;
        const uint32_t count = machine[0].family_count = random_below(MOST + 1);
        for (uint32_t i = 0; i < count; i++) {
            families[i] = (Family){random_below(5) == 0, random_below(5) == 0};
            graphics |= families[i].graphics;
            present |= families[i].present;
            both |= families[i].graphics && families[i].present;
        }
        const Device chosen = find_families(machine, NULL);
        assert_true(graphics ? chosen.graphics_family < count &&
                                   families[chosen.graphics_family].graphics
                             : chosen.graphics_family == NO_FAMILY);
        assert_true(present
                        ? chosen.present_family < count && families[chosen.present_family].present
                        : chosen.present_family == NO_FAMILY);
        assert_true(!both || chosen.graphics_family == chosen.present_family);
    }
}

static void chosen_gpu_is_the_first_usable_one_of_the_best_kind(void **state)
{
    (void)state;
    static const int place[] = {
        [VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU] = 1, [VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU] = 2,
        [VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU] = 3,  [VK_PHYSICAL_DEVICE_TYPE_OTHER] = 3,
        [VK_PHYSICAL_DEVICE_TYPE_CPU] = 4,
    };
    for (int trial = 0; trial < TRIALS; trial++) {
        gpu_count = 1 + random_below(MOST);
        const uint32_t sure = random_below(gpu_count);
        bool usable[MOST] = {0};
        for (uint32_t i = 0; i < gpu_count; i++) {
            const uint32_t lack = i == sure ? 3 : random_below(4);
            machine[i] = (struct VkPhysicalDevice_T){
                .type = (VkPhysicalDeviceType)random_below(COUNT_OF(place)),
                .has_swapchain = lack != 0,
                .family_count = 1,
                .families = {{lack != 1, lack != 2}},
            };
            usable[i] = lack == 3;
        }
        VkPhysicalDevice expected = NULL;
        for (int wanted = 1; wanted <= 4; wanted++)
            for (uint32_t i = 0; i < gpu_count && !expected; i++)
                if (usable[i] && place[machine[i].type] == wanted)
                    expected = &machine[i];
        assert_ptr_equal(choose_gpu(NULL, NULL, &(Options){0}).gpu, expected);
    }
}

static void choose_best(void)
{
    choose_gpu(NULL, NULL, &(Options){0});
}

static void no_gpu_or_no_family_is_fatal(void **state)
{
    (void)state;
    machine[0] = (struct VkPhysicalDevice_T){.has_swapchain = true};
    for (gpu_count = 0; gpu_count < 2; gpu_count++)
        assert_true(is_fatal(choose_best));
}

int test_device(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_family_for_both_beats_two_earlier_ones),
        cmocka_unit_test(no_gpu_or_no_family_is_fatal),
        PROPERTY(chosen_families_can_do_their_jobs),
        PROPERTY(chosen_gpu_is_the_first_usable_one_of_the_best_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
