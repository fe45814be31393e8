#include "optional.h"

#include "common.h"
#include "hooks.h"

// clang-format off
#define FIRST(X, S, T) \
    X(S, T, fullDrawIndexUint32) X(S, T, imageCubeArray) X(S, T, independentBlend) X(S, T, geometryShader) \
    X(S, T, tessellationShader) X(S, T, sampleRateShading) X(S, T, dualSrcBlend) X(S, T, logicOp) \
    X(S, T, multiDrawIndirect) X(S, T, drawIndirectFirstInstance) X(S, T, depthClamp) X(S, T, depthBiasClamp) \
    X(S, T, fillModeNonSolid) X(S, T, depthBounds) X(S, T, wideLines) X(S, T, largePoints) X(S, T, alphaToOne) \
    X(S, T, multiViewport) X(S, T, samplerAnisotropy) X(S, T, textureCompressionETC2) \
    X(S, T, textureCompressionASTC_LDR) X(S, T, textureCompressionBC) X(S, T, occlusionQueryPrecise) \
    X(S, T, pipelineStatisticsQuery) X(S, T, vertexPipelineStoresAndAtomics) X(S, T, fragmentStoresAndAtomics) \
    X(S, T, shaderTessellationAndGeometryPointSize) X(S, T, shaderImageGatherExtended) \
    X(S, T, shaderStorageImageExtendedFormats) X(S, T, shaderStorageImageMultisample) \
    X(S, T, shaderStorageImageReadWithoutFormat) X(S, T, shaderStorageImageWriteWithoutFormat) \
    X(S, T, shaderUniformBufferArrayDynamicIndexing) X(S, T, shaderSampledImageArrayDynamicIndexing) \
    X(S, T, shaderStorageBufferArrayDynamicIndexing) X(S, T, shaderStorageImageArrayDynamicIndexing) \
    X(S, T, shaderClipDistance) X(S, T, shaderCullDistance) X(S, T, shaderFloat64) X(S, T, shaderInt64) \
    X(S, T, shaderInt16) X(S, T, shaderResourceResidency) X(S, T, shaderResourceMinLod) X(S, T, sparseBinding) \
    X(S, T, sparseResidencyBuffer) X(S, T, sparseResidencyImage2D) X(S, T, sparseResidencyImage3D) \
    X(S, T, sparseResidency2Samples) X(S, T, sparseResidency4Samples) X(S, T, sparseResidency8Samples) \
    X(S, T, sparseResidency16Samples) X(S, T, sparseResidencyAliased) X(S, T, variableMultisampleRate) \
    X(S, T, inheritedQueries)
#define STORAGE_16(X, S, T) \
    X(S, T, storageBuffer16BitAccess) X(S, T, uniformAndStorageBuffer16BitAccess) X(S, T, storagePushConstant16) \
    X(S, T, storageInputOutput16)
#define MULTIVIEW(X, S, T) \
    X(S, T, multiviewGeometryShader) X(S, T, multiviewTessellationShader)
#define POINTERS(X, S, T) \
    X(S, T, variablePointersStorageBuffer) X(S, T, variablePointers)
#define YCBCR(X, S, T) \
    X(S, T, samplerYcbcrConversion)
#define DRAW_PARAMETERS(X, S, T) \
    X(S, T, shaderDrawParameters)
#define STORAGE_8(X, S, T) \
    X(S, T, storageBuffer8BitAccess) X(S, T, uniformAndStorageBuffer8BitAccess) X(S, T, storagePushConstant8)
#define ATOMICS(X, S, T) \
    X(S, T, shaderBufferInt64Atomics) X(S, T, shaderSharedInt64Atomics)
#define SMALL_TYPES(X, S, T) \
    X(S, T, shaderFloat16) X(S, T, shaderInt8)
#define INDEXING(X, S, T) \
    X(S, T, shaderInputAttachmentArrayDynamicIndexing) X(S, T, shaderUniformTexelBufferArrayDynamicIndexing) \
    X(S, T, shaderStorageTexelBufferArrayDynamicIndexing) X(S, T, shaderUniformBufferArrayNonUniformIndexing) \
    X(S, T, shaderSampledImageArrayNonUniformIndexing) X(S, T, shaderStorageBufferArrayNonUniformIndexing) \
    X(S, T, shaderStorageImageArrayNonUniformIndexing) X(S, T, shaderInputAttachmentArrayNonUniformIndexing) \
    X(S, T, shaderUniformTexelBufferArrayNonUniformIndexing) \
    X(S, T, shaderStorageTexelBufferArrayNonUniformIndexing) X(S, T, descriptorBindingUniformBufferUpdateAfterBind) \
    X(S, T, descriptorBindingSampledImageUpdateAfterBind) X(S, T, descriptorBindingStorageImageUpdateAfterBind) \
    X(S, T, descriptorBindingStorageBufferUpdateAfterBind) \
    X(S, T, descriptorBindingUniformTexelBufferUpdateAfterBind) \
    X(S, T, descriptorBindingStorageTexelBufferUpdateAfterBind) X(S, T, descriptorBindingUpdateUnusedWhilePending) \
    X(S, T, descriptorBindingPartiallyBound) X(S, T, descriptorBindingVariableDescriptorCount) \
    X(S, T, runtimeDescriptorArray)
