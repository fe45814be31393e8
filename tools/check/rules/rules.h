// The rules: a Vulkan layer that watches the program's calls and records findings. It lies above
// the validation layer, whose messages it hears, and it changes no call's result.
//
// Where it can, a hook calls `next` before it reads what it was given, so that validation gets to
// speak of a bad pointer. A file uses only what is declared above its own part of this header.
#pragma once

#include "../shared/hooks.h"
#include "../shared/link.h"
#include "../shared/table.h"
#include "../shared/trace.h"
#include "common.h"
#include "shaders.h"

#include <signal.h>

// Found while the instance is made. Later the loader would answer with the top of the chain: us.
// clang-format off
#define INSTANCE_CALLS(X) \
    X(CreateXcbSurfaceKHR) X(CreateXlibSurfaceKHR) \
    X(DestroyInstance) X(CreateDevice) X(CreateDebugUtilsMessengerEXT) \
    X(DestroyDebugUtilsMessengerEXT) X(CreateDebugReportCallbackEXT) X(DestroySurfaceKHR) \
    X(GetPhysicalDeviceSurfaceCapabilitiesKHR) X(GetPhysicalDeviceSurfaceFormatsKHR) \
    X(GetPhysicalDeviceSurfacePresentModesKHR) X(GetPhysicalDeviceProperties) \
    X(GetPhysicalDeviceXcbPresentationSupportKHR) X(GetPhysicalDeviceXlibPresentationSupportKHR)
#define DEVICE_CALLS(X) \
    X(DestroyDevice) X(GetDeviceQueue) X(GetDeviceQueue2) X(QueueSubmit) X(QueueSubmit2) \
    X(QueueWaitIdle) X(DeviceWaitIdle) X(CreateFence) X(DestroyFence) X(ResetFences) \
    X(WaitForFences) X(GetFenceStatus) X(CreateSemaphore) X(DestroySemaphore) X(WaitSemaphores) \
    X(SignalSemaphore) X(SetDebugUtilsObjectNameEXT) \
    X(GetSemaphoreCounterValue) X(CreateImageView) X(CreateFramebuffer) X(CreateRenderPass) \
    X(CreateRenderPass2) X(CreateGraphicsPipelines) X(BeginCommandBuffer) X(EndCommandBuffer) \
    X(CmdPipelineBarrier) X(CmdPipelineBarrier2) X(CmdWaitEvents) X(CmdWaitEvents2) \
    X(CmdBeginRenderPass) X(CmdBeginRenderPass2) X(CmdBeginRendering) X(CmdExecuteCommands) \
    X(CreateSwapchainKHR) X(DestroySwapchainKHR) X(GetSwapchainImagesKHR) X(AcquireNextImageKHR) \
    X(AcquireNextImage2KHR) X(QueuePresentKHR) X(AllocateMemory) X(FreeMemory) X(CreateBuffer) \
    X(DestroyBuffer) X(GetBufferMemoryRequirements) X(BindBufferMemory) X(BindBufferMemory2) \
    X(MapMemory) X(UnmapMemory) X(FlushMappedMemoryRanges) X(InvalidateMappedMemoryRanges) \
    SHADER_CALLS(X)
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
extern const Simulated *simulated;
extern Seen *seen;
bool findings_open(void);
bool is_ignored(const char *rule); // by the user, who is told that it came up
void found(FindingKind kind, Gravity gravity, const char *format, ...) PRINTF_LIKE(3);

// A finding points to the call that is under way. This adds what else is known.
typedef struct {
    const char *field;  // of that call's arguments, as "VkViewport.width"
    const Stack *other; // another call that has a part in it
    const char *role;   // what that did
    const char *should; // what to try, where the case's own advice would mislead
    bool other_first;   // the fault is there, and only shows here
} Clue;
void found_with(Clue clue, FindingKind kind, Gravity gravity, const char *format, ...)
    PRINTF_LIKE(4);
void finding_record(Finding finding);

#define ASK_IF_SET "Was the struct zeroed, and the variable given a value?"
bool is_never_set(uint64_t value);
bool a_call_has_failed(void); // and left its result unset, which then needs no other explanation

// The Vulkan call that is under way on this thread. What is odd about it is no fault in itself,
// but helps to explain one that validation finds or that ends in a crash.
typedef struct {
    const char *name; // NULL outside the calls that calls.c knows
    Stack stack;
    VkCommandBuffer commands; // that it records into
    Finding oddity;           // its text, and perhaps a place
    char odd_field[FIELD_SIZE];
} Call;
extern _Thread_local Call this_call;
Stack stack_of_call(void);
void note_oddity(Clue clue, const char *format, ...) PRINTF_LIKE(2); // the first stands
void add_oddity(Finding *finding);
void tally_made(Tally *tally);
void record_event(Event event);

