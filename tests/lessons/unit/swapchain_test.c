#include "unit.h"

#include "swapchain.c" // NOLINT(bugprone-suspicious-include)

#define SRGB_SPACE VK_COLOR_SPACE_SRGB_NONLINEAR_KHR
#define MOST 80

// The surface that these tests play.
static const void *offers;
static uint32_t offer_count;
static int calls_until_lost;
static VkExtent2D window_pixels;

static VkResult offer(size_t size, uint32_t *count, void *out)
{
    const VkResult result = give_list(offers, offer_count, size, count, out);
    return --calls_until_lost == 0 ? VK_ERROR_SURFACE_LOST_KHR : result;
}

VkResult vkGetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                              uint32_t *count, VkSurfaceFormatKHR *out)
{
    (void)gpu, (void)surface;
    return offer(sizeof *out, count, out);
}

VkResult vkGetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                   uint32_t *count, VkPresentModeKHR *out)
{
    (void)gpu, (void)surface;
    return offer(sizeof *out, count, out);
}

void glfwGetFramebufferSize(GLFWwindow *window, int *width, int *height)
{
    (void)window;
    *width = (int)window_pixels.width, *height = (int)window_pixels.height;
}

static VkSurfaceFormatKHR format_of(const VkSurfaceFormatKHR *formats, uint32_t count)
{
    offers = formats, offer_count = count;
    VkSurfaceFormatKHR chosen = {0};
    assert_true(choose_format(NULL, NULL, &chosen));
    return chosen;
}

static VkPresentModeKHR mode_of(const VkPresentModeKHR *modes, uint32_t count,
                                VkPresentModeKHR wanted)
{
    offers = modes, offer_count = count;
    VkPresentModeKHR chosen = VK_PRESENT_MODE_MAX_ENUM_KHR;
    assert_true(choose_mode(NULL, NULL, wanted, &chosen));
    return chosen;
}

static VkExtent2D extent_of(const VkSurfaceCapabilitiesKHR *limits, VkExtent2D window)
{
    window_pixels = window;
    return choose_extent(limits, NULL);
}

static void choose_from_no_formats(void)
{
    format_of(&(VkSurfaceFormatKHR){VK_FORMAT_B8G8R8A8_SRGB, SRGB_SPACE}, 0);
}

static void empty_lists_are_not_read(void **state)
{
    (void)state;
    assert_true(is_fatal(choose_from_no_formats));
    const VkPresentModeKHR mailbox = VK_PRESENT_MODE_MAILBOX_KHR;
    assert_int_equal(mode_of(&mailbox, 0, mailbox), VK_PRESENT_MODE_FIFO_KHR);
    assert_int_not_equal(choose_alpha(&(VkSurfaceCapabilitiesKHR){0}), 0);
}

static void surface_may_be_lost_at_either_call(void **state)
{
    (void)state;
    static const VkSurfaceFormatKHR one = {0};
    VkSurfaceFormatKHR format;
    VkPresentModeKHR mode;
    offers = &one, offer_count = 1;
    for (int call = 1; call <= 2; call++) {
        calls_until_lost = call;
        assert_false(choose_format(NULL, NULL, &format));
        calls_until_lost = call;
        assert_false(choose_mode(NULL, NULL, VK_PRESENT_MODE_FIFO_KHR, &mode));
        assert_non_null(strstr(check_last_failure(), "vkGetPhysicalDeviceSurfacePresentModesKHR"));
    }
}

static void srgb_beats_unorm_beats_the_rest(void **state)
{
    (void)state;
    const VkSurfaceFormatKHR offered[] = {
        {VK_FORMAT_B8G8R8A8_SRGB, VK_COLOR_SPACE_HDR10_ST2084_EXT},
        {VK_FORMAT_R5G6B5_UNORM_PACK16, SRGB_SPACE},
        {VK_FORMAT_R8G8B8A8_UNORM, SRGB_SPACE},
        {VK_FORMAT_R8G8B8A8_SRGB, SRGB_SPACE},
    };
    for (uint32_t count = 1; count <= COUNT_OF(offered); count++)
        assert_int_equal(format_of(offered, count).format, offered[count - 1].format);
}

static void lone_undefined_format_means_any(void **state)
{
    (void)state;
    const VkSurfaceFormatKHR offered = {VK_FORMAT_UNDEFINED, SRGB_SPACE};
    assert_int_equal(format_of(&offered, 1).format, VK_FORMAT_B8G8R8A8_SRGB);
}

static bool is_ideal(VkSurfaceFormatKHR pair)
{
    return pair.colorSpace == SRGB_SPACE &&
           (pair.format == VK_FORMAT_B8G8R8A8_SRGB || pair.format == VK_FORMAT_R8G8B8A8_SRGB);
}

