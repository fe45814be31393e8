// What the styles share. Each style is a correct Vulkan program, so the checker must pass it.
// Only base_glfw.c knows about windows, and a style may leave it unused.
#ifndef STYLES_BASE_H
#define STYLES_BASE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))
#define CHECK(call) check((call), #call)
// The one depth format that every GPU can render to.
#define DEPTH_FORMAT VK_FORMAT_D16_UNORM

enum { WINDOW_WIDTH = 320, WINDOW_HEIGHT = 300, FRAMES_IN_FLIGHT = 2, STEPS = 8, MOST_POINTS = 2 };
// A surface can regain its area without any event, so a minimised program looks again this often.
enum { MINIMISED_NAP_MS = 100 };

// base_error.c

_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
// Ends the program on an error, and hands back any other result.
VkResult check(VkResult result, const char *call);
// A zeroed array, which is not NULL even when it is empty.
void *allocate(size_t count, size_t size);

// base_device.c

typedef enum { SIDE_NONE, SIDE_ANY, SIDE_TRANSFER_ONLY } SideQueue;

// A member left at zero asks for the least: Vulkan 1.0, a graphics queue, attachment usage.
typedef struct {
    const char *name;
    uint32_t version;
    const char *instance_extension;
    bool validate;
    const void *features;
    VkQueueFlags queue_flags;
    SideQueue side_queue;
    bool exclusive;
    VkImageUsageFlags usage;
    bool (*accepts_format)(VkFormat format);
} Needs;

typedef struct {
    VkQueue handle;
    uint32_t family;
} Queue;

typedef struct {
    Needs needs;
    VkInstance instance;
    VkPhysicalDevice gpu;
    VkDevice device;
    // These are one and the same queue wherever the GPU offers or needs no other.
    Queue work, present, side;
    // Whether the style must pass each image from the work family to the present family.
    bool hands_over;
} App;

// The base's calls that a style may reroute before it starts.
typedef struct {
    PFN_vkEnumeratePhysicalDevices list_gpus;
    PFN_vkGetDeviceQueue get_queue;
    PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR get_capabilities;
    PFN_vkGetPhysicalDeviceSurfaceFormatsKHR get_formats;
    PFN_vkCreateSwapchainKHR create_swapchain;
} Calls;

extern App app;
extern Calls calls;

void instance_open(const Needs *needs, const char *const *window_extensions, uint32_t count);
void device_open(const VkSurfaceKHR *surfaces, uint32_t count);

// base_swapchain.c

typedef struct {
    VkImage image;
    VkImageView view;
    VkFramebuffer framebuffer;
    // Per image, because only acquiring the image again shows that its present has used this.
    VkSemaphore drawn;
} ChainImage;

// Starts as zeros and a surface.
typedef struct {
    VkSurfaceKHR surface;
    VkSwapchainKHR handle;
    VkFormat format;
    VkExtent2D extent, window_size;
    uint32_t count;
    ChainImage *images;
    VkRenderPass pass;
    bool stale, retired, suboptimal, tolerates_suboptimal;
} Chain;

// Either of build and release may be NULL. They run while the device is idle.
typedef struct {
    void (*build)(Chain *chain);
    void (*draw)(Chain *chain);
    void (*release)(Chain *chain);
} Style;

bool chain_outdated(const Chain *chain, VkExtent2D window_size);
// Moves the previous swapchain to *old, for the caller to destroy. False while minimised.
bool chain_replace(Chain *chain, VkExtent2D window_size, Chain *old);
// Rebuilds an outdated chain on an idle device. False while there is nothing to draw on.
bool chain_update(Chain *chain, VkExtent2D window_size, const Style *style);
// Takes the result of an acquire, and says whether it gave an image.
bool chain_note(Chain *chain, VkResult result, const char *call);
void chain_note_present(Chain *chain, VkResult result);
bool chain_acquire(Chain *chain, VkSemaphore acquired, uint32_t *index);
void chain_present(Chain *chain, uint32_t index);
void chain_add_views(Chain *chain);
// Adds views, framebuffers and a render pass that clears.
void chain_add_pass(Chain *chain, VkImageLayout final_layout);
// The usual Style.build: a pass that leaves the image ready to present.
void chain_add_present_pass(Chain *chain);
void chain_destroy(Chain *chain);
void chain_finish(Chain *chain, const Style *style);