// threads.c
bool program_has_one_thread(void);

// sanitizers.c: their reports, where the program was built with them
extern atomic_int exit_status; // once exit() is under way
void watch_sanitizers(void);
bool has_sanitizer(void);
bool judge_memory(const void *start, size_t size, const char *field); // false if it is bad
void judge_heap(void);

// piles.c: objects that pile up frame by frame. The caller holds the lock.
typedef struct Pile Pile;
Pile *pile_add(const char *type, const Stack *made); // NULL if this case does not look for them
void pile_remove(Pile *pile);

// objects.c: where each object was made, last used and destroyed
typedef struct {
    const void *handle;
    const char *type; // such as "VkFence"
    Stack made;
    Stack used;
    const char *use;  // such as "last reset"; NULL if there has been none
    bool destroyed;   // which is then its last use
    const void *pool; // that it goes with, if any
    Pile *pile;
} Object;
const Object *object_find(const void *handle);  // the caller holds the lock
const Object *object_near(const void *address); // whose handle, taken for a pointer, leads there
void object_made(const void *handle, const char *type);
void object_allocated(const void *handle, const char *type, const void *pool);
void object_used(const void *handle, const char *use);
void object_destroyed(const void *handle);
void pool_emptied(const void *pool);
Clue object_clue(const void *handle); // its last use, or else its making; good until the next
Clue object_origin(const void *handle);

// struct_members.c: the pointers and handles in the structures that the course passes
typedef struct Layout Layout;
typedef enum { HANDLE, ARRAY, STRING, STRINGS } Sort;
typedef struct {
    const char *name;
    Sort sort;
    size_t offset;
    size_t count_offset, count_size; // a size of 0 means that there is one item
    size_t item_size;
    const char *type;                    // of the handle, or of each item if they are handles
    const Layout *layout;                // of each item, if that has members to look at
    bool (*is_used)(const void *parent); // NULL: always
} Member;
struct Layout {
    const char *name;
    size_t size;
    bool chained;          // it begins with sType and pNext
    const Member *members; // up to one with no name
};
const Layout *layout_named(const char *name);
bool pipeline_is_whole(const void *info); // it is not a library, nor made of libraries

// arguments.c: what a call is given
#define LOWEST_ADDRESS 65536
void inspect_handle(const void *handle, const char *type, const char *field);
void inspect_handles(const void *handles, uint32_t count, const char *type, const char *field);
void inspect_structs(const void *structs, uint32_t count, const char *type, const char *field);
void inspect_array(const void *items, size_t count, size_t size, const char *field);

// gpus.c: what the program asks about a GPU, and what it takes for granted
typedef struct {
    uint32_t instance, gpu; // of Vulkan
    bool has_spirv_1_4;     // the extension
} Versions;
extern Versions versions; // of the latest instance and device
extern Stack made_device;
void note_families_listed(void);
void note_asked_who_presents(void);
void judge_presenting(bool can_present); // where the call that is under way relies on that
void judge_surface_query(void);
void judge_instance_wishes(const VkInstanceCreateInfo *info);
void judge_device_wishes(const VkDeviceCreateInfo *info);
extern const Hook gpu_hooks[];

// spirv.c
void inspect_shader(const VkShaderModuleCreateInfo *info);

// lists.c: those that are fetched in two calls
void note_list(Topic list, VkResult result, const uint32_t *count, const void *array);
void lists_served(void); // the call that is under way has worked

// drawing.c: the state that each command buffer draws with, and where its commands came from
bool pipeline_has_dynamic(const VkGraphicsPipelineCreateInfo *info, VkDynamicState state);
void drawing_note_pipeline(VkPipeline pipeline, const VkGraphicsPipelineCreateInfo *info);
void drawing_begin(VkCommandBuffer commands);
Drawing *drawing_of(VkCommandBuffer commands); // never NULL; the caller holds the lock
void drawing_bind(VkCommandBuffer commands, VkPipeline pipeline);
void drawing_note_pass(Drawing *drawing, VkRect2D area);
void drawing_note_viewport(Drawing *drawing, uint32_t count, const VkViewport *viewports);
void drawing_note_scissor(Drawing *drawing, uint32_t count, const VkRect2D *scissors);
void drawing_note_draw(Drawing *drawing, uint32_t vertices, uint32_t instances, uint32_t first);
void drawing_note_secondary(VkCommandBuffer primary, VkCommandBuffer secondary);
void drawing_submitted(VkCommandBuffer commands);
bool drawing_is_long(VkCommandBuffer commands); // so that no more of its commands are noted
void drawing_note_command(void);
const Stack *drawing_command_in(const char *text); // the one earlier command that it names

