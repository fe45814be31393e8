#!/usr/bin/env bats
# Each of the checker's cases is seen to fail, for the right reason, on the reference with one fault
# planted. The cases that are missing here have a bug hunt, which hunts.bats grades.

load helpers

# planted STAGE FILE SED_SCRIPT MESSAGE [ARGS...]: the test's name starts with the case.
planted() {
    local name=${BATS_TEST_DESCRIPTION%%:*} limit=10
    [[ $4 != hangs* ]] || limit=3
    mutant "$1" "$2" "$3"
    run -1 triangle-check --stage "$1" --only "$name" --timeout $limit --json verdict.json -- ./mutant "${@:5}"
    run -0 jq -r ".cases[] | select(.name == \"$name\" and .status == \"failed\") | .message" verdict.json
    says "$4"
}

@test "every case has a planted fault or a hunt" {
    for name in $(triangle-check --list | awk 'NR > 1 { print $1 }'); do
        grep -q "^@test \"$name:" "$BATS_TEST_FILENAME" || grep -q "^cases: $name " "$ROOT"/labs/hunts/*.lab ||
            { echo "nothing shows that $name can fail" && false; }
    done
}

@test "plain: a fence that is never reset" {
    planted 8 frame.c '/vkResetFences/d' 'vkQueueSubmit-fence'
}

@test "window: none is opened" {
    planted 1 main.c 's/GLFWwindow \*window = window_create/exit(0); &/' 'open a window'
}

@test "event-loop: there is none" {
    planted 1 main.c 's/while (!glfwWindowShouldClose(window))/if (0)/' 'exited with status 0'
}

@test "escape: another key" {
    planted 1 window.c 's/GLFW_KEY_ESCAPE/GLFW_KEY_Q/' 'hangs'
}

@test "no-display: success is claimed" {
    planted 1 window.c 's/if (!glfwInit())/& exit(0); else if (0)/' 'exited with status 0 instead'
}

@test "interrupt: Ctrl-C is ignored" {
    planted 1 main.c '1s/.*/#include <signal.h>/; s/const Options options =/signal(SIGINT, SIG_IGN); &/' 'hangs'
}

@test "instance: GLFW's extensions are left out" {
    planted 2 instance.c 's/memcpy(names, required.*/*count = 0;/' 'without the extensions'
}

@test "messenger: deaf to errors" {
    planted 2 validation.c 's/VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT/0/' 'did not create a debug messenger'
}

@test "no-driver: a crash" {
    planted 2 instance.c 's/if (!required)/& abort(); else if (0)/' 'crashed'
}

@test "no-validation: the layer is taken for granted" {
    planted 2 validation.c 's/wanted && loader_has_layer(VALIDATION_LAYER)/wanted/' 'LAYER_NOT_PRESENT'
}

@test "portability: no flag" {
    planted 2 instance.c 's/flags = portability/flags = 0/' 'INCOMPATIBLE_DRIVER'
}

@test "portability: no subset" {
    planted 3 device.c 's/gpu->is_portability_subset/0/' 'portability_subset'
}

@test "leaks: framebuffers" {
    planted 8 framebuffers.c 's/vkDestroyFramebuffer(.*/;/' 'VkFramebuffer'
}

@test "out-of-memory: a result that is not checked" {
    planted 4 swapchain.c 's/VK_CHECK(vkCreateImageView/(vkCreateImageView/' 'as if vkCreateImageView had worked'
}

@test "surface: none is made" {
    planted 3 surface.c 's/VK_CHECK(glfwCreateWindowSurface.*/exit(0);/' 'create a surface'
}

@test "device: no swapchain extension" {
    planted 3 device.c 's/gpu->is_portability_subset ? 2 : 1/0/' 'without VK_KHR_swapchain'
}

@test "gpu-ranking: at most eight are looked at" {
    planted 3 gpu.c 's/choose_gpu(gpus, count)/choose_gpu(gpus, count < 8 ? count : 8)/' 'GPU 8 was the one'
}

@test "unusable-gpus: the swapchain extension is assumed" {
    planted 3 gpu_needs.c '/has_swapchain/d' 'EXTENSION_NOT_PRESENT'
}

@test "no-usable-gpu: presenting is assumed" {
    planted 3 surface.c 's/return supported/return true/' 'cannot present'
}

