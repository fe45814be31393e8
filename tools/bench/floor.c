#include <vulkan/vulkan.h>

#include <GLFW/glfw3.h>

int main(void)
{
    return !glfwInit() || vkEnumerateInstanceLayerProperties(&(uint32_t){0}, NULL);
}