// message_calls.c: which calls one of validation's messages is about
extern bool gpu_may_be_busy; // no wait has seen the last submit finish
void validation_locate(Finding *finding, const VkDebugUtilsMessengerCallbackDataEXT *message);

// validation.c: its messages, for us and for the program
extern bool program_has_debug_utils;
extern _Thread_local bool using_presents_semaphore; // in the call that is under way
VkDebugUtilsMessengerCreateInfoEXT validation_listener(const void *chain);
extern const Hook validation_hooks[];

// results.c: whether the program heeds what it is told. These return the result.
VkResult note_result(const char *call, VkResult result);
VkResult note_list_result(const char *call, VkResult result, const void *array);
void note_fresh_start(void);
Clue failed_call_clue(const char *call);

// transitions.c: whether the first layout change of an image waits for its acquire
void note_dependency(VkPipelineStageFlags2 source);
void note_transition(VkImageLayout from, VkPipelineStageFlags2 source);
void judge_acquire_wait(VkPipelineStageFlags2 stages);

// sync.c: what is known about each semaphore and fence. An `image` is only compared.
uint32_t sync_number(const void *handle);
bool sync_is_timeline(VkSemaphore semaphore);
void sync_promised(VkSemaphore timeline, uint64_t value);
uint64_t sync_round_up(VkSemaphore timeline, uint64_t value); // to one that it takes, if known
bool sync_was_presented(VkSemaphore semaphore);               // its latest use was a present
void sync_before_acquire(VkSemaphore semaphore);
void sync_acquired(VkSemaphore semaphore, VkFence fence, const void *image);
void sync_acquire_failed(void);
void sync_will_not_signal(const void *handle, const char *call, VkResult result);
void sync_waited(VkSemaphore semaphore, VkPipelineStageFlags2 stages);
void sync_signalled(VkSemaphore semaphore);
void sync_submitted(VkFence fence, bool has_commands);
void sync_presented(const VkPresentInfoKHR *info, const void *image, uint32_t index);
void sync_release(const void *image); // NULL: every image, because the program waited for idle
void sync_forget_image(const void *image);
uint64_t sync_cpu_waits(void); // how often the CPU has seen the GPU finish something
void sync_cpu_waited(uint32_t count, const VkFence *fences);
bool sync_is_unsubmitted(VkFence fence); // it is unsignalled, and no submit will signal it
bool sync_will_reach(VkSemaphore timeline, uint64_t value);
extern const Hook sync_hooks[];

// pacing.c: how a timeline paces the CPU
void pacing_signalled(VkSemaphore timeline, uint64_t value);
void pacing_reached(VkSemaphore handle, uint64_t value); // as the CPU has been told
void pacing_waited(const VkSemaphoreWaitInfo *info);

// progress.c: which batch each signal stands for. The caller holds the lock.
#define EVERY_BATCH UINT64_MAX
extern uint64_t latest_batch;
void progress_signals(const void *handle, uint64_t value, uint64_t batch);
uint64_t progress_batch_of(const void *handle, uint64_t value);

// traps.c: which line wrote through a mapping. The caller holds the lock, but for traps_set.
void traps_add(VkDeviceMemory memory, uint8_t *start, size_t size);
void traps_remove(VkDeviceMemory memory);
void traps_set(void);
const Stack *traps_writer(VkDeviceMemory memory, VkDeviceSize start, VkDeviceSize end); // or NULL

// allocations.c: device memory, its bytes, and the buffers in it. The caller holds the lock.
typedef struct {
    VkDeviceMemory handle;
    VkDeviceSize size;
    uint32_t type;
    VkMemoryPropertyFlags flags;
    const uint8_t *mapping;          // NULL unless it is mapped
    VkDeviceSize map_start, map_end; // of the latest
    VkDeviceSize followed;           // how many `bytes` there are
    struct Byte *bytes;
    bool written_unseen; // by a command or a shader that the rules do not follow
    Stack made, mapped, flushed;
} Allocation;
Allocation *allocation_find(VkDeviceMemory handle);
void allocation_add(VkDeviceMemory handle, const VkMemoryAllocateInfo *info);
void allocation_forget(VkDeviceMemory handle);