@test "late-family: family 0 is assumed" {
    planted 3 gpu.c 's/choose_queue_families(support, count)/{0, 0}/' 'without a graphics queue'
}

@test "old-gpu: Vulkan 1.3 is assumed" {
    planted 10 gpu_needs.c '/usable &= has_features/d' 'vkCreateSemaphore|crashed'
}

@test "swapchain: none is made" {
    planted 4 main.c 's/swapchain = swapchain_create.*/swapchain = {0};/' 'did not create a swapchain'
}

@test "image-views: the first image has none" {
    planted 4 swapchain.c 's/i = 0; i < \*count/i = 1; i < *count/' 'a view of each'
}

@test "rgba-only: BGRA is assumed" {
    planted 4 swapchain_choice.c 's/count == 1 && formats.0..format == VK_FORMAT_UNDEFINED/1/' 'does not offer'
}

@test "many-formats: the colour space is not looked at" {
    planted 4 swapchain_choice.c 's/offered.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR/0/' 'passed over the 8-bit|imageColorSpace'
}

@test "undefined-format: it is taken as it stands" {
    planted 4 swapchain_choice.c 's/count == 1 &&/0 \&\&/' 'UNDEFINED'
}

@test "fifo-only: no fall-back" {
    planted 4 swapchain_choice.c 's/return VK_PRESENT_MODE_FIFO_KHR/return wanted/' 'present mode mailbox' --present-mode mailbox
}

@test "extra-images: the count that was asked for is assumed" {
    planted 4 swapchain.c 's/i = 0; i < \*count/i = 0; i < 4/' 'only 4 of the 8'
}

@test "many-images: at most eight" {
    planted 4 swapchain_choice.c 's/wanted = capabilities->minImageCount + 1/wanted = clamp(capabilities->minImageCount + 1, 1, 8)/' 'minImageCount'
}

@test "free-extent: the largest size is taken" {
    planted 4 swapchain_choice.c 's/clamp(window_pixels.width/clamp(capabilities->currentExtent.width/' 'made a swapchain of'
}

@test "extent-range: no clamp" {
    planted 4 swapchain_choice.c 's/return value > high ? high : value/return value/' '256'
}

@test "hidpi: the window's size is taken" {
    planted 4 swapchain_choice.c 's/return capabilities->currentExtent/return (VkExtent2D){800, 600}/' '1600'
}

@test "no-opaque: OPAQUE is assumed" {
    planted 4 swapchain_choice.c 's/return alpha/return VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR/' 'compositeAlpha'
}

@test "rotated: IDENTITY is assumed" {
    planted 4 swapchain_choice.c 's/capabilities->supportedTransforms &/1 \&/' 'preTransform'
}

@test "attachment-only: more usage than is needed" {
    planted 4 swapchain.c 's/imageUsage = /&VK_IMAGE_USAGE_TRANSFER_DST_BIT | /' 'imageUsage'
}

@test "render-pass: it does not clear" {
    planted 5 render_pass.c 's/LOAD_OP_CLEAR/LOAD_OP_DONT_CARE/' 'does not clear'
}

@test "framebuffers: all are for one image" {
    planted 5 framebuffers.c 's/views\[i\]/views[0]/' 'a framebuffer'
}

@test "acquire-race: no dependency, before any frame" {
    planted 5 render_pass.c 's/dependencyCount = 1/dependencyCount = 0/' 'external dependency'
}

@test "acquire-race: no dependency" {
    planted 8 render_pass.c 's/dependencyCount = 1/dependencyCount = 0/' 'first layout change'
}

@test "acquire-race: a barrier that waits for nothing" {
    planted 10 record.c '0,/srcStageMask = .*/s//srcStageMask = VK_PIPELINE_STAGE_2_NONE,/' 'first layout change'
}

@test "acquire-race: the submit does not wait for the image" {
    planted 6 frame.c 's/waitSemaphoreCount = 1/waitSemaphoreCount = 0/' 'without waiting for the semaphore'
}

@test "acquire-race: the wait comes after the drawing" {
    planted 6 frame.c 's/COLOR_ATTACHMENT_OUTPUT_BIT/BOTTOM_OF_PIPE_BIT/' 'holds no drawing back'
}