// base_objects.c

typedef struct {
    VkCommandPool pool;
    VkCommandBuffer buffer;
} Commands;

typedef struct {
    Commands commands;
    VkSemaphore acquired;
    VkFence done;
} Frame;

typedef struct {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *mapped;
} Buffer;

typedef struct {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
} Image;

// A semaphore in a submit. A binary one ignores the value, and a signal ignores the stage.
typedef struct {
    VkSemaphore semaphore;
    uint64_t value;
    VkPipelineStageFlags stage;
} Point;

// One side of an image barrier.
typedef struct {
    VkPipelineStageFlags stage;
    VkAccessFlags access;
    VkImageLayout layout;
} Use;

extern const VkImageSubresourceRange whole_image;
extern const Use presenting;

VkSemaphore semaphore_create(void);
VkSemaphore timeline_create(void);
void timeline_wait(VkSemaphore timeline, uint64_t value);
void timeline_signal(VkSemaphore timeline, uint64_t value);
VkFence fence_create(VkFenceCreateFlags flags);
Commands commands_create(uint32_t family, VkCommandBufferLevel level);
// Resets the pool, and begins a primary buffer for one submit.
VkCommandBuffer commands_begin(Commands commands);
void commands_destroy(Commands commands);
// Any of the semaphores and the fence may be null.
void submit(Queue queue, VkCommandBuffer commands, VkSemaphore wait, VkPipelineStageFlags stage,
            VkSemaphore signal, VkFence fence);
// Needs Vulkan 1.2, and takes at most MOST_POINTS waits and as many signals. Commands may be null.
void submit_points(Queue queue, VkCommandBuffer commands, const Point *waits, uint32_t wait_count,
                   const Point *signals, uint32_t signal_count);
// Waits until the oldest frame is free. Its fence stays signalled until frame_submit.
Frame *frame_next(void);
void frame_submit(Frame *frame, VkPipelineStageFlags stage, VkSemaphore signal);
void frames_destroy(void);
// Mapped and coherent, and shared by the work and side queues.
Buffer buffer_create(VkDeviceSize size, VkBufferUsageFlags usage);
void buffer_destroy(Buffer buffer);
VkImageCreateInfo image_info(VkFormat format, VkExtent2D extent, VkImageUsageFlags usage);
// An attachment also gets a view.
Image image_create(const VkImageCreateInfo *info);
VkImageView view_create(VkImage image, VkFormat format);
void image_destroy(Image image);
void transition(VkCommandBuffer commands, VkImage image, Use from, Use to);
// Must be recorded alike on both queues: it releases on the first, and acquires on the second.
void transfer_ownership(VkCommandBuffer commands, VkImage image, Use from, Use to, Queue giver,
                        Queue taker);

// base_picture.c

typedef struct {
    VkPipelineLayout layout;
    VkPipeline handle;
} Pipeline;

bool is_srgb(VkFormat format);
// What to clear with, so that a linear colour looks the same on every format.
VkClearColorValue shown(VkFormat format, float red, float green, float blue);
VkClearColorValue background(VkFormat format);
void begin_pass(VkCommandBuffer commands, const Chain *chain, uint32_t index,
                VkSubpassContents contents);
// Rows first to end - 1 of a stepped pyramid, which needs no pipeline.
void draw_steps(VkCommandBuffer commands, const Chain *chain, uint32_t first, uint32_t end);
// The whole pyramid in the chain's own pass.
void draw_pyramid(VkCommandBuffer commands, const Chain *chain, uint32_t index);
VkShaderModule shader_create(const uint32_t *words, size_t size);
// For dynamic rendering when the pass is null. It tests depth if there is a depth attachment.
Pipeline triangle_create(const Chain *chain, VkRenderPass pass, VkSampleCountFlagBits samples);
void pipeline_destroy(Pipeline pipeline);

// base_glfw.c

typedef struct {
    struct GLFWwindow *handle;
    VkSurfaceKHR surface;
} Desktop;

// Opens the window, the instance and the device.
Desktop desktop_open(const Needs *needs);
VkExtent2D desktop_size(Desktop desktop);
// Draws until the window is closed, and leaves the device idle and the swapchain destroyed.
void desktop_run(Desktop desktop, const Style *style);
void desktop_close(Desktop desktop);

#endif