// Takes in what the CPU has written there since the last look. True if there surely is some.
bool allocation_look(Allocation *allocation, VkDeviceSize start, VkDeviceSize end);
void allocation_flush(Allocation *allocation, VkDeviceSize start, VkDeviceSize end);
bool allocation_is_unflushed(Allocation *allocation, VkDeviceSize start, VkDeviceSize end);

// As the GPU does. False and NULL stand for bytes that are not known.
bool allocation_read(Allocation *allocation, VkDeviceSize start, VkDeviceSize size, uint8_t *out);
void allocation_write(Allocation *allocation, VkDeviceSize start, VkDeviceSize size,
                      const uint8_t *data);
void allocation_settle(Allocation *allocation, VkDeviceSize start,
                       VkDeviceSize end); // it has ended

typedef struct {
    VkBuffer handle;
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    VkDeviceMemory memory;
    VkDeviceSize offset;
} Buffer;
Buffer *buffer_find(VkBuffer handle);
Buffer *buffer_add(VkBuffer handle);
void buffer_forget(VkBuffer handle);
void buffer_written_unseen(VkBuffer handle);

// accesses.c: the GPU's use of buffers, and its order. The caller holds the lock.
typedef struct {
    VkPipelineStageFlags2 source_stages, stages;
    VkAccessFlags2 source_access, access;
    VkImageLayout from, to;
    bool is_old; // from before synchronization2
} Dependency;
typedef struct {
    VkDeviceMemory memory;
    VkDeviceSize start, size, stride; // `count` values of that size, so far apart
    uint32_t count;
} Span;
typedef struct {
    enum { FETCHES, COPIES_FROM, COPIES_TO } kind;
    VkBuffer buffer;
    Span span;
    VkDeviceMemory source_memory; // of a copy, until that is freed
    Stack stack;

    // How far barriers and semaphores have brought it.
    uint64_t batch;
    VkPipelineStageFlags2 held_back;
    bool available;
    uint32_t visible_to; // a bit for each kind
    Stack barrier;       // the first after it that is on its bytes
} Access;
void accesses_add(Access access);
void accesses_barrier(const Dependency *barrier, const Span *only, const Stack *stack); // or NULL
void accesses_waited(VkSemaphore semaphore, uint64_t value, VkPipelineStageFlags2 stages);
void accesses_judge_cpu(void);            // whether it has written what one of them reads
void accesses_finished(uint64_t batch);   // as the CPU has learned; this takes the lock itself
void accesses_forget(const void *handle); // a buffer or memory that is about to go
const Access *accesses_copy_into(const Span *span); // the latest, in the course

// buffer_commands.c: what a command buffer does to buffers. The caller holds the lock.
typedef struct {
    uint32_t vertices, instances, first_vertex, first_instance;
} DrawCounts; // all 0 for a draw whose vertices are not known
void buffers_note_pipeline(VkPipeline pipeline, const VkGraphicsPipelineCreateInfo *info);
void buffers_forget_pipeline(VkPipeline pipeline);
void buffers_begin(VkCommandBuffer commands);
void buffers_bind_pipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline handle);
void buffers_bind(VkCommandBuffer commands, uint32_t first, uint32_t count, const VkBuffer *buffers,
                  const VkDeviceSize *offsets, const VkDeviceSize *strides);
void buffers_note_draw(VkCommandBuffer commands, DrawCounts counts);
void buffers_note_copy(VkCommandBuffer commands, VkBuffer from, VkBuffer to, VkBufferCopy region);
void buffers_note_update(VkCommandBuffer commands, VkBuffer to, VkDeviceSize offset,
                         VkDeviceSize size, const void *data);
void buffers_note_barrier(VkCommandBuffer commands, Dependency masks, VkBuffer only,
                          VkDeviceSize offset, VkDeviceSize size); // no buffer: all memory
void buffers_note_secondary(VkCommandBuffer primary, VkCommandBuffer secondary);
void buffers_submitted(VkCommandBuffer commands);

// memory.c: allocating, binding, mapping and flushing
extern VkDeviceSize flush_atom; // nonCoherentAtomSize
extern const Hook memory_hooks[], name_hooks[];

// waits.c: the CPU's waits, and those that can never end
extern const Hook wait_hooks[];