@test "in-flight: always the first frame" {
    planted 6 renderer.c 's/renderer->frames_drawn % FRAMES_IN_FLIGHT/0/' 'waited for each frame'
}

@test "submit: nothing is drawn" {
    planted 6 main.c 's/draw_until_closed(window, &renderer, &options);//' 'submit a command buffer'
}

@test "cleared: a corner only" {
    planted 6 record.c 's/renderArea.extent = swapchain->extent/renderArea.extent = {200, 200}/' 'had not cleared'
}

@test "semaphore-reuse: with a timeline semaphore" {
    planted 10 renderer.c 's/drawn.handles\[image\]/drawn.handles[renderer->frames_drawn % 2]/' 'signalled semaphore . again'
}

@test "image-order: rotation is assumed" {
    planted 6 renderer.c 's/framebuffers.handles\[image\]/framebuffers.handles[renderer->frames_drawn % renderer->framebuffers.count]/' 'must be in layout'
}

@test "device-lost: it is not named" {
    planted 6 frame.c 's/VK_CHECK(\(vkQueueSubmit.*\));/if (\1) exit(0);/' 'exited with status 0'
}

@test "tiling: it crashes" {
    planted 6 main.c 's/log_info("The window changed.*/abort();/' 'crashed'
}

@test "pipeline: none is made" {
    planted 7 pipeline.c '/vkCreateGraphicsPipelines/d; /vkCmdBindPipeline/d; /vkCmdDraw/d' 'did not create a graphics pipeline'
}

@test "triangle: it is culled" {
    planted 7 fixed_function.c 's/FACE_CLOCKWISE/FACE_COUNTER_CLOCKWISE/' 'blank picture'
}

@test "triangle: no green" {
    planted 7 fixed_function.c 's/VK_COLOR_COMPONENT_G_BIT/0/' 'lacks a red, a green or a blue'
}

@test "resize: a fixed viewport" {
    planted 8 pipeline.c 's/(float)extent.width/800/' 'centre'
}

@test "resize-suboptimal: only an error is news" {
    planted 8 resize.c 's/return resize_is_asked_for(resize) ||/return resize->news < 0; (void)(/; s/built_for.height;/built_for.height);/' 'still presenting'
}

@test "present-out-of-date: it is fatal" {
    planted 8 present.c 's/return VK_CHECK_SURFACE(\(.*\));/VK_CHECK(\1); return 0;/' 'exited with status 1'
}

@test "suboptimal-for-ever: a rebuild for each" {
    planted 8 resize.c 's/!resize->accept_suboptimal/true/' 'frame after frame'
}

@test "count-change: the semaphores are made for the first count" {
    planted 8 present.c 's/i < semaphores.count/i < 4/' 'Invalid VkSemaphore'
}

@test "extent-race: it is fatal" {
    planted 8 validation.c 's/log_validation(severity, message);/FATAL("%s", message->pMessageIdName);/' 'exited with status 1'
}

@test "iconified: it draws on" {
    planted 8 main.c 's/if (window.iconified)/if (0)/' 'nobody could see'
}

@test "minimised-lag: no time-out" {
    planted 8 main.c 's/glfwWaitEventsTimeout(0.1)/glfwWaitEvents()/' 'hangs'
}

@test "minimised-lag: a swapchain of no area" {
    planted 8 swapchain.c 's/info.imageExtent.width == 0 || info.imageExtent.height == 0/0/' 'swapchain of 0x0'
}

@test "surface-lost: no new surface" {
    planted 8 main.c 's/renderer_replace_surface(renderer, surface)//' 'hangs'
}

@test "present-surface-lost: it is fatal" {
    planted 8 present.c 's/return VK_CHECK_SURFACE(\(.*\));/VkResult r = \1; if (r != VK_ERROR_OUT_OF_DATE_KHR) VK_CHECK(r); return r;/' 'SURFACE_LOST'
}

@test "query-surface-lost: it is fatal" {
    planted 8 swapchain.c 's/if (!offer.lost)/if (offer.lost) VK_CHECK(result); else/' 'SURFACE_LOST'
}

@test "old-swapchain: it is kept after a failure" {
    planted 8 swapchain.c 's/    swapchain_destroy(device->handle, &old);/if (result >= 0) &/' 'surface before its swapchain'
}
