#!/usr/bin/env bats
# What is a failure, what is advice, and what cannot be checked: mostly for programs outside the course.

load ../support/helpers

SURFACE_CASES=surface-lost,present-surface-lost,query-surface-lost,old-swapchain

@test "a clean exit that names a lost surface is right, except in the course" {
    mutant 8 canvas.c 's/canvas->last_result = result;/& if (result == VK_ERROR_SURFACE_LOST_KHR) VK_CHECK(result);/'
    judged 0 $SURFACE_CASES
    says '4 held'
    never_says advice
    judged 1 surface-lost --stage 8
}

@test "an error that is handled is not called ignored" {
    mutant 8 frames.c 's/VK_CHECK(\(vkCreateCommandPool.*\));/while (\1 != VK_SUCCESS) {}/'
    judged 0 out-of-memory
    never_says advice
    judged 0 out-of-memory --stage 8
}

@test "a failed query may be met with a guess, and validation's own failed queries do not count" {
    mutant 8 swapchain.c 's/if (VK_CHECK_SURFACE(\(vkGetPhysicalDeviceSurfaceFormatsKHR.*NULL)\)) < 0)/if (\1 < 0) return best->format = VK_FORMAT_B8G8R8A8_SRGB, best->colorSpace = 0, true; if (0)/'
    judged 0 out-of-memory
    mutant 4 swapchain.c 's/uint32_t count;/uint32_t count = 2;/; s/VK_CHECK(\(vkGetPhysicalDeviceSurfacePresentModesKHR.*\));/\1;/'
    judged 1 out-of-memory --stage 4
    says 'as if vkGetPhysicalDeviceSurfacePresentModesKHR had worked'
    mutant 4 swapchain.c 's/uint32_t count;/uint32_t count = 2;/; s/VK_CHECK(\(vkGetPhysicalDeviceSurfacePresentModesKHR.*NULL)\));/\1;/'
    judged 0 out-of-memory --stage 4
}

@test "in the course, any way of stopping with a message keeps its points" {
    for stop in 'puts("no view"); exit(3)' 'assert(!"a view")' 'fputs("sorry\\n", stderr); abort()'; do
        mutant 4 swapchain.c "1i#include <assert.h>\n#include <stdio.h>
            s/VK_CHECK(\(vkCreateImageView.*\));/if (\1 != VK_SUCCESS) { $stop; }/"
        judged 0 out-of-memory --stage 4
        says 'advice: .*without naming the cause'
    done
}

@test "an assertion that fails inside GLFW is the program's crash, as where GLFW was built without them" {
    printf '#include <assert.h>\nvoid take_window(void *window) { assert(window); }\n' | cc -shared -fPIC -x c - -o libglfw-strict.so
    MORE_LIBS=$PWD/libglfw-strict.so mutant 1 window.c 's/if (!window)/void take_window(void *); take_window(window); &/'
    judged 1 no-window --stage 1
    says 'crashed with signal 6'
}

@test "a fatal error without a word fails in the course, and is advice outside it" {
    mutant 8 swapchain.c 's/VK_CHECK(\(vkCreateImageView.*\));/if (\1 != VK_SUCCESS) exit(1);/'
    judged 1 out-of-memory --stage 8
    judged 0 out-of-memory
    jq -e '.cases[0] | .status == "passed" and (.advice | test("without saying why"))' out.json
}

@test "the course's taste is advice: drawing while iconified, and a CPU before a GPU" {
    mutant 8 canvas.c 's/if (canvas->iconified)/if (0)/'
    judged 0 iconified
    says 'advice: .*nobody could see' 'advice on 1'
    mutant 8 device.c 's/TYPE_CPU: return 1/TYPE_CPU: return 9/'
    judged 0 cpu-first
    says 'advice: .*took GPU 0'
}

@test "what is legal, but against the course, is looked for only with --stage" {
    mutant 8 canvas.c 's/canvas->format != swapchain->format/1/'
    judged 0 resize,pipeline-kept,subpass,present-mode
    says '1 held, 0 failed, 3 skipped' 'skip pipeline-kept: it needs --stage'
}

@test "a driver that breaks the specification gives only advice" {
    mutant 8 swapchain.c 's/best->format == VK_FORMAT_UNDEFINED/0/'
    judged 0 undefined-format
    says "advice: .*today's specification forbids"
    mutant 8 swapchain.c 's/best->format == VK_FORMAT_UNDEFINED/1/'
    judged 0 unorm-only
    says "advice: .*today's specification forbids"
}