#define SCALAR_LAYOUT(X, S, T) \
    X(S, T, scalarBlockLayout)
#define ONLY_IN_1_2(X, S, T) \
    X(S, T, samplerMirrorClampToEdge) X(S, T, drawIndirectCount) X(S, T, descriptorIndexing) \
    X(S, T, samplerFilterMinmax) X(S, T, shaderOutputViewportIndex) X(S, T, shaderOutputLayer)

#define ROW(S, T, member) {#S "." #member, T, offsetof(S, member)},
#define IN(LIST, Name, NAME) LIST(ROW, VkPhysicalDevice##Name##Features, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##NAME##_FEATURES)
#define OF_1_1(LIST, Name, NAME) IN(LIST, Vulkan11, VULKAN_1_1) IN(LIST, Name, NAME)
#define OF_1_2(LIST, Name, NAME) IN(LIST, Vulkan12, VULKAN_1_2) IN(LIST, Name, NAME)
const Feature optional_features[] = {
    FIRST(ROW, VkPhysicalDeviceFeatures, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2)
    OF_1_1(STORAGE_16, 16BitStorage, 16BIT_STORAGE)
    OF_1_1(MULTIVIEW, Multiview, MULTIVIEW)
    OF_1_1(POINTERS, VariablePointers, VARIABLE_POINTERS)
    OF_1_1(YCBCR, SamplerYcbcrConversion, SAMPLER_YCBCR_CONVERSION)
    OF_1_1(DRAW_PARAMETERS, ShaderDrawParameters, SHADER_DRAW_PARAMETERS)
    OF_1_2(STORAGE_8, 8BitStorage, 8BIT_STORAGE)
    OF_1_2(ATOMICS, ShaderAtomicInt64, SHADER_ATOMIC_INT64)
    OF_1_2(SMALL_TYPES, ShaderFloat16Int8, SHADER_FLOAT16_INT8)
    OF_1_2(INDEXING, DescriptorIndexing, DESCRIPTOR_INDEXING)
    OF_1_2(SCALAR_LAYOUT, ScalarBlockLayout, SCALAR_BLOCK_LAYOUT)
    IN(ONLY_IN_1_2, Vulkan12, VULKAN_1_2)
    {0},
};
// clang-format on

const char *feature_name(const Feature *feature)
{
    return strchr(feature->field, '.') + 1;
}

VkBool32 *feature_in(const Feature *feature, const VkPhysicalDeviceFeatures *first,
                     const void *chain)
{
    const void *holder = find_in_chain(chain, feature->type);
    if (feature->type == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2)
        holder = holder ? &((const VkPhysicalDeviceFeatures2 *)holder)->features : first;
    return holder ? (VkBool32 *)((const char *)holder + feature->offset) : NULL;
}

bool feature_is_enabled(const Feature *feature, const VkDeviceCreateInfo *info)
{
    const VkBool32 *value = feature_in(feature, info->pEnabledFeatures, info->pNext);
    return value && *value;
}

// An instance's others come with the window system, the loader or a layer.
bool extension_is_optional(const char *name, bool of_device)
{
    static const char *const needed[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME,
                                         "VK_KHR_portability_subset"};
    static const char *const of_driver[] = {VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME,
                                            VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME};
    return of_device ? !has_name(needed, COUNT_OF(needed), name)
                     : has_name(of_driver, COUNT_OF(of_driver), name);
}

bool lacks_feature(const Driver *driver, const Feature *feature)
{
    const ptrdiff_t row = feature - optional_features;
    return driver->no_features || (row < FIRST_FEATURES && (driver->lacked_features >> row & 1)) ||
           (driver->no_wireframe && strcmp(feature_name(feature), "fillModeNonSolid") == 0);
}

bool lacks_extension(const Driver *driver, const char *name, bool of_device)
{
    return driver->no_extensions && extension_is_optional(name, of_device);
}

const Feature *lacked_feature(const Driver *driver, const VkDeviceCreateInfo *info)
{
    for (const Feature *feature = optional_features; feature->field; feature++)
        if (lacks_feature(driver, feature) && feature_is_enabled(feature, info))
            return feature;
    return NULL;
}

const char *lacked_extension(const Driver *driver, const char *const *names, uint32_t count,
                             bool of_device)
{
    for (uint32_t i = 0; names && i < count; i++)
        if (lacks_extension(driver, names[i], of_device))
            return names[i];
    return NULL;
}
