#!/usr/bin/env bats
# What a program takes for granted or lets pile up, and failures whose cause lies in an earlier call.

load ../support/helpers

# advises PATTERN: the first failure in out.json has advice of its own.
advises() {
    jq -e --arg pattern "$1" 'first(.cases[] | select(.cause)).should | test($pattern)' out.json
}

# each_frame CODE: ./mutant does that as it begins a frame.
each_frame() {
    mutant 8 frames.c "s/^    \*frame = (Frame)/VkDevice gpu = device->handle; $1\n&/"
}

# enabling MEMBERS [CODE]: ./mutant gives its VkDeviceCreateInfo these too, and runs the code first.
enabling() {
    mutant 8 device.c "s/^    const VkDeviceCreateInfo info/${2:-}\n&/; s/^        \.ppEnabledExtensionNames = extensions,/&\n$1,/"
}

BUFFERS='VkCommandBufferAllocateInfo one = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, 0, frames->pool, 0, 1};'
HAS='VkPhysicalDeviceFeatures has; vkGetPhysicalDeviceFeatures(device.gpu, \&has);'

@test "a function of an extension that the program did not enable stays NULL to it" {
    mutant 2 instance.c 's/^    free(extensions);/& if (!validate \&\& vkGetInstanceProcAddr(instance.handle, "vkCreateDebugUtilsMessengerEXT")) abort();/'
    judged 0 plain --stage 2 -- --no-validation
}

@test "under --as, the program is not led to blame the checker's own variables" {
    for case in no-driver no-validation; do
        run xvfb-run -a triangle-check --as $case -- 08_resize --frames 1
        says 'Install '
        never_says unset
    done
}

@test "synchronisation validation may be asked for by a layer setting, but it must be turned on" {
    for value in 1 0; do
        mutant 2 instance.c "s/^    const VkApplicationInfo application/struct { const char *layer, *name; int type, count; int *values; }\
            setting = {validation_layer, \"validate_sync\", 0, 1, \&(int){$value}};\
            struct { int type; const void *next; int count; void *list; } settings = {1000496000, \&messenger_info, 1, \&setting};\n&/
            s/validate ? &validation :/validate ? (void *)\&settings :/"
        judged $((1 - value)) messenger --stage 2 --ignore VUID-VkInstanceCreateInfo-pNext-pNext
    done
    says 'did not turn synchronisation validation on'
}

@test "objects that pile up are found at their line, with their rate" {
    each_frame "$BUFFERS VkCommandBuffer more;\nif (frames->shown % 4 == 0) vkAllocateCommandBuffers(gpu, \&one, \&more);"
    judged 1 leaks -- --size 64x64
    says 'piles up VkCommandBuffer objects: one more every 4 frames'
    points_at 0 vkAllocateCommandBuffers
    advises 'Make it once'
    each_frame 'VkEvent event; for (int i = 0; i < 2; i++) vkCreateEvent(gpu, \&(VkEventCreateInfo){VK_STRUCTURE_TYPE_EVENT_CREATE_INFO}, 0, \&event);'
    judged 1 leaks --stage 8 -- --size 64x64
    says 'piles up VkEvent objects: 2 more with each frame'
}

@test "a ring that fills slowly is no pile, nor is a pool that is emptied" {
    each_frame "$BUFFERS static VkCommandBuffer ring[200]; VkCommandBuffer *at = \&ring[frames->shown % 200];\\
        vkFreeCommandBuffers(gpu, frames->pool, 1, at); vkAllocateCommandBuffers(gpu, \&one, at);\\
        VkCommandBuffer more; vkCreateCommandPool(gpu, \&(VkCommandPoolCreateInfo){VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO}, 0, \&one.commandPool);\\
        vkAllocateCommandBuffers(gpu, \&one, \&more); vkDestroyCommandPool(gpu, one.commandPool, 0);"
    judged 0 leaks -- --size 64x64
}

@test "a picture that is said to be turned must be, if that can be seen" {
    mutant 9 swapchain.c 's/limits->supportedTransforms & identity/0/'
    judged 1 rotated
    says 'lie on its side'
    points_at 1 .preTransform
    advises identity
    judged 0 rotated -- --spin
    says 'advice: .*The picture moves'
}