@test "a format's twin is offered with it" {
    mutant 8 swapchain.c 's/if (best->format == VK_FORMAT_UNDEFINED)/if (best->format == VK_FORMAT_B8G8R8A8_SRGB) best->format = VK_FORMAT_B8G8R8A8_UNORM;\
        if (best->format == VK_FORMAT_R8G8B8A8_SRGB) best->format = VK_FORMAT_R8G8B8A8_UNORM; &/'
    judged 0 plain,many-formats,rgba-only,format-change
    never_says advice
}

@test "an HDR format that is taken by accident fails" {
    mutant 8 swapchain.c 's/offered.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR/0/'
    judged 1 many-formats
    says 'HDR colour space.*by accident'
}

@test "colours that change on a UNORM surface fail, or earn advice if that driver cannot exist" {
    mutant 8 pipeline.c 's/encode = !srgb_is_automatic(format)/encode = 0/'
    judged 0 unorm-only
    says 'advice: .*darker colours in B8G8R8A8_UNORM'

    # Now it passes over the _SRGB format of this driver too.
    edit src/swapchain.c 's/case VK_FORMAT_R8G8B8A8_SRGB: return 3;/return 3;/'
    link_changed 08_resize swapchain.c pipeline.c
    judged 1 rgba-only
    says 'darker colours in R8G8B8A8_UNORM'
}

@test "an attachment that is not stored, and a time-out taken for an image, fail" {
    mutant 8 render_pass.c 's/STORE_OP_STORE/STORE_OP_DONT_CARE/'
    judged 1 plain,tiled-gpu
    jq -e '[.cases[] | .finding.kind] == [null, "not-stored"]' out.json
    mutant 8 frames.c 's/uint32_t image;/uint32_t image = 0;/; s/swapchain->handle, UINT64_MAX/swapchain->handle, 100000000/'
    judged 1 plain,acquire-timeout
    jq -e '[.cases[] | .finding.kind] == [null, "result-ignored"]' out.json
}

@test "a present's result may be left for the next acquire to repeat, but not every image may be held" {
    mutant 8 swapchain.c 's/limits->minImageCount + 1/limits->minImageCount/'
    edit src/frames.c '/vkQueuePresentKHR/,/^}/s/return result;/return VK_SUCCESS;/'
    link_changed 08_resize swapchain.c frames.c
    judged 0 present-out-of-date,present-surface-lost --stage 8
    edit src/main.c 's/^    begin_pass(/if (frames->shown++ == 2) return VK_SUCCESS; &/'
    link_changed 08_resize swapchain.c frames.c main.c
    judged 1 plain
    says 'holds 1 of the 3 images'
}

@test "a fault that it has on any driver is not put down to its folder, or to an odd driver" {
    mutant 8 pipeline.c 's/lineWidth = 1.0f/lineWidth = 2.0f/'
    judged 1 other-folder,unorm-only
    never_says advice:
}

@test "a time-out that is tried again is right" {
    mutant 8 frames.c 's/swapchain->handle, UINT64_MAX/swapchain->handle, 1000000/; s/uint32_t image;/& again:;/; s/^    \*frame = (Frame)/if (result == VK_TIMEOUT) goto again; &/'
    judged 0 acquire-timeout --stage 8
    never_says advice
}

@test "a minimised window is 0x0 to GLFW too, and to wait on that alone hangs when it is closed" {
    local size='int w, h; glfwGetFramebufferSize(canvas->window, \&w, \&h);'
    mutant 8 canvas.c "s/if (canvas->iconified)/$size if (w == 0)/; s/if (result != VK_SUCCESS)/if (result == VK_NOT_READY) abort(); &/"
    judged 0 minimised,minimised-close,minimised-lag
    says '3 held'
    mutant 8 canvas.c "s/if (canvas->iconified)/for (;;) { $size if (w) break; glfwWaitEvents(); } if (0)/"
    judged 1 minimised,minimised-close --timeout 3
    says 'pass minimised ' 'FAIL minimised-close .*hangs'
}

