// Preloaded into a Vulkan program, it counts calls and appends a line to $METER_FILE: at the first
// frame of each swapchain, and every $METER_EVERY frames. The line is
//
//   frames  seconds-since-1970  resident-kB  peak-kB  swapchains  pipelines  waits  objects
//   allocations
//
// `allocations` are the program's own calls, not those inside GLFW, Xlib or the driver.
#include <dlfcn.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#pragma GCC visibility push(default)
#include <vulkan/vulkan.h>

static unsigned long frames, swapchains, pipelines, waits, objects, allocations;
static bool is_new_swapchain;

// ISO C has no cast from the pointer that dlsym returns.
#define FIND_REAL(type, name)                                                                      \
    static type real;                                                                              \
    if (!real)                                                                                     \
    *(void **)&real = dlsym(RTLD_NEXT, #name)

#define COUNT(tally, name, parameters, arguments)                                                  \
    VkResult name parameters                                                                       \
    {                                                                                              \
        FIND_REAL(PFN_##name, name);                                                               \
        tally;                                                                                     \
        return real arguments;                                                                     \
    }
#define COUNT_CREATE(tally, name, Info, Handle)                                                    \
    COUNT(tally, vkCreate##name,                                                                   \
          (VkDevice d, const Info *i, const VkAllocationCallbacks *a, Handle(*out)),               \
          (d, i, a, out))
#define COUNT_OBJECT(name) COUNT_CREATE(objects++, name, Vk##name##CreateInfo, Vk##name)

// clang-format off
COUNT_OBJECT(Buffer) COUNT_OBJECT(CommandPool) COUNT_OBJECT(Fence) COUNT_OBJECT(Framebuffer)
COUNT_OBJECT(Image) COUNT_OBJECT(ImageView) COUNT_OBJECT(PipelineLayout) COUNT_OBJECT(RenderPass)
COUNT_OBJECT(Semaphore) COUNT_OBJECT(ShaderModule)
COUNT_CREATE((swapchains++, is_new_swapchain = true), SwapchainKHR, VkSwapchainCreateInfoKHR,
    VkSwapchainKHR)
COUNT(objects++, vkAllocateCommandBuffers,
    (VkDevice d, const VkCommandBufferAllocateInfo *i, VkCommandBuffer *out), (d, i, out))
COUNT(objects++, vkAllocateMemory, (VkDevice d, const VkMemoryAllocateInfo *i,
    const VkAllocationCallbacks *a, VkDeviceMemory *out), (d, i, a, out))
COUNT(pipelines += n, vkCreateGraphicsPipelines, (VkDevice d, VkPipelineCache c, uint32_t n,
    const VkGraphicsPipelineCreateInfo *i, const VkAllocationCallbacks *a, VkPipeline *out),
    (d, c, n, i, a, out))
COUNT(waits++, vkDeviceWaitIdle, (VkDevice d), (d))
COUNT(waits++, vkQueueWaitIdle, (VkQueue q), (q))

// The program's own code: where a call has to come from to be counted.
static uintptr_t code_start, code_end;
// clang-format on

static int find_code(struct dl_phdr_info *program, size_t size, void *unused)
{
    (void)size, (void)unused;
    for (int i = 0; i < program->dlpi_phnum; i++)
        if (program->dlpi_phdr[i].p_type == PT_LOAD && program->dlpi_phdr[i].p_flags & PF_X) {
            code_start = program->dlpi_addr + program->dlpi_phdr[i].p_vaddr;
            code_end = code_start + program->dlpi_phdr[i].p_memsz;
        }
    return 1; // the program comes first
}

__attribute__((constructor)) static void start(void)
{
    dl_iterate_phdr(find_code, NULL);
}

static void note_allocation(const void *caller)
{
    if ((uintptr_t)caller >= code_start && (uintptr_t)caller < code_end)
        allocations++;
}

// glibc's own names for these, which need no dlsym; that may itself allocate.
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__libc_realloc");

void *malloc(size_t size)
{
    note_allocation(__builtin_return_address(0));
    return real_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    note_allocation(__builtin_return_address(0));
    return real_calloc(count, size);
}

void *realloc(void *memory, size_t size)
{
    note_allocation(__builtin_return_address(0));
    return real_realloc(memory, size);
}

static long status_field(const char *key)
{
    FILE *status = fopen("/proc/self/status", "re");
    long value = 0;
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (strncmp(line, key, strlen(key)) == 0)
            value = strtol(line + strlen(key), NULL, 10);
    if (status)
        fclose(status);
    return value;
}

static void write_line(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const char *path = getenv("METER_FILE");
    FILE *file = path ? fopen(path, "ae") : NULL;
    if (!file)
        return;
    fprintf(file, "%lu %ld.%06ld %ld %ld %lu %lu %lu %lu %lu\n", frames, (long)now.tv_sec,
            now.tv_nsec / 1000, status_field("VmRSS:"), status_field("VmHWM:"), swapchains,
            pipelines, waits, objects, allocations);
    fclose(file);
}

VkResult vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    FIND_REAL(PFN_vkQueuePresentKHR, vkQueuePresentKHR);
    const VkResult result = real(queue, info);
    const char *setting = getenv("METER_EVERY");
    const unsigned long every = setting ? strtoul(setting, NULL, 10) : 0;
    frames++;
    if (frames == 1 || is_new_swapchain || (every && frames % every == 0))
        write_line();
    is_new_swapchain = false;
    return result;
}

// vkcube looks the present up by name, through both of these.
PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice device, const char *name)
{
    FIND_REAL(PFN_vkGetDeviceProcAddr, vkGetDeviceProcAddr);
    const bool is_present = strcmp(name, "vkQueuePresentKHR") == 0;
    return is_present ? (PFN_vkVoidFunction)vkQueuePresentKHR : real(device, name);
}

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *name)
{
    FIND_REAL(PFN_vkGetInstanceProcAddr, vkGetInstanceProcAddr);
    const bool is_lookup = strcmp(name, "vkGetDeviceProcAddr") == 0;
    return is_lookup ? (PFN_vkVoidFunction)vkGetDeviceProcAddr : real(instance, name);
}
