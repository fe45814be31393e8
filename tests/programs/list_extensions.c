// list_extensions FILE: writes the first GPU's versions and extensions there, and the instance's.
#include <stdio.h>
#include <vulkan/vulkan.h>

#define MOST 1000

static void write_names(FILE *file, const VkExtensionProperties *list, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        fprintf(file, "%s\n", list[i].extensionName);
}

int main(int argc, char **argv)
{
    static VkExtensionProperties list[MOST];
    const VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    VkInstance instance;
    VkPhysicalDevice gpu;
    uint32_t count = 1;
    if (argc != 2 || vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS ||
        vkEnumeratePhysicalDevices(instance, &count, &gpu) < 0)
        return 1;
    FILE *file = fopen(argv[1], "w");
    if (!file)
        return 1;

    VkPhysicalDeviceProperties facts;
    vkGetPhysicalDeviceProperties(gpu, &facts);
    for (uint32_t minor = 0; minor <= VK_VERSION_MINOR(facts.apiVersion); minor++)
        fprintf(file, "VK_VERSION_1_%u\n", minor);
    count = MOST;
    vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, list);
    write_names(file, list, count);
    count = MOST;
    vkEnumerateInstanceExtensionProperties(NULL, &count, list);
    write_names(file, list, count);
    return fclose(file) != 0;
}
