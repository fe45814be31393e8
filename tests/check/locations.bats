#!/usr/bin/env bats
# Each kind of failure points to its line in the program, or says that it cannot.

load ../support/helpers

no_place() {
    jq -e 'first(.cases[].cause // empty) | .locations == []' out.json
    says "at: $1"
}

@test "a broken rule points to the call, with its function, its caller and the member at fault" {
    mutant 4 swapchain.c 's/\.viewType = .*/.viewType = 99,/'
    judged 1 plain --stage 4
    says 'at: src/swapchain.c:[0-9]+ in create_views, from src/swapchain.c:[0-9]+ in swapchain_create'
    points_at 0 'vkCreateImageView('
    points_at 1 '.viewType = 99' 'viewType is set here'
    jq -e '.cases[0].cause | .kind == "validation-error" and .call == "vkCreateImageView"' out.json
}

@test "a member that is left out is not looked for in another struct" {
    mutant 6 frames.c '/VK_STRUCTURE_TYPE_FENCE_CREATE_INFO/d'
    judged 1 plain --stage 6
    points_at 0 'vkCreateFence('
    jq -e '.cases[0].cause.locations | length == 1' out.json
}

@test "where two calls conflict it points to both" {
    mutant 7 pipeline.c 's/^    VK_CHECK(vkCreateGraphicsPipelines/    vkDestroyPipelineLayout(device, pipeline.layout, NULL);\n&/'
    judged 1 plain --stage 7
    points_at 0 vkCreateGraphicsPipelines
    points_at 2 'vkDestroyPipelineLayout(device, pipeline.layout' 'was destroyed here'

    mutant 8 frames.c '/vkResetFences/d'
    judged 1 plain
    points_at 0 vkQueueSubmit
    points_at 1 vkCreateFence 'made here'

    cat >race <<'CODE'
    VkBuffer buffer;
    VkDeviceMemory memory;
    vkCreateBuffer(device->handle, &(VkBufferCreateInfo){VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 64, .usage = 3}, NULL, &buffer);
    vkAllocateMemory(device->handle, &(VkMemoryAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, 4096}, NULL, &memory);
    vkBindBufferMemory(device->handle, buffer, memory, 0);
    vkCmdCopyBuffer(frame->commands, buffer, buffer, 1, &(VkBufferCopy){0, 32, 8}); // first
    vkCmdCopyBuffer(frame->commands, buffer, buffer, 1, &(VkBufferCopy){8, 32, 8}); // second
CODE
    mutant 6 frames.c '/vkBeginCommandBuffer/r race'
    judged 1 plain
    says SYNC-HAZARD
    points_at 0 second
    points_at 1 first conflicts
}

@test "a crash points to its line: before Vulkan, in the loader, through NULL and off the stack" {
    mutant 1 window.c 's/(void)scancode;/*(volatile int *)0 = 1;/'
    judged 1 escape --stage 1
    says 'followed a NULL pointer'
    points_at 0 '*(volatile int *)0'

    mutant 2 instance.c 's/\.pApplicationInfo = &application/.pApplicationInfo = (void *)8/'
    judged 1 plain
    says 'crashed inside vkCreateInstance' 'not zeroed'
    never_says 'never called Vulkan'
    points_at 0 'vkCreateInstance('

    mutant 2 instance.c 's/"vkCreateDebugUtilsMessengerEXT"/"vkCreateDebugUtilsMessenger"/'
    judged 1 plain --stage 2
    [ "$(uname -m)" != x86_64 ] || points_at 0 'vkCreateDebugUtilsMessengerEXT(instance'

    mutant 3 device.c 's/^    switch (type) {/    if (rank_gpu(type)) return 1;\n&/'
    judged 1 plain --stage 3
    says 'calls itself until the stack runs out'
    points_at 0 'if (rank_gpu('
}

@test "a crash after the device has gone, or on a huge local, says so" {
    mutant 4 main.c 's/^    vkDestroyDevice.*/&\n&/'
    judged 1 plain --stage 4
    says 'crashed inside vkDestroyDevice.*The device had been destroyed already'
    mutant 3 device.c 's/^    switch (type) {/    volatile char huge[30 << 20];\n    huge[0] = 1;\n&/'
    judged 1 plain --stage 3
    says 'ran out of stack' 'in rank_gpu'
}

@test "a member is not pointed to in code that is switched off or unused" {
    for old in '#if 0\n& {.colorWriteMask = 15};\n#endif' 'static const VkPipelineColorBlendAttachmentState spare = {.colorWriteMask = 15};'; do
        mutant 7 pipeline.c "/^ *.colorWriteMask/,+1d; s/^static const VkPipelineColorBlendAttachmentState write_all =/$old\n&/"
        judged 1 triangle --stage 7
        says 'colorWriteMask was 0x0'
        never_says 'is set here'
    done
}

