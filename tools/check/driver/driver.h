// The simulated driver: a Vulkan driver in its own right, which passes the drawing on to lavapipe.
// Being a driver, it lies below every layer on any loader. It follows its description, and judges
// nothing.
//
// Surfaces, swapchains and queues are made up here. A swapchain's images are ordinary ones in
// mapped memory, so any format, count and order can be simulated and every frame can be read.
//
// A file uses only what is declared above its own part of this header.
#pragma once

#include "../shared/hooks.h"
#include "../shared/link.h"
#include "../shared/optional.h"
#include "../shared/table.h"
#include "../shared/trace.h"
#include "common.h"

// clang-format off
#define INSTANCE_CALLS(X) \
    X(DestroyInstance) X(EnumeratePhysicalDevices) X(EnumerateDeviceExtensionProperties) \
    X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceProperties2) X(GetPhysicalDeviceFeatures) \
    X(GetPhysicalDeviceFeatures2) X(GetPhysicalDeviceMemoryProperties) X(CreateDevice) \
    X(GetDeviceProcAddr) X(GetPhysicalDeviceMemoryProperties2) \
    X(GetPhysicalDeviceImageFormatProperties) X(GetPhysicalDeviceImageFormatProperties2)
#define DEVICE_CALLS(X) \
    X(DestroyDevice) X(GetDeviceQueue) X(QueueSubmit) X(CreateFence) X(DestroyFence) \
    X(WaitForFences) X(GetFenceStatus) X(CreateSemaphore) X(DestroySemaphore) X(WaitSemaphores) \
    X(SignalSemaphore) X(GetSemaphoreCounterValue) X(CreateImage) X(DestroyImage) \
    X(GetImageMemoryRequirements) X(GetImageSubresourceLayout) X(AllocateMemory) X(FreeMemory) \
    X(BindImageMemory) X(BindImageMemory2) X(MapMemory) X(CreateImageView) X(CreateFramebuffer) \
    X(CreateRenderPass) X(CreateRenderPass2) X(CreateShaderModule) X(CreatePipelineLayout) \
    X(CreateGraphicsPipelines) X(CreateCommandPool) X(AllocateCommandBuffers) \
    X(BeginCommandBuffer) X(EndCommandBuffer) X(SetPrivateData) X(GetPrivateData) \
    X(QueueWaitIdle) X(DestroyPrivateDataSlot) X(ResetFences) X(GetImageMemoryRequirements2) \
    X(GetDeviceImageMemoryRequirements) X(CreateBuffer) X(BindBufferMemory) X(BindBufferMemory2) \
    X(GetBufferMemoryRequirements) X(GetBufferMemoryRequirements2) X(UnmapMemory) \
    X(GetDeviceBufferMemoryRequirements)
// clang-format on

// real.c: lavapipe, and the shared memory. One table serves every instance and device.
typedef struct {
    PFN_vkGetInstanceProcAddr GetInstanceProcAddr;
#define X(name) PFN_vk##name name;
    INSTANCE_CALLS(X) DEVICE_CALLS(X)
#undef X
} Real;
extern Real real;
extern const Orders *orders;
extern const Driver *driver;
extern Simulated *simulated;
bool real_open(uint32_t *interface_version);
void real_load_instance(VkInstance instance);
void real_load_device(VkDevice device);

// trouble.c: when the driver misbehaves
bool trouble_is(Trouble trouble);  // its time has come
bool trouble_due(Trouble trouble); // and the program has not been told yet
VkResult tell_trouble(const char *call, VkResult result);
bool out_of_memory(const char *call);
bool out_of_memory_if_any(const char *call); // only with `any_call_fails`
bool out_of_memory_for_list(const char *call, const void *array);
bool device_is_lost(void);
void forget_lost_device(void);
double seconds_now(void);

// extensions.c: those that are offered
#define PORTABILITY_SUBSET "VK_KHR_portability_subset"
bool extension_is_hidden(const char *name);
bool extension_is_made_up(const char *name);
bool is_within_creation(
    void); // of an instance or a device, so that it is not the program that asks
VkResult list_instance_extensions(uint32_t *count, VkExtensionProperties *out);
VkResult list_device_extensions(VkPhysicalDevice gpu, char kind, uint32_t *count,
                                VkExtensionProperties *out);

// A copy without those that lavapipe does not know. The caller frees it.
const char **real_extensions(const char *const *names, uint32_t *count);

// abilities.c: features and limits
void offer_features(VkPhysicalDeviceFeatures *features, void *chain);
void offer_limits(VkPhysicalDeviceLimits *limits);
VkSampleCountFlagBits real_samples(VkSampleCountFlagBits samples);
extern const Hook ability_hooks[];

// memory.c
void offer_memory(uint32_t gpu, VkPhysicalDeviceMemoryProperties *memory);
void offer_atom(VkPhysicalDeviceLimits *limits);
extern const Hook memory_hooks[];

// gpus.c: instances, their GPUs and their queue families
#define QUEUES_PER_FAMILY 4
uint32_t gpu_index(VkPhysicalDevice gpu);
extern const Hook gpu_hooks[];

// labels.c: names and private data, which may be for a made-up handle
void private_data_forget(const void *handle);
extern const Hook label_hooks[];

// semaphores.c: how far each will have come once lavapipe has done all that it was given
typedef struct {
    VkSemaphore handle;
    bool timeline;
    uint64_t promised; // for a binary one, the signals that no wait has used up
} Semaphore;
Semaphore *semaphore_find(VkSemaphore handle);
VkResult after_host_signals(VkResult result); // of a wait or a query; call it without the lock
extern const Hook semaphore_hooks[];

// queues.c: many queues on top of lavapipe's one
typedef struct Queue {
    void *loader_data; // first in every dispatchable handle
    VkDevice device;
    uint32_t family, index;
    struct Batch *waiting; // oldest first
    struct Queue *link;
} Queue;
VkResult signal_now(VkDevice device, VkSemaphore semaphore, VkFence fence);
VkResult queue_finish(Queue *queue, uint32_t wait_count, const VkSemaphore *waits);
void queues_forget(VkDevice device);
extern const Hook queue_hooks[];

// devices.c
uint32_t mappable_memory_type(void);
extern const Hook device_hooks[];

// objects.c: calls that pass straight through, unless they run out of memory
extern const Hook object_hooks[];

// surface.c
typedef struct {
    uint32_t window;
    bool lost;
    struct Swapchain *current; // the one that is not retired
    uint32_t users;            // the program, and each swapchain
} Surface;
VkSurfaceCapabilitiesKHR surface_capabilities(Surface *surface);
void surface_watch(const Surface *surface);
void surface_release(Surface *surface);
extern const Hook surface_hooks[];

typedef struct {
    VkImage handle;
    VkDeviceMemory memory;
    uint8_t *pixels;
    size_t pitch;
    bool held;             // by the program
    uint32_t presented_at; // the frame number; 0 for never
} Image;

typedef struct Swapchain {
    VkDevice device;
    Surface *surface;
    VkFormat format;
    VkExtent2D extent;
    bool retired, out_of_date, suboptimal;
    uint32_t image_count;
    Image *images;
} Swapchain;

// pixels.c
bool pixels_can_read(VkFormat format);
void pixels_scribble(const Swapchain *swapchain, const Image *image);
void pixels_deliver(const Swapchain *swapchain, const Image *image);

// swapchain.c, and present.c: acquire and present
extern const Hook swapchain_hooks[], present_hooks[];

// entry.c: what the loader calls
PFN_vkVoidFunction driver_hook(const char *name);
