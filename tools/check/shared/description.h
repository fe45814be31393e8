// The description of a driver to simulate, and what such a driver offers.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan.h>

#define CALL_NAME_SIZE 48
#define MAX_GPUS 16
#define MAX_FAMILIES 32
#define MAX_FORMATS 80
#define MAX_MODES 4
#define MAX_MEMORY_TYPES 8
#define SLOW_IMAGE_SECONDS 5

typedef enum {
    FORMATS_BGRA,
    FORMATS_RGBA,
    FORMATS_UNORM,
    FORMATS_MANY,
    FORMATS_UNDEFINED,
    FORMATS_NONE,
} Formats;
typedef enum { RESIZE_OUT_OF_DATE, RESIZE_SUBOPTIMAL, RESIZE_SILENT } ResizeResult;

// What goes wrong after the first few frames.
typedef enum {
    CALM,
    ACQUIRE_OUT_OF_DATE,
    PRESENT_OUT_OF_DATE,
    OFTEN_OUT_OF_DATE, // at an acquire, after every few good frames
    SUBOPTIMAL_ONCE,   // until the swapchain is replaced
    SUBOPTIMAL_FOR_EVER,
    ACQUIRE_SUBOPTIMAL, // one acquire says so, and nothing after it
    ACQUIRE_TIMES_OUT,  // for a while, an image takes SLOW_IMAGE_SECONDS to come
    ACQUIRE_SURFACE_LOST,
    PRESENT_SURFACE_LOST,
    QUERY_SURFACE_LOST,   // out of date, then lost at the next query
    CREATE_SURFACE_LOST,  // out of date, then lost in vkCreateSwapchainKHR
    EVERY_SURFACE_LOST,   // lost at an acquire, and each new one at its first query
    CREATE_REFUSED,       // vkCreateSwapchainKHR fails once, and for as long as `dragging`
    NEW_SURFACE_UNUSABLE, // lost at an acquire, and no family can present to the next
    EXTENT_RACE,          // out of date, then resized just after the next query
    NO_AREA,              // extents of 0x0, with no window event, until `area_restored`
    DEVICE_LOST,
} Trouble;

// All zeros is an ordinary desktop driver.
typedef struct {
    bool no_display, no_driver, no_validation;
    bool no_window;   // glfwCreateWindow fails
    bool no_surfaces; // the driver has no extension for any window system
    bool portability;
    bool vulkan_1_0;

    // Of what optional.h lists: every feature, some of Vulkan 1.0's by their rows, every extension.
    bool no_features;
    uint64_t lacked_features;
    bool no_extensions;
    bool no_wireframe; // no fillModeNonSolid

    // A letter per memory type. d is only that, and b is mappable
    // and coherent too; u is a b that is cached, and n a u that is not coherent. h and c are b and
    // u in the system's memory. No buffer or image may use a type whose letter is a capital.
    char memory_types[MAX_MEMORY_TYPES];
    bool padded_sizes; // a buffer or an image takes more bytes than it has, at a coarse alignment

    // Objects can be made with any of these, but lavapipe draws only with 1 and 4. 0: its own.
    VkSampleCountFlags sample_counts;

    // A letter per GPU: d discrete, i integrated, v virtual, c CPU, and three discrete ones that
    // are no use: h cannot present, n cannot draw, x has no swapchain extension. An o is discrete
    // too, and has only Vulkan 1.2. A j is integrated, and cannot present.
    char gpus[MAX_GPUS];
    uint8_t gigabytes[MAX_GPUS]; // of device-local memory; with these, no name tells a GPU's kind
    // A letter per queue family: b graphics and present, g graphics, p present, t transfer.
    char families[MAX_FAMILIES];

    Formats formats;
    bool best_format_first;
    char modes[MAX_MODES + 1]; // a letter each: f FIFO, m mailbox, i immediate, r FIFO relaxed
    uint32_t min_images, max_images, extra_images;
    VkExtent2D min_extent; // of an image, where the surface leaves the extent free
    uint32_t max_side;     // likewise
    bool no_opaque, rotated, attachment_only;
    bool turned;  // as `rotated`, but the identity transform is supported too
    bool no_area; // from the start

    // These two change what GLFW says as well.
    bool double_pixels;
    bool no_area_when_iconified;

    bool stepped_clock; // in the course, the program's time passes only as the command says

    ResizeResult resize;
    bool shuffled_images;
    bool slow_fences;  // the first few waits with a short time-out run out
    bool no_culling;   // not a legal driver, but a way to learn whether culling hides a triangle
    bool no_stride;    // likewise, whether the corners come from a vertex buffer
    bool traps_writes; // and which line writes through a mapping; each is then a cache
    Trouble trouble;
    bool formats_change, count_changes; // once the trouble has begun
    char failing_call[CALL_NAME_SIZE];  // runs out of memory
    uint32_t spared_calls;              // but not the first so many times

    // Queries and waits can be that call too. It fails just once, and a list in its second call.
    bool any_call_fails;
    bool spares_set_up;            // the call fails only once a frame has been presented
    bool spares_binary_semaphores; // vkCreateSemaphore fails only for a timeline
} Driver;

const char *offered_gpus(const Driver *driver);
uint32_t offered_family_count(const Driver *driver);
uint32_t family_bit(uint32_t family);
bool family_is(const Driver *driver, uint32_t family, const char *letters);
bool family_presents(const Driver *driver, uint32_t gpu, uint32_t family);

uint32_t offered_formats(const Driver *driver, bool troubled, VkSurfaceFormatKHR list[MAX_FORMATS]);
bool offers_format(const Driver *driver, bool troubled, VkFormat format, VkColorSpaceKHR space);
uint32_t offered_modes(const Driver *driver, VkPresentModeKHR list[MAX_MODES]);
bool offers_mode(const Driver *driver, VkPresentModeKHR mode);
bool offers_image_count(const Driver *driver, uint32_t count);

// The extents are those of a surface that leaves the size free, and otherwise 0x0.
VkSurfaceCapabilitiesKHR offered_capabilities(const Driver *driver);

bool same_extent(VkExtent2D a, VkExtent2D b);