@test "a leak points to where the object was made, and an ignored error to the call that returned it" {
    mutant 6 frames.c '/vkDestroyFence/d'
    judged 1 leaks
    points_at 0 vkCreateFence 'made here'
    mutant 6 frames.c 's/VK_CHECK(\(vkCreateCommandPool.*\));/\1;/'
    judged 1 out-of-memory --stage 6
    points_at 0 vkCreateCommandPool 'returned VK_ERROR_OUT_OF_HOST_MEMORY'
}

# With an hour to spare, only a proof can end these.
@test "a wait that nothing can end is reported at once, with what led to it" {
    mutant 8 frames.c '/vkResetFences/d; s/^    uint32_t image;/    vkResetFences(device->handle, 1, \&frames->finished[slot]);\n&/'
    run -1 timeout 60 triangle-check --timeout 3600 --only acquire-out-of-date --json out.json -- ./mutant
    points_at 0 vkWaitForFences
    points_at 1 vkResetFences 'last reset'
    points_at 2 vkAcquireNextImageKHR VK_ERROR_OUT_OF_DATE_KHR

    mutant 10 frames.c 's/\.pValues = .*/.pValues = \&(uint64_t){77},/'
    run -1 timeout 60 triangle-check --timeout 3600 --only plain --json out.json -- ./mutant
    says 'waits for the value 77'
    points_at 0 vkWaitSemaphores
}

@test "a wait that another thread will end is no hang" {
    mutant 10 frames.c '1a#include <threads.h>\nstatic VkDevice late_device;\nstatic VkSemaphoreSignalInfo late;\nstatic int signal_late(void *no) { thrd_sleep(&(struct timespec){0, 200000000}, NULL); return vkSignalSemaphore(late_device, &late); }
        s/^    return frames;/    thrd_t helper;\n    late_device = device->handle;\n    late = (VkSemaphoreSignalInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, frames.timeline, ++frames.submits};\n    thrd_create(\&helper, signal_late, NULL);\n    vkWaitSemaphores(late_device, \&(VkSemaphoreWaitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, NULL, 0, 1, \&frames.timeline, \&frames.submits}, UINT64_MAX);\n    thrd_join(helper, NULL);\n&/'
    judged 0 plain
    judged 0 plain --stage 10
}

@test "any other hang points to where it is stuck, and a program that is not stuck gets no line" {
    mutant 8 main.c 's/glfwWaitEventsTimeout(0.1)/glfwWaitEvents()/'
    judged 1 minimised-lag --stage 8 --timeout 3
    says 'only an event ends'
    points_at 0 'glfwWaitEvents(); // the driver'

    mutant 4 swapchain.c 's/alpha <<= 1;/;/'
    judged 1 no-opaque --stage 4 --timeout 3
    jq -e '.cases[0].cause.locations[0].function == "choose_alpha"' out.json

    mutant 3 device.c '0,/i < count; i++/s//i < count; i + 1/; s/^            break;.*/;/'
    judged 1 plain,device --stage 3 --timeout 2
    points_at 0 vkGetPhysicalDeviceSurfaceSupportKHR 'over and over'
    says 'for the same cause as plain: device'

    mutant 1 window.c 's/GLFW_KEY_ESCAPE/GLFW_KEY_Q/'
    judged 1 escape --stage 1 --timeout 2
    no_place 'the checker cannot tell'
}

@test "a blank or wrong picture is explained by the state that the driver received" {
    while IFS='|' read -r file script words place; do
        mutant 7 "$file" "$script"
        judged 1 triangle --stage 7
        says "$words"
        points_at "${place%% *}" "${place#* }"
    done <<'TABLE'
pipeline.c|s/scissor = {.extent = extent}/scissor = {0}/|blank picture. The scissor was 0x0 at \(0, 0\), in an image of 320x300|0 vkCmdSetScissor
pipeline.c|s/scissor = {.extent = extent}/scissor = {.extent = {170, 300}}/|The scissor was 170x300|0 vkCmdSetScissor
pipeline.c|s/(float)extent\.[a-z]*/1.0f/|The viewport was 1x1|0 vkCmdSetViewport
pipeline.c|s/FRONT_FACE_CLOCKWISE/FRONT_FACE_COUNTER_CLOCKWISE/|is culled.*BACK and frontFace COUNTER_CLOCKWISE|1 .frontFace
pipeline.c|s/CULL_MODE_BACK_BIT/CULL_MODE_FRONT_BIT/|is culled.*cullMode was FRONT|1 .cullMode
pipeline.c|s/VK_COLOR_COMPONENT_[RGB]_BIT/0/g|colorWriteMask was 0x8, which writes no colour|1 .colorWriteMask
pipeline.c|s/VK_COLOR_COMPONENT_B_BIT/0/|only some of red|1 .colorWriteMask
pipeline.c|s/TOPOLOGY_TRIANGLE_LIST/TOPOLOGY_LINE_LIST/|points or lines|1 .topology
pipeline.c|s/commands, 3, 1/commands, 1, 3/|vertexCount of 1, an instanceCount of 3|0 vkCmdDraw
pipeline.c|/vkCmdDraw/d|No vkCmdDraw was recorded|0 vkCmdBeginRenderPass
pipeline.c|s/stageCount = .*/stageCount = 1,/|no fragment shader|1 .stageCount
main.c|s/renderArea.extent = .*/renderArea.extent = {9, 9},/|render area was 9x9|1 .renderArea
TABLE
    mutant 7 render_pass.c 's/STORE_OP_STORE/STORE_OP_DONT_CARE/'
    judged 1 tiled-gpu
    points_at 0 vkCreateRenderPass
    points_at 1 .storeOp
}