@test "no validation message is forged, or given to a program that did not ask for validation" {
    mutant 8 instance.c 's/log_validation(severity, message);/FATAL("%s", message->pMessageIdName);/'
    judged 0 extent-race -- --no-validation
    mutant 8 device.c 's/log_info("Queue families/PFN_vkSetDebugUtilsObjectNameEXT name = (PFN_vkSetDebugUtilsObjectNameEXT)vkGetDeviceProcAddr(device.handle, "vkSetDebugUtilsObjectNameEXT");\
        if (name) name(device.handle, \&(VkDebugUtilsObjectNameInfoEXT){.objectType = VK_OBJECT_TYPE_DEVICE}); &/'
    judged 0 plain -- --no-validation
}

@test "--ignore passes over the rules that it names, says so, and hides nothing else" {
    local width=VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-00749
    mutant 8 pipeline.c 's/lineWidth = 1.0f/lineWidth = 2.0f/; s/vkDestroyPipelineLayout.*//'
    judged 1 plain --logs logs
    says "rule: $width"
    sed -n '/^--- what validation found/,$p' logs/plain.log | grep 'The Vulkan spec states'
    judged 1 plain,leaks --ignore VUID-unheard --ignore $width
    says 'pass plain' 'FAIL leaks' "Ignored $width, which came up" 'Ignored VUID-unheard, which never came up' \
        "repeat: .*--ignore $width"
    jq -e --arg width $width '.ignored == [{rule: "VUID-unheard", heard: false}, {rule: $width, heard: true}]' out.json

    run -0 triangle-check --only semaphore-reuse --ignore semaphore-reuse -- vkcube
    says 'Ignored semaphore-reuse, which came up'
    judged 2 plain --ignore 'a,b'
    says 'repeat the flag'
}

@test "a program that needs what lavapipe lacks could not be checked" {
    mutant 8 device.c 's/\.pQueueCreateInfos = queues,/& .pEnabledFeatures = \&(VkPhysicalDeviceFeatures){.textureCompressionASTC_LDR = 1},/'
    judged 2 plain,resize
    says 'could not check: the program needs a feature that lavapipe lacks'
    jq -e '.could_not_check and all(.cases[]; .status == "skipped")' out.json

    mutant 8 device.c 's/return usable;/return report_need(has_extension(device->gpu, "VK_NV_ray_tracing"), "rays");/'
    judged 2 plain
    says 'may need a file or a feature'
}

@test "a hang that only validation brings on is not the program's" {
    mutant 8 frames.c '1i#include <unistd.h>
        s/frames->shown++;/& while (strstr(getenv("VK_INSTANCE_LAYERS"), "validation")) pause();/'
    judged 2 plain --timeout 3
    says 'under the validation layer, and not without it'
}

@test "a present's semaphore may go once its frame has finished, but not one that a submit uses" {
    mutant 8 main.c 's/VK_CHECK(vkDeviceWaitIdle(device.handle));/vkWaitForFences(device.handle, 2, frames.finished, 1, -1); for (uint32_t i = 0; i < canvas.swapchain.image_count; i++) { vkDestroySemaphore(device.handle, canvas.swapchain.drawn[i], NULL); canvas.swapchain.drawn[i] = 0; } &/'
    judged 0 plain
    mutant 8 frames.c 's/const VkPresentInfoKHR present/vkDestroySemaphore(device->handle, swapchain->drawn[frame->image], NULL); &/'
    judged 1 plain
    says 'rule: VUID-vkDestroySemaphore-semaphore'
}

@test "a program that is killed from outside gets no verdict" {
    mutant 8 frames.c '1i#include <signal.h>
        s/frames->shown++;/if (frames->shown++ == 2) raise(SIGKILL);/'
    judged 2 plain --stage 8
    says 'short of memory'
}

@test "an empty window that answers is no hang: with a message it is a refusal, and without one a failure" {
    local idle='while (!glfwWindowShouldClose(window)) glfwWaitEvents(); exit(0);'
    mutant 8 swapchain.c "s/create_views(device->handle, swapchain);/& if (swapchain->image_count > 8) { log_warning(\"too many\"); $idle }/"
    judged 0 many-images --timeout 3
    says 'advice: .*does not run on this driver.*too many'
    run -1 triangle-check --only many-images --timeout 3 -- sh -c 'exec ./mutant >/dev/null 2>&1'
    says 'answers its window, but presented nothing'
}

@test "a program with a window that never draws with Vulkan could not be checked" {
    run -2 triangle-check --timeout 3 -- 01_window
    says 'answers its window, but presented nothing'
}
