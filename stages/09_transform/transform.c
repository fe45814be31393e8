#include "transform.h"

// Vulkan's depth runs from 0 to 1. Without this, cglm makes OpenGL's -1 to 1.
#define CGLM_FORCE_DEPTH_ZERO_TO_ONE
#include <cglm/cglm.h>

VkPushConstantRange transform_range(void)
{
    return (VkPushConstantRange){.stageFlags = VK_SHADER_STAGE_VERTEX_BIT, .size = sizeof(mat4)};
}

void transform_push(VkCommandBuffer commands, VkPipelineLayout layout, VkExtent2D extent,
                    float angle)
{
    // The window's shorter side spans -1 to 1, and the longer side sees further.
    const float shorter = glm_min((float)extent.width, (float)extent.height);
    const float x = (float)extent.width / shorter;
    const float y = (float)extent.height / shorter;

    // cglm's "bottom" is the edge that becomes -1, which in Vulkan is the top of the window.
    mat4 matrix;
    glm_ortho(-x, x, -y, y, -1.0f, 1.0f, matrix);
    glm_rotate_z(matrix, angle, matrix); // multiplies on the right, so it applies first

    const VkPushConstantRange range = transform_range();
    vkCmdPushConstants(commands, layout, range.stageFlags, range.offset, range.size, matrix);
}