static void chosen_format_was_offered(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        VkSurfaceFormatKHR offered[MOST];
        const uint32_t count = 1 + random_below(MOST);
        for (uint32_t i = 0; i < count; i++) {
            offered[i].format = (VkFormat)(1 + random_below(64));
            offered[i].colorSpace = random_below(2) ? SRGB_SPACE : VK_COLOR_SPACE_HDR10_ST2084_EXT;
        }
        const VkSurfaceFormatKHR chosen = format_of(offered, count);
        bool listed = false, ideal = false;
        for (uint32_t i = 0; i < count; i++) {
            listed |=
                offered[i].format == chosen.format && offered[i].colorSpace == chosen.colorSpace;
            ideal |= is_ideal(offered[i]);
        }
        assert_true(listed);
        assert_int_equal(is_ideal(chosen), ideal);
    }
}

static void chosen_mode_is_the_wanted_one_or_fifo(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const uint32_t set = random_below(16) | 1u << VK_PRESENT_MODE_FIFO_KHR;
        const uint32_t start = random_below(4), wanted = random_below(4);
        VkPresentModeKHR modes[4];
        uint32_t count = 0;
        for (uint32_t i = start; i < start + 4; i++)
            if (set & 1u << i % 4)
                modes[count++] = (VkPresentModeKHR)(i % 4);
        assert_int_equal(mode_of(modes, count, (VkPresentModeKHR)wanted),
                         set & 1u << wanted ? wanted : VK_PRESENT_MODE_FIFO_KHR);
    }
}

static void dictated_extent_is_taken(void **state)
{
    (void)state;
    const VkSurfaceCapabilitiesKHR hidpi = {.currentExtent = {1600, 1200}};
    const VkExtent2D extent = extent_of(&hidpi, (VkExtent2D){800, 600});
    assert_int_equal(extent.width, 1600);
    assert_int_equal(extent.height, 1200);
}

static void expect_nearest(uint32_t chosen, uint32_t wanted, uint32_t low, uint32_t high)
{
    assert_in_range(chosen, low, high);
    assert_true(chosen == wanted || (wanted < low && chosen == low) ||
                (wanted > high && chosen == high));
}

static void free_extent_is_the_nearest_allowed(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const VkExtent2D low = {1 + random_below(50), 1 + random_below(50)};
        const VkExtent2D high = {low.width + random_below(50), low.height + random_below(50)};
        const VkExtent2D window = {random_below(120), random_below(120)};
        const VkSurfaceCapabilitiesKHR offered = {.currentExtent = {UINT32_MAX, UINT32_MAX},
                                                  .minImageExtent = low,
                                                  .maxImageExtent = high};
        const VkExtent2D chosen = extent_of(&offered, window);
        expect_nearest(chosen.width, window.width, low.width, high.width);
        expect_nearest(chosen.height, window.height, low.height, high.height);
    }
}

static void image_count_is_one_more_where_allowed(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const uint32_t least = 1 + random_below(20);
        const uint32_t most = random_below(2) ? least + random_below(3) : 0;
        const VkSurfaceCapabilitiesKHR offered = {.minImageCount = least, .maxImageCount = most};
        assert_int_equal(choose_image_count(&offered), most == least ? least : least + 1);
    }
}

static void chosen_alpha_is_one_supported_bit(void **state)
{
    (void)state;
    for (uint32_t set = 1; set < 16; set++) {
        const uint32_t chosen =
            choose_alpha(&(VkSurfaceCapabilitiesKHR){.supportedCompositeAlpha = set});
        assert_true((chosen & set) && !(chosen & (chosen - 1)));
        assert_int_equal(chosen == VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, set & 1);
    }
}

static void chosen_transform_is_supported(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const uint32_t current = 1u << random_below(9), set = random_below(512) | current;
        const VkSurfaceCapabilitiesKHR offered = {
            .supportedTransforms = set, .currentTransform = (VkSurfaceTransformFlagBitsKHR)current};
        assert_int_equal(choose_transform(&offered),
                         set & 1 ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR : current);
    }
}

int test_swapchain(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(empty_lists_are_not_read),
        cmocka_unit_test(surface_may_be_lost_at_either_call),
        cmocka_unit_test(srgb_beats_unorm_beats_the_rest),
        cmocka_unit_test(lone_undefined_format_means_any),
        PROPERTY(chosen_format_was_offered),
        PROPERTY(chosen_mode_is_the_wanted_one_or_fifo),
        cmocka_unit_test(dictated_extent_is_taken),
        PROPERTY(free_extent_is_the_nearest_allowed),
        PROPERTY(image_count_is_one_more_where_allowed),
        cmocka_unit_test(chosen_alpha_is_one_supported_bit),
        PROPERTY(chosen_transform_is_supported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
