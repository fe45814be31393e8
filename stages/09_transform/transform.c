#include "transform.h"

// Vulkan's depth runs from 0 to 1. Without this, cglm makes OpenGL's -1 to 1.
#define CGLM_FORCE_DEPTH_ZERO_TO_ONE
#include <cglm/cglm.h>

#include <math.h>

#define SECONDS_PER_TURN 6.0

static bool turning;
static double turns;      // how far round it is, from 0 to 1
static double updated_at; // in seconds, on GLFW's clock

static void update_turns(void)
{
    // By the clock, not by the frame, so that the speed is the same on every display.
    const double now = glfwGetTime();
    if (turning)
        turns = fmod(turns + (now - updated_at) / SECONDS_PER_TURN, 1.0);
    updated_at = now;
}

// A window has one key callback. This takes the place of window.c's, so Esc is its job too.
static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers)
{
    (void)scancode;
    (void)modifiers;
    if (key == GLFW_KEY_ESCAPE && action == GLFW_PRESS)
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    if (key == GLFW_KEY_SPACE && action == GLFW_PRESS) {
        update_turns(); // the time up to this key press counts at the old speed
        turning = !turning;
    }
}

void transform_listen(GLFWwindow *window, bool start_turning)
{
    turning = start_turning;
    updated_at = glfwGetTime();
    glfwSetKeyCallback(window, on_key);
    log_info("Space starts and stops the turning.");
}

bool transform_is_turning(void)
{
    return turning;
}

void transform_push(VkCommandBuffer commands, VkPipelineLayout layout, VkExtent2D extent)
{
    // The window's shorter side spans -1 to 1, and the longer side sees further.
    const float shorter = glm_min((float)extent.width, (float)extent.height);
    const float x = (float)extent.width / shorter;
    const float y = (float)extent.height / shorter;

    // cglm's "bottom" is the edge that becomes -1, which in Vulkan is the top of the window.
    mat4 matrix;
    glm_ortho(-x, x, -y, y, -1.0f, 1.0f, matrix);

    // glm_rotate_z multiplies on the right, so the turn applies first.
    update_turns();
    glm_rotate_z(matrix, (float)(turns * 2 * GLM_PI), matrix);
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof matrix, matrix);
}