@test "a blank picture that no state explains is led to the shader, in marking too" {
    solution 7 work
    edit work/shaders/triangle.vert 's/gl_Position = .*/gl_Position = vec4(0, 0, 0, 1);/'
    marked 1 7 work
    says 'They coincide' 'shaders/triangle.vert:12 in main'
}

@test "an OpenGL window is named as such, and GLFW's warning is not cut off" {
    mutant 3 window.c '/GLFW_CLIENT_API/d; s/^    glfwSetErrorCallback.*/&\n    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);/'
    judged 1 plain --stage 3
    says GLFW_NO_API 'warning: GLFW: The GLFW library is not initialized'
    points_at 0 glfwCreateWindow
}

@test "without debug information there is a verdict, and a word on how to get lines" {
    mutant 8 frames.c '/vkResetFences/d'
    strip mutant
    judged 1 plain
    says vkQueueSubmit-fence
    no_place 'no line, since the program has no debug information. Build it with -g'
}

@test "the line is right after clang or inlining, and its text is left out once the file has changed" {
    course export STAGE=4 DIR="$PWD/work" >/dev/null
    edit work/src/swapchain.c '/IMAGE_VIEW_CREATE_INFO/d'
    cd work
    for compiler in gcc clang; do
        make -s -j2 CC=$compiler CFLAGS='-g -O2'
        run -1 triangle-check --stage 4 --only plain --json out.json -- ./triangle
        says 'in create_views, from src/swapchain.c:[0-9]+ in swapchain_create'
        points_at 0 'vkCreateImageView('
    done
    touch -d '1 minute' src/swapchain.c
    run -1 triangle-check --stage 4 --only plain -- ./triangle
    says 'at: src/swapchain.c'
    never_says 'VK_CHECK'
}

@test "files as people save them give the same line and text" {
    solution 4 clean
    edit clean/src/swapchain.c '/IMAGE_VIEW_CREATE_INFO/d'
    marked 1 4 clean
    grep -A 1 '^at:' <<<"$output" >expected
    for ending in '\r\n' '\r'; do
        rm -rf "Zoë's work" && cp -R clean "Zoë's work"
        { printf '\357\273\277' && awk -v ORS="$ending" '{ sub(/^    /, "\t"); print }' clean/src/swapchain.c; } >"Zoë's work/src/é chain.c"
        rm "Zoë's work/src/swapchain.c"
        marked 1 4 "Zoë's work"
        grep -A 1 '^at:' <<<"$output" | sed 's/é chain/swapchain/g' | diff expected -
    done
}

@test "a line's text stays text" {
    mutant 4 swapchain.c '/IMAGE_VIEW_CREATE_INFO/d; s/vkCreateImageView.*/& \/\/ "\\q\x1b[2J\xff/'
    judged 1 plain --stage 4
    never_says $'\033'
    iconv -f UTF-8 -t UTF-8 out.json | jq -r '.cases[0].cause.locations[0].text' | grep -F '"\q'
}

@test "each cause is explained once, the first one first, and its other cases are on one line" {
    mutant 4 swapchain.c 's/return alpha/return 1/; s/^    free(swapchain->views);/    vkDestroyImage(device, swapchain->images[0], NULL);\n&/'
    judged 1 leaks,no-opaque,rotated,plain,fifo-only --stage 4
    [ "$(grep -E '^FAIL' <<<"$output" | tr '\n' '|')" = 'FAIL  plain|FAIL  no-opaque|FAIL  for the same cause as plain: leaks, fifo-only, rotated|' ]
    [ "$(jq -r '[.cases[].cause.first_case] | join(" ")' out.json)" = 'plain plain plain no-opaque plain' ]
}

@test "--first changes the order of the stream, and no result" {
    mutant 3 main.c 's/const Device device =/*(volatile int *)0 = 0; &/'
    judged 1 plain,no-driver,surface --stage 3 --jobs 1
    mv out.json usual.json
    judged 1 plain,no-driver,surface --stage 3 --jobs 1 --first no-driver --stream stream
    [ "$(jq -r .name stream | tr '\n' ' ')" = 'no-driver plain surface ' ]
    cmp usual.json out.json
}