@test "an optional feature that is enabled unasked fails, even behind one that is asked about" {
    enabling '.pEnabledFeatures = \&(VkPhysicalDeviceFeatures){.logicOp = 1,\n.wideLines = 1}' "$HAS if (!has.logicOp) FATAL(\"no logicOp\");"
    judged 1 unusable-gpus
    says 'optional feature wideLines on a GPU that lacks it'
    points_at 0 vkCreateDevice
    advises vkGetPhysicalDeviceFeatures
    mutant 10 device.c 's/\.timelineSemaphore = VK_TRUE,/&\n.scalarBlockLayout = VK_TRUE,/'
    judged 1 unusable-gpus --stage 10
    points_at 1 .scalarBlockLayout
}

@test "so does an optional extension, of a device or of an instance" {
    enabling '.enabledExtensionCount = 2, .ppEnabledExtensionNames = (const char *[]){extensions[0], "VK_KHR_maintenance1"}'
    judged 1 unusable-gpus
    says 'optional extension VK_KHR_maintenance1'
    points_at 0 vkCreateDevice
    mutant 8 instance.c 's/^    \*count = used;/names = realloc(names, 99 * sizeof *names); names[used++] = "VK_EXT_swapchain_colorspace"; &/'
    judged 1 unusable-gpus
    says 'optional extension VK_EXT_swapchain_colorspace'
    points_at 0 vkCreateInstance
}

@test "it is right to enable what is offered, or to try and then do without" {
    enabling '.pEnabledFeatures = \&has' "$HAS"
    judged 0 unusable-gpus
    mutant 8 device.c 's/VK_CHECK(vkCreateDevice/VkDeviceCreateInfo more = info; more.pEnabledFeatures = \&(VkPhysicalDeviceFeatures){.wideLines = 1};\
        if (vkCreateDevice(device.gpu, \&more, NULL, \&device.handle) < 0) &/'
    judged 0 unusable-gpus --stage 8
    never_says advice
}

@test "images must be shared with the families that use them" {
    for stage in 4 8; do
        mutant $stage swapchain.c 's/\.pQueueFamilyIndices = families/.pQueueFamilyIndices = (uint32_t[]){0, 2}/'
        judged 1 split-queues --stage $stage
        says 'not shared with family 1|not between the two families'
        points_at 1 .pQueueFamilyIndices
    done
}

@test "never to ask which family presents is one cause, in the course and outside it" {
    mutant 8 device.c 's/VK_CHECK(vkGetPhysicalDeviceSurfaceSupportKHR.*/presents = draws;/'
    for stage in '' 8; do
        judged 1 unusable-gpus,no-usable-gpu,split-queues ${stage:+--stage $stage}
        says 'never asked which queue family can present' 'same cause as unusable-gpus: no-usable-gpu, split-queues'
        points_at 0 vkGetPhysicalDeviceQueueFamilyProperties
    done
}

@test "a swapchain that is rebuilt with its old extent is told from one that is not rebuilt" {
    mutant 8 swapchain.c 's/const VkExtent2D extent = \(.*\)/static VkExtent2D extent; if (!extent.width) extent = \1/'
    for case in resize resize-silent; do
        judged 1 $case
        says 'rebuilt its swapchain with the old extent, 320x300'
        points_at 1 .imageExtent
        advises anew
    done
    mutant 8 canvas.c '/glfwSetFramebufferSizeCallback/d'
    judged 1 resize-silent --stage 8
    never_says 'old extent'
}

# uncounted STAGE FILE CALL CASE: that call's count is 0, in place of what its first use gives.
uncounted() {
    mutant "$1" "$2" "s/$3(.*NULL)\()*[;)]\)/(count = 0)\1/"
    judged 1 "$4" --stage "$1"
    says "gave $3 a count of 0"
    points_at 0 "$3"
    advises 'NULL for the array'
}

@test "a count of 0 is named, whichever list it was given to" {
    uncounted 2 instance.c vkEnumerateInstanceLayerProperties messenger
    uncounted 3 device.c vkGetPhysicalDeviceQueueFamilyProperties plain
    uncounted 3 device.c vkEnumerateDeviceExtensionProperties plain
    uncounted 4 swapchain.c vkGetPhysicalDeviceSurfaceFormatsKHR plain
    never_says 16-bit
    uncounted 4 swapchain.c vkGetPhysicalDeviceSurfacePresentModesKHR present-mode
}

@test "so is a count that is left from an earlier list" {
    mutant 8 swapchain.c 's/VK_CHECK(vkGetSwapchainImagesKHR(.*NULL));/static uint32_t first; if (!first) { & first = *count; } *count = first;/'
    judged 1 count-change
    says 'gave vkGetSwapchainImagesKHR a count of 4'
    points_at 0 'swapchain->images));'
}

