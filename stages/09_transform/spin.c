#include "spin.h"

#include <math.h>

#define FULL_TURN 6.283185307179586
#define SECONDS_PER_TURN 6.0

float spin_update(Spin *spin)
{
    // By the clock, not by the frame, so that the speed is the same on every display.
    const double now = glfwGetTime();
    if (spin->turning)
        spin->angle += (now - spin->updated_at) * FULL_TURN / SECONDS_PER_TURN;
    spin->updated_at = now;
    return (float)fmod(spin->angle, FULL_TURN); // a float is too coarse for a large angle
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers)
{
    Spin *spin = glfwGetWindowUserPointer(window);
    if (key == GLFW_KEY_SPACE && action == GLFW_PRESS) {
        spin_update(spin); // the time up to this key press counts at the old speed
        spin->turning = !spin->turning;
    }
    spin->other_keys(window, key, scancode, action, modifiers);
}

void spin_attach(Spin *spin, GLFWwindow *window, bool turning)
{
    *spin = (Spin){.turning = turning, .updated_at = glfwGetTime()};
    glfwSetWindowUserPointer(window, spin);
    spin->other_keys = glfwSetKeyCallback(window, on_key);
    log_info("Space starts and stops the turning.");
}
