// A second solution that shares nothing with the course's. Its choices are legal but unusual on
// purpose: if the checker fails it, suspect the checker.
#ifndef OWN_H
#define OWN_H

#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH(array) ((uint32_t)(sizeof(array) / sizeof *(array)))
#define TYPE(suffix) .sType = VK_STRUCTURE_TYPE_##suffix
#define MUST(call, ...) insist(call(__VA_ARGS__), #call)
#define LOOK_UP(instance, call) ((PFN_##call)vkGetInstanceProcAddr(instance, #call))

// Declares `list` and `list_n`, and asks again if the list grew between the two calls.
#define FETCH(Type, list, call, ...)                                                               \
    Type *list = NULL;                                                                             \
    uint32_t list##_n = 0;                                                                         \
    do {                                                                                           \
        free(list);                                                                                \
        MUST(call, __VA_ARGS__, &list##_n, NULL);                                                  \
        list = zeroed(list##_n, sizeof(Type));                                                     \
    } while (MUST(call, __VA_ARGS__, &list##_n, list) == VK_INCOMPLETE)

enum { IN_FLIGHT = 3 };
typedef enum { DRAW, SHOW, ROLES } Role;

typedef struct {
    uint8_t paint[4];
    float place[2];
} Corner;

typedef struct {
    VkImage image;
    VkImageView view;
    VkFramebuffer framebuffer;
    VkCommandBuffer commands[ROLES];
    VkSemaphore done[ROLES];
} Canvas;

typedef struct {
    GLFWwindow *window;
    VkInstance instance;
    uint32_t version; // The instance's, lowered to the GPU's once that is chosen.
    VkDebugUtilsMessengerEXT messenger;
    bool surface2;
    VkSurfaceKHR surface;

    VkPhysicalDevice gpu;
    VkDevice device;
    uint32_t family[ROLES];
    VkQueue queue[ROLES];
    VkCommandPool pool[ROLES];
    bool hand_over; // Images change owner between the two families.

    VkSwapchainKHR chain;
    VkFormat format;
    VkExtent2D extent;
    Canvas *canvases;
    uint32_t canvas_count;
    bool stale, lost, excused; // Excused: SUBOPTIMAL has already had its one rebuild.
    int setbacks;              // Errors since the last frame or resize.

    VkBuffer mesh;
    VkDeviceMemory memory;
    VkPipelineLayout layout;
    VkRenderPass pass;
    VkPipeline pipeline;

    VkFence acquired, retired[IN_FLIGHT];
    uint32_t turn;
} Own;

_Noreturn void give_up(const char *format, ...);
VkResult insist(VkResult result, const char *call);
void *zeroed(size_t count, size_t size);

bool offers(const VkExtensionProperties *list, uint32_t count, const char *wanted);
void instance_open(Own *o);
void instance_close(Own *o);
void gpu_open(Own *o);
void gpu_close(Own *o);

bool surface_survived(Own *o, VkResult result, const char *call);
bool surface_plan(Own *o, VkSwapchainCreateInfoKHR *plan);
void surface_replace(Own *o);
bool chain_rebuild(Own *o);
void chain_close(Own *o);

void pipeline_fit(Own *o, VkFormat format, VkExtent2D extent);
void scene_open(Own *o);
void scene_record(const Own *o, const Canvas *canvas);
void scene_close(Own *o);
void frame_show(Own *o);

#endif