@test "a short list is not blamed for a failure that it has no part in" {
    mutant 8 swapchain.c 's/vkGetPhysicalDeviceSurfacePresentModesKHR(.*NULL))/(count = 0))/'
    judged 0 plain
    says 'advice: .*a count of 0'
    edit src/pipeline.c 's/lineWidth = 1.0f/lineWidth = 0.0f/'
    link_changed 08_resize swapchain.c pipeline.c
    judged 1 plain
    never_says 'count of|without wideLines'
}

@test "SPIR-V that is too new is named as that" {
    mutant 7 pipeline.c 's/^static const uint32_t/static uint32_t/; s/^    VkPipelineShaderStageCreateInfo stages\|^    const VkPipelineShaderStageCreateInfo stages/fragment_code[1] = 0x10300; &/'
    judged 1 plain --stage 7
    says 'SPIR-V 1\.3, but its instance has Vulkan 1\.0, which takes SPIR-V 1\.0' 'target-env=vulkan1\.0'
    never_says codeSize
}

@test "a feature that is used and not enabled also shows where the device was made" {
    for feature in dynamicRendering timelineSemaphore; do
        mutant 10 device.c "/\.$feature = VK_TRUE/d"
        judged 1 plain --stage 10
        points_at 1 vkCreateDevice "without $feature"
    done
    mutant 8 pipeline.c 's/POLYGON_MODE_FILL/POLYGON_MODE_LINE/'
    judged 1 plain
    points_at 1 vkCreateDevice 'without fillModeNonSolid'
    mutant 8 pipeline.c 's/lineWidth = 1.0f/lineWidth = 10.0f/'
    judged 1 plain
    says 'without wideLines'
}

# left_out STAGE FILE SED: what that takes away is not put down to a feature.
left_out() {
    mutant "$@"
    judged 1 plain
    says 'VUID-'
    never_says 'the device was made here|To use'
}

@test "a feature that would only excuse something left out is not blamed" {
    left_out 9 transform.c '/vkCmdPushConstants/d'
    left_out 8 render_pass.c '/\.srcStageMask/d'
    left_out 8 frames.c 's/\(wait_stage =\).*/\1 0;/'
    left_out 8 pipeline.c '/\.viewportCount/d'
}

# others: prints the rule or kind of each further cause of the first failure.
others() {
    run -0 jq -r '[first(.cases[] | select(.cause)).other_causes[]?.finding | .rule // .kind] | join(" ")' out.json
}

@test "one run of plain reports each independent error" {
    mutant 8 swapchain.c '/VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO/d'
    edit src/pipeline.c 's/lineWidth = 1.0f/lineWidth = 2.0f/'
    edit src/frames.c '/vkResetFences/d'
    link_changed 08_resize swapchain.c pipeline.c frames.c
    judged 1 plain --stage 8
    says 'VkImageViewCreateInfo-sType' 'pipeline\.c:[0-9]+' 'frames\.c:[0-9]+'
    others
    [[ $output =~ ^VUID-VkGraphicsPipeline[^\ ]*\ VUID-vkQueueSubmit-fence[^\ ]*$ ]]
}

@test "what follows from an error is not reported beside it" {
    for fault in 'main.c /vkCmdEndRenderPass/d' 'main.c /vkDeviceWaitIdle/d' 'frames.c /vkBeginCommandBuffer/d' \
        'render_pass.c s/\.format = format/.format = VK_FORMAT_R8G8B8A8_UNORM/' 'frames.c /\.signalSemaphoreCount/d'; do
        mutant 8 "${fault%% *}" "${fault#* }"
        judged 1 plain --stage 8
        others
        [ -z "$output" ]
    done
}

@test "outside the course, what users will meet first is explained first" {
    mutant 8 frames.c 's/VK_CHECK(\(vkQueueSubmit.*\));/if (\1 < 0) *(volatile int *)0 = 0;/'
    edit src/canvas.c '/glfwSetFramebufferSizeCallback/d'
    link_changed 08_resize frames.c canvas.c
    judged 1 device-lost,resize-silent
    says 'FAIL resize-silent .*FAIL device-lost'
    judged 1 device-lost,resize-silent --stage 8
    says 'FAIL device-lost .*FAIL resize-silent'
}
