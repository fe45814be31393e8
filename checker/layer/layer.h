// The driver simulator: a Vulkan layer between the validation layer and lavapipe.
//
// A function named hook_X stands in for vkX, and next.X is the real one. Swapchains are the layer's
// own: their images are ordinary ones in mapped memory, so any format, count and order can be
// played and every frame can be read.
#pragma once

#include "../shared.h"
#include "common.h"

#include <stddef.h>

// clang-format off
#define INSTANCE_CALLS(X) \
    X(DestroyInstance) X(EnumeratePhysicalDevices) X(EnumerateDeviceExtensionProperties) \
    X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceProperties2) X(GetPhysicalDeviceFeatures2) \
    X(GetPhysicalDeviceMemoryProperties) X(CreateDebugUtilsMessengerEXT)
#define DEVICE_CALLS(X) \
    X(DestroyDevice) X(GetDeviceQueue) X(QueueSubmit) X(QueueSubmit2) X(QueueWaitIdle) \
    X(DeviceWaitIdle) X(CreateFence) X(DestroyFence) X(ResetFences) X(WaitForFences) \
    X(GetFenceStatus) X(CreateSemaphore) X(DestroySemaphore) X(WaitSemaphores) X(CreateImage) \
    X(DestroyImage) X(GetImageMemoryRequirements) X(GetImageSubresourceLayout) X(AllocateMemory) \
    X(FreeMemory) X(BindImageMemory) X(MapMemory) X(CreateImageView) X(CreateFramebuffer) \
    X(CreateRenderPass) X(CreateRenderPass2) X(CreateShaderModule) X(CreatePipelineLayout) \
    X(CreateGraphicsPipelines) X(CreateCommandPool) X(AllocateCommandBuffers) \
    X(BeginCommandBuffer) X(EndCommandBuffer) X(CmdPipelineBarrier) X(CmdPipelineBarrier2)
// clang-format on

// There is only ever lavapipe below, so one table serves every instance and device.
typedef struct {
#define X(name) PFN_vk##name name;
    INSTANCE_CALLS(X) DEVICE_CALLS(X)
#undef X
} Next;
extern Next next;

typedef struct {
    const char *name;
    PFN_vkVoidFunction function;
} Hook;
#define HOOK(name)                                                                                 \
    {                                                                                              \
        "vk" #name, (PFN_vkVoidFunction)hook_##name                                                \
    }

// Each list ends with a NULL name.
extern const Hook gpu_hooks[], surface_hooks[], swapchain_hooks[], present_hooks[], queue_hooks[],
    sync_hooks[], object_hooks[], transition_hooks[];

// report.c
extern Shared *shared;
extern const Driver *driver;
extern Report *report;
bool report_open(void);
void ring_bell(void);
void fault(const char *format, ...) __attribute__((format(printf, 1, 2)));
void tally_made(Tally *tally);
void record_event(Event event);

// Holds the layer's one (recursive) lock until the end of the enclosing block.
#define LOCKED() __attribute__((cleanup(unlock), unused)) const int held = lock()
int lock(void);
void unlock(const int *held);

// trouble.c
bool trouble_is(Trouble trouble);  // its time has come
bool trouble_due(Trouble trouble); // and the program has not been told yet
VkResult tell_trouble(const char *call, VkResult result);
bool out_of_memory(const char *call);
bool device_is_lost(void);
VkResult repeat_bad_news(const char *call, VkResult result);
void forget_bad_news(void);
double seconds_now(void);

// Vulkan's two-call way of returning a list.
VkResult return_list(const void *items, uint32_t length, size_t size, uint32_t *count, void *out);
const void *find_in_chain(const void *chain, VkStructureType type);

// objects.c: an error in validation's name, to the program's latest messenger if it has one
void complain_to_program(const char *rule, const char *text);

// gpus.c
#define PORTABILITY_SUBSET "VK_KHR_portability_subset"
void gpus_number(VkInstance instance);
bool family_presents(VkPhysicalDevice gpu, uint32_t family);
bool gpus_note_device(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info);
uint32_t mappable_memory_type(void);

// queues.c
typedef struct Queue {
    void *loader_data; // first in every dispatchable handle
    VkDevice device;
    VkQueue real;
    uint32_t family, index;
    struct Queue *link;
} Queue;
VkQueue real_queue(VkDevice device);
void queues_forget(VkDevice device);
extern uint32_t drawing_family;

// sync.c: what is known about each semaphore and fence
uint32_t sync_number(const void *handle);
bool sync_is_timeline(VkSemaphore semaphore);
void sync_acquired(VkSemaphore semaphore, VkFence fence, const void *image);
void sync_waited(VkSemaphore semaphore, VkPipelineStageFlags2 stages);
void sync_signalled(VkSemaphore semaphore);
void sync_submitted(VkFence fence, bool has_commands);
void sync_presented(const VkPresentInfoKHR *info, const void *image, uint32_t index);
void sync_release(const void *image); // NULL: every image, because the program waited for idle

// transitions.c
extern bool ownership_transferred;
void judge_acquire_wait(VkPipelineStageFlags2 stages);

// window.c: the X window behind a surface
typedef struct {
    bool exists, mapped;
    VkExtent2D size;
} WindowState;
WindowState window_state(uint32_t window);
void window_resize(uint32_t window, VkExtent2D size);
void window_show(uint32_t window, VkExtent2D size, const uint8_t *bgrx);

// surface.c
#define REMEMBERED_EXTENTS 8
typedef struct {
    uint32_t window;
    bool lost;
    struct Swapchain *current; // the one that is not retired
    VkExtent2D extents[REMEMBERED_EXTENTS];
    uint32_t extent_count;
} Surface;
VkSurfaceCapabilitiesKHR surface_capabilities(Surface *surface);
bool surface_allows_extent(Surface *surface, VkExtent2D extent);
bool surface_offers_format(VkFormat format, VkColorSpaceKHR space);
bool surface_offers_mode(VkPresentModeKHR mode);
bool same_extent(VkExtent2D a, VkExtent2D b);

// swapchain.c
typedef struct {
    VkImage handle;
    VkDeviceMemory memory;
    uint8_t *pixels;
    size_t pitch;
    VkImageView view;
    bool has_framebuffer;
    bool held;             // by the program
    uint32_t presented_at; // the frame number; 0 for never
} Image;

typedef struct Swapchain {
    VkDevice device;
    Surface *surface;
    VkFormat format;
    VkExtent2D extent;
    bool concurrent, retired, out_of_date, suboptimal;
    VkFence done;
    uint32_t image_count;
    Image *images;
    struct Swapchain *link;
} Swapchain;
extern Swapchain *swapchains;
Image *swapchain_image(VkImage handle);

// pixels.c
bool pixels_can_read(VkFormat format);
void pixels_scribble(const Swapchain *swapchain, const Image *image);
void pixels_deliver(const Swapchain *swapchain, const Image *image);
