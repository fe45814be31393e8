// The rules: a Vulkan layer that watches the program's calls and records findings. It lies above
// the validation layer, whose messages it hears, and it changes no call's result.
//
// Where it can, a hook calls `next` before it reads what it was given, so that validation gets to
// speak of a bad pointer. A file uses only what is declared above its own part of this header.
#pragma once

#include "../shared/hooks.h"
#include "../shared/link.h"
#include "../shared/table.h"
#include "common.h"

// Found while the instance is made. Later the loader would answer with the top of the chain: us.
// clang-format off
#define INSTANCE_CALLS(X) \
    X(CreateXcbSurfaceKHR) X(CreateXlibSurfaceKHR) \
    X(DestroyInstance) X(CreateDevice) X(CreateDebugUtilsMessengerEXT) \
    X(DestroyDebugUtilsMessengerEXT) X(CreateDebugReportCallbackEXT) X(DestroySurfaceKHR) \
    X(GetPhysicalDeviceSurfaceCapabilitiesKHR) X(GetPhysicalDeviceSurfaceFormatsKHR) \
    X(GetPhysicalDeviceSurfacePresentModesKHR)
#define DEVICE_CALLS(X) \
    X(DestroyDevice) X(GetDeviceQueue) X(GetDeviceQueue2) X(QueueSubmit) X(QueueSubmit2) \
    X(QueueWaitIdle) X(DeviceWaitIdle) X(CreateFence) X(DestroyFence) X(ResetFences) \
    X(WaitForFences) X(GetFenceStatus) X(CreateSemaphore) X(DestroySemaphore) X(WaitSemaphores) \
    X(GetSemaphoreCounterValue) X(CreateImageView) X(CreateFramebuffer) X(CreateRenderPass) \
    X(CreateRenderPass2) X(CreateGraphicsPipelines) X(BeginCommandBuffer) X(EndCommandBuffer) \
    X(CmdPipelineBarrier) X(CmdPipelineBarrier2) X(CmdWaitEvents) X(CmdWaitEvents2) \
    X(CmdBeginRenderPass) X(CmdBeginRenderPass2) X(CmdBeginRendering) X(CmdExecuteCommands) \
    X(CreateSwapchainKHR) X(DestroySwapchainKHR) X(GetSwapchainImagesKHR) X(AcquireNextImageKHR) \
    X(AcquireNextImage2KHR) X(QueuePresentKHR)
// clang-format on

// findings.c: the shared memory. One table of functions serves every instance and device.
typedef struct {
    PFN_vkGetInstanceProcAddr GetInstanceProcAddr;
#define X(name) PFN_vk##name name;
    INSTANCE_CALLS(X) DEVICE_CALLS(X)
#undef X
} Next;
extern Next next;
extern const Orders *orders;
extern const Driver *driver;
extern const Played *played;
extern Seen *seen;
bool findings_open(void);
bool is_ignored(const char *rule); // by the user, who is told that it came up
void found(FindingKind kind, Gravity gravity, const char *format, ...) PRINTF_LIKE(3);
void found_by_validation(FindingKind kind, const char *rule, const char *text);
void tally_made(Tally *tally);
void record_event(Event event);

// callers.c: whose code is running
bool called_by_portable_library(void);
void watch_for_crashes(void);

// validation.c: its messages, for us and for the program
extern bool program_has_debug_utils;
extern _Thread_local bool using_presents_semaphore; // in the call that is under way
VkDebugUtilsMessengerCreateInfoEXT validation_listener(const void *chain);
extern const Hook validation_hooks[];

// results.c: whether the program heeds what it is told. These return the result.
VkResult note_result(const char *call, VkResult result);
VkResult note_list_result(const char *call, VkResult result, const void *array);
void note_fresh_start(void);

// transitions.c: whether the first layout change of an image waits for its acquire
void note_dependency(VkPipelineStageFlags2 source);
void note_transition(VkImageLayout from, VkPipelineStageFlags2 source);
void judge_acquire_wait(VkPipelineStageFlags2 stages);

// sync.c: what is known about each semaphore and fence. An `image` is only compared.
uint32_t sync_number(const void *handle);
bool sync_is_timeline(VkSemaphore semaphore);
bool sync_was_presented(VkSemaphore semaphore); // its latest use was a present
void sync_before_acquire(VkSemaphore semaphore);
void sync_acquired(VkSemaphore semaphore, VkFence fence, const void *image);
void sync_will_not_signal(const void *handle, const char *call, VkResult result);
void sync_waited(VkSemaphore semaphore, VkPipelineStageFlags2 stages);
void sync_signalled(VkSemaphore semaphore);
void sync_submitted(VkFence fence, bool has_commands);
void sync_presented(const VkPresentInfoKHR *info, const void *image, uint32_t index);
void sync_release(const void *image); // NULL: every image, because the program waited for idle
void sync_forget_image(const void *image);
uint64_t sync_cpu_waits(void); // how often the CPU has seen the GPU finish something
extern const Hook sync_hooks[];

// surfaces.c
typedef struct {
    VkSurfaceKHR handle;
    uint32_t window;
    uint32_t swapchains;
    VkSwapchainKHR current; // the one that is not retired
} Surface;
Surface *surface_find(VkSurfaceKHR handle);
void judge_window_of(const Surface *surface, const char *what);
extern bool program_has_wayland;
extern const Hook surface_hooks[];

// swapchains.c: with their images, views and framebuffers
#define MAX_ATTACHMENTS 32
typedef struct {
    VkImage handle;
    struct Swapchain *swapchain;
    bool has_view, has_framebuffer;
    bool held; // by the program

    // What the submits since its acquire have done to it.
    bool drawn, discarded, handed_over;
    uint32_t family;
    uint64_t cpu_waits; // at the last of them
} Image;

typedef struct Swapchain {
    VkSwapchainKHR handle;
    VkSurfaceKHR surface;
    VkExtent2D extent;
    bool concurrent, retired;
    uint32_t image_count;
    Image *images[];
} Swapchain;
extern bool program_has_color_spaces;
Swapchain *swapchain_find(VkSwapchainKHR handle);
Image *image_find(VkImage handle);
VkImage image_of_view(VkImageView view);                            // if it is a swapchain's
VkImage image_of_attachment(VkFramebuffer framebuffer, uint32_t i); // the same
extern const Hook swapchain_hooks[];

// passes.c: render passes
bool store_discards(VkAttachmentStoreOp store, VkImageLayout layout);
bool pass_discards(VkRenderPass pass, uint32_t attachment);
bool is_attachment_layout(VkImageLayout layout);
extern const Hook pass_hooks[];

// commands.c: what a command buffer does to swapchain images
bool commands_touch_image(VkCommandBuffer commands);
void commands_submitted(VkCommandBuffer commands, uint32_t family);
extern const Hook command_hooks[];

// frames.c: acquire, submit and present
extern const Hook frame_hooks[];

// entry.c has the instances and devices, and is what the loader calls.
