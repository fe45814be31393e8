#include "description.h"

#include "common.h"

#define MAX_SIDE 16384
#define USUAL_MIN_IMAGES 3

const char *offered_gpus(const Driver *driver)
{
    return driver->gpus[0] ? driver->gpus : "d";
}

static const char *families(const Driver *driver)
{
    return driver->families[0] ? driver->families : "b";
}

uint32_t offered_family_count(const Driver *driver)
{
    return (uint32_t)strlen(families(driver));
}

uint32_t family_bit(uint32_t family)
{
    return family < MAX_FAMILIES ? UINT32_C(1) << family : 0;
}

bool family_is(const Driver *driver, uint32_t family, const char *letters)
{
    return family < offered_family_count(driver) && strchr(letters, families(driver)[family]);
}

bool family_presents(const Driver *driver, uint32_t gpu, uint32_t family)
{
    return !strchr("hj", offered_gpus(driver)[gpu]) && family_is(driver, family, "bp");
}

// Wide-gamut and HDR pairs first, and the ones that a triangle wants at the very end.
static uint32_t list_many_formats(VkSurfaceFormatKHR *list)
{
    static const VkFormat wide[] = {VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                                    VK_FORMAT_A2R10G10B10_UNORM_PACK32, VK_FORMAT_R8G8B8A8_UNORM,
                                    VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB};
    static const VkFormat ordinary[] = {VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                                        VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB};
    uint32_t count = 0;
    for (VkColorSpaceKHR space = VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT;
         space <= VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT; space++)
        for (uint32_t i = 0; i < COUNT_OF(wide); i++)
            list[count++] = (VkSurfaceFormatKHR){wide[i], space};
    for (uint32_t i = 0; i < COUNT_OF(ordinary); i++)
        list[count++] = (VkSurfaceFormatKHR){ordinary[i], VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return count;
}

uint32_t offered_formats(const Driver *driver, bool troubled, VkSurfaceFormatKHR list[MAX_FORMATS])
{
    static const VkFormat pairs[][2] = {
        [FORMATS_BGRA] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB},
        [FORMATS_RGBA] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB},
        [FORMATS_UNORM] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM},
        [FORMATS_UNDEFINED] = {VK_FORMAT_UNDEFINED},
    };
    const Formats set = driver->formats_change && troubled ? FORMATS_RGBA : driver->formats;
    if (set == FORMATS_NONE)
        return 0;
    if (set == FORMATS_MANY)
        return list_many_formats(list);
    for (int i = 0; i < 2; i++)
        list[driver->best_format_first ? 1 - i : i] =
            (VkSurfaceFormatKHR){pairs[set][i], VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return set == FORMATS_UNDEFINED ? 1 : 2;
}

bool offers_format(const Driver *driver, bool troubled, VkFormat format, VkColorSpaceKHR space)
{
    VkSurfaceFormatKHR list[MAX_FORMATS];
    const uint32_t count = offered_formats(driver, troubled, list);
    for (uint32_t i = 0; i < count; i++)
        if (list[i].colorSpace == space &&
            (list[i].format == format || list[i].format == VK_FORMAT_UNDEFINED))
            return format != VK_FORMAT_UNDEFINED;
    return false;
}

uint32_t offered_modes(const Driver *driver, VkPresentModeKHR list[MAX_MODES])
{
    static const char by_value[] = "imfr";
    const char *letters = driver->modes[0] ? driver->modes : "fmir";
    uint32_t count = 0;
    for (; letters[count]; count++)
        list[count] = (VkPresentModeKHR)(strchr(by_value, letters[count]) - by_value);
    return count;
}

bool offers_mode(const Driver *driver, VkPresentModeKHR mode)
{
    VkPresentModeKHR modes[MAX_MODES];
    const uint32_t count = offered_modes(driver, modes);
    for (uint32_t i = 0; i < count; i++)
        if (modes[i] == mode)
            return true;
    return false;
}

bool offers_image_count(const Driver *driver, uint32_t count)
{
    return count >= offered_capabilities(driver).minImageCount &&
           (driver->max_images == 0 || count <= driver->max_images);
}

VkSurfaceCapabilitiesKHR offered_capabilities(const Driver *driver)
{
    const VkSurfaceTransformFlagBitsKHR transform = driver->rotated || driver->turned
                                                        ? VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR
                                                        : VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    VkSurfaceCapabilitiesKHR capabilities = {
        .minImageCount = driver->min_images ? driver->min_images : USUAL_MIN_IMAGES,
        .maxImageCount = driver->max_images,
        .maxImageArrayLayers = 1,
        .supportedTransforms = transform,
        .currentTransform = transform,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    };
    if (driver->turned)
        capabilities.supportedTransforms |= VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    if (!driver->no_opaque)
        capabilities.supportedCompositeAlpha |= VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    if (!driver->attachment_only)
        capabilities.supportedUsageFlags |=
            VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
            VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
            VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    if (driver->resize == RESIZE_SILENT) {
        const uint32_t side = driver->max_side ? driver->max_side : MAX_SIDE;
        capabilities.currentExtent = (VkExtent2D){UINT32_MAX, UINT32_MAX};
        capabilities.minImageExtent =
            driver->min_extent.width ? driver->min_extent : (VkExtent2D){1, 1};
        capabilities.maxImageExtent = (VkExtent2D){side, side - side / 4};
    }
    return capabilities;
}

bool same_extent(VkExtent2D a, VkExtent2D b)
{
    return a.width == b.width && a.height == b.height;
}