// surfaces.c
typedef struct {
    VkSurfaceKHR handle;
    uint32_t window;
    uint32_t swapchains;
    VkSwapchainKHR current; // the one that is not retired
    VkSwapchainKHR latest;
    VkExtent2D extent;  // of that one
    VkExtent2D offered; // the currentExtent that the program has been given since, or 0x0
} Surface;
Surface *surface_find(VkSurfaceKHR handle);
void judge_window_of(const Surface *surface, const char *what);
extern bool program_has_wayland;
extern const Hook surface_hooks[];

// passes.c: render passes
#define MAX_ATTACHMENTS 32
#define EVERY_STAGE (VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)
#define COLOR_OUTPUT (VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT | EVERY_STAGE)
#define COLOR_WRITES (VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_MEMORY_WRITE_BIT)
bool store_discards(VkAttachmentStoreOp store, VkImageLayout layout);
bool pass_discards(VkRenderPass pass, uint32_t attachment);
Resolve pass_resolve(VkRenderPass pass);
bool is_attachment_layout(VkImageLayout layout);
extern const Hook pass_hooks[];

// swapchains.c: with their images, views and framebuffers
typedef struct {
    VkImage handle;
    struct Swapchain *swapchain;
    bool has_view, has_framebuffer;
    bool has_resolve;
    VkImage resolved_from; // if that is known
    bool held;             // by the program

    // What the submits since its acquire have done to it.
    bool drawn, discarded, handed_over;
    VkRenderPass pass; // the last, unless that was dynamic rendering
    uint32_t family;
    uint64_t cpu_waits; // at the last of them

    uint64_t presented_after; // that batch
} Image;

typedef struct Swapchain {
    VkSwapchainKHR handle;
    VkSurfaceKHR surface;
    VkExtent2D extent;
    uint32_t sharing_families; // a bit for each; 0 if its images are exclusive
    bool retired;
    uint32_t image_count;
    Image *images[];
} Swapchain;
extern bool program_has_color_spaces;
Swapchain *swapchain_find(VkSwapchainKHR handle);
Image *image_find(VkImage handle);
VkImage image_of_view(VkImageView view);                            // if it is a swapchain's
VkImage image_of_attachment(VkFramebuffer framebuffer, uint32_t i); // the same
extern const Hook swapchain_hooks[];

// hazards.c: whether barriers order dynamic rendering. The caller holds the lock.
void hazards_begin(VkCommandBuffer commands);
void hazards_note_barrier(VkCommandBuffer commands, VkImage image,
                          Dependency barrier); // none: all memory
void hazards_note_pass(VkCommandBuffer commands, const VkRenderingInfo *info);
void hazards_note_draw(VkCommandBuffer commands);
void hazards_note_secondary(VkCommandBuffer primary, VkCommandBuffer secondary);
void hazards_acquired(VkImage image);
void hazards_waited(void); // a batch waits for a semaphore
void hazards_submitted(VkCommandBuffer commands);
void hazards_presented(VkImage image);

// barriers.c: those of synchronization2 around the drawing, and the signals after it
void barriers_note(VkCommandBuffer commands, const VkDependencyInfo *info);
void barriers_note_rendering(VkCommandBuffer commands, const VkRenderingAttachmentInfo *color);
void barriers_note_signals(const VkSubmitInfo2 *batch);

// commands.c: what a command buffer does to swapchain images
bool commands_touch_image(VkCommandBuffer commands);
void commands_submitted(VkCommandBuffer commands, uint32_t family);
void note_pass_edge(VkCommandBuffer commands); // the caller holds the lock
extern const Hook command_hooks[];

// frames.c: acquire, submit and present
extern const Hook frame_hooks[];

// calls.c: stands in front of all these hooks, to note each call's place and look at its arguments
#define ENTER(name)                                                                                \
    __attribute__((cleanup(call_leave), unused)) const int entered = call_enter(name, NULL)
int call_enter(const char *name, VkCommandBuffer commands);
void call_leave(const int *entered);
PFN_vkVoidFunction guard_for(const char *name, PFN_vkVoidFunction inner, bool from_device);
bool guard_is_of_device(const char *name);

// crashes.c: what a crash says about its cause
void crash_note_stack(const void *start);
Finding crash_explain(const siginfo_t *info, bool wild_call, Stack stack);

// endings.c: crashes, exits and hangs
extern bool is_the_program; // and not a launcher's script or its helper, which are preloaded too
void watch_for_exit(void);

// entry.c has the instances and devices, and is what the loader calls.
