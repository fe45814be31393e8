// What can be told of a shader's code from its outside: its version and its size.
#include "rules.h"

#define MAGIC 0x07230203
#define HEADER_WORDS 5
#define FUNCTION_END 56 // the last instruction of any shader

static void judge_version(uint32_t word)
{
    static const uint32_t newest[] = {0, 3, 5, 6}; // SPIR-V 1.x, by Vulkan 1.x
    const bool gpu_is_older = versions.gpu < versions.instance;
    const uint32_t vulkan = VK_API_VERSION_MINOR(gpu_is_older ? versions.gpu : versions.instance);
    const uint32_t given = word >> 8 & 0xFF;
    if (vulkan >= COUNT_OF(newest) || word >> 16 != 1)
        return;
    const uint32_t most = vulkan == 1 && versions.has_spirv_1_4 ? 4 : newest[vulkan];
    if (given <= most)
        return;
    const Clue clue = {
        .other = gpu_is_older ? NULL : site_of(seen, "vkCreateInstance"),
        .role = "the instance is given its apiVersion here",
        .should = "Compile the shader for the Vulkan that the program runs on, with the compiler's "
                  "--target-env. Or ask for a newer apiVersion, and check that the GPU has it."};
    found_with(clue, FOUND_NOT_OFFERED, BROKEN_RULE,
               "passed a shader in SPIR-V 1.%u, but its %s has Vulkan 1.%u, which takes SPIR-V "
               "1.%u at most. That needs --target-env=vulkan1.%u",
               given, gpu_is_older ? "GPU" : "instance", vulkan, most, vulkan);
}

static bool is_whole(const uint32_t *code, size_t size)
{
    size_t at = HEADER_WORDS, last = 0;
    for (; at < size / 4 && code[at] >> 16 != 0; at += code[at] >> 16)
        last = at;
    return at * 4 == size && (code[last] & 0xFFFF) == FUNCTION_END;
}

// Of a wrong size, validation says only that the code is broken.
void inspect_shader(const VkShaderModuleCreateInfo *info)
{
    if (!info)
        return;
    if (info->codeSize < HEADER_WORDS * sizeof(uint32_t))
        note_oddity((Clue){.field = "VkShaderModuleCreateInfo.codeSize"},
                    "codeSize is %zu bytes, too few for any shader.%s", info->codeSize,
                    info->codeSize == sizeof(void *) ? " That is the size of a pointer." : "");
    if (this_call.oddity.text[0] || (uintptr_t)info->pCode < LOWEST_ADDRESS)
        return;
    if (info->pCode[0] != MAGIC) {
        note_oddity((Clue){.field = "VkShaderModuleCreateInfo.pCode"},
                    "pCode does not point to SPIR-V, whose first word is 0x%08x.", MAGIC);
        return;
    }
    judge_version(info->pCode[1]);
    if (!is_whole(info->pCode, info->codeSize))
        note_oddity((Clue){0}, "codeSize is %zu. It counts bytes, not words.", info->codeSize);
}
