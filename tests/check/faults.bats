#!/usr/bin/env bats
# Each of the checker's cases is seen to fail, for the right reason, on the reference with one fault
# planted. The cases that are missing here have a bug hunt, which hunts.bats grades. A challenge's
# cases are not in --list, and challenges.bats sees each fail on the answers in fixtures/challenges/.

load ../support/helpers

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
        grep -q "^@test \"$name:" "$BATS_TEST_DIRNAME"/*.bats || grep -q "^cases: $name " "$ROOT"/labs/hunts/*.lab ||
            { echo "nothing shows that $name can fail" && false; }
    done
}

@test "plain: a fence that is never reset" {
    planted 8 frames.c '/vkResetFences/d' 'vkQueueSubmit-fence'
}

@test "window: none is opened" {
    planted 1 main.c 's/GLFWwindow \*window = window_create/exit(0); &/' 'open a window'
}

@test "window: its sides are swapped" {
    planted 1 window.c 's/Window(width, height/Window(height, width/' 'window of 210x330, though --size 330x210'
}

@test "window: its size is fixed, which is right only in a program that takes no --size" {
    planted 1 window.c 's/Window(width, height/Window(800, 600/' 'window of 800x600, though'
    mutant 1 main.c 's/options_parse(argc, argv)/options_parse(1, argv)/'
    judged 0 window --stage 1
    mutant 1 main.c 's/^    const Options options/    if (argc > 3) return 2;\n&/'
    judged 0 window --stage 1
    mutant 1 window.c 's/Window(width, height\(.*\)/Window(1, 1\1 glfwSetWindowSize(window, width, height);/'
    judged 0 window --stage 1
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
    planted 2 instance.c 's/memcpy(names, required.*/used = 0;/' 'without the extensions'
}

@test "messenger: deaf to errors" {
    planted 2 instance.c 's/VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT/0/' 'did not create a debug messenger'
}

@test "no-driver: a crash" {
    planted 2 instance.c 's/if (!required)/& *(volatile int *)0 = 0; else if (0)/' 'crashed'
}

@test "no-validation: the layer is taken for granted" {
    planted 2 instance.c 's/ && can_validate()//' 'LAYER_NOT_PRESENT'
}

@test "portability: no flag" {
    planted 2 instance.c '/\.flags = portability/d' 'vkCreateInstance failed with VK_ERROR_INCOMPATIBLE_DRIVER'
    never_says VK_DRIVER_FILES # the checker set it, and not the user
}

@test "portability: no subset" {
    planted 3 device.c 's/has_extension(device.gpu, PORTABILITY_SUBSET)/0/' 'portability_subset'
}

@test "leaks: framebuffers" {
    planted 8 render_pass.c 's/vkDestroyFramebuffer(.*/;/' 'VkFramebuffer'
}

@test "out-of-memory: a result that is not checked" {
    planted 4 swapchain.c 's/VK_CHECK(vkCreateImageView/(vkCreateImageView/' 'as if vkCreateImageView had worked'
}

@test "surface: none is made" {
    planted 3 main.c 's/VK_CHECK(glfwCreateWindowSurface.*/exit(0);/' 'create a surface'
}

@test "device: no swapchain extension" {
    planted 3 device.c 's/has_extension(device.gpu, PORTABILITY_SUBSET) ? 2 : 1/0/' 'without VK_KHR_swapchain'
}

@test "gpu-ranking: at most eight are looked at" {
    planted 3 device.c 's/int best_rank = 0;/& count = count < 8 ? count : 8;/' 'GPU 8 was the one'
}

@test "unusable-gpus: the swapchain extension is assumed" {
    planted 3 device.c '/report_need(has_extension/d' 'EXTENSION_NOT_PRESENT'
}

@test "no-usable-gpu: presenting is assumed" {
    planted 3 device.c 's/if (presents)/if (true)/' 'cannot present'
}

@test "late-family: family 0 is assumed" {
    planted 3 device.c 's/_family = i;/_family = 0;/' 'without a graphics queue'
}

@test "old-gpu: Vulkan 1.3 is assumed" {
    planted 10 device.c '/usable &= has_features/d' 'vkCreateSemaphore|crashed'
}

@test "swapchain: none is made" {
    planted 4 main.c 's/swapchain = swapchain_create.*/swapchain = {0};/' 'did not create a swapchain'
}

@test "image-views: the first image has none" {
    planted 4 swapchain.c 's/i = 0; i < \*count/i = 1; i < *count/' 'a view of each'
}

@test "rgba-only: BGRA is assumed" {
    planted 4 swapchain.c 's/best.format == VK_FORMAT_UNDEFINED/1/' 'does not offer'
}

@test "many-formats: the colour space is not looked at" {
    planted 4 swapchain.c 's/offered.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR/0/' 'HDR colour space'
}

@test "undefined-format: it is taken as it stands" {
    planted 4 swapchain.c 's/best.format == VK_FORMAT_UNDEFINED/0/' 'UNDEFINED'
}

@test "fifo-only: no fall-back" {
    planted 4 swapchain.c 's/chosen = VK_PRESENT_MODE_FIFO_KHR/chosen = wanted/' 'present mode mailbox' --present-mode mailbox
}

@test "extra-images: the count that was asked for is assumed" {
    planted 4 swapchain.c 's/i = 0; i < \*count/i = 0; i < 4/' 'only 4 of the 8'
}

@test "many-images: at most eight" {
    planted 4 swapchain.c 's/wanted = limits->minImageCount + 1/wanted = clamp(limits->minImageCount + 1, 1, 8)/' 'minImageCount'
}

@test "free-extent: the largest size is taken" {
    planted 4 swapchain.c 's/clamp((uint32_t)width/clamp(limits->currentExtent.width/' 'made a swapchain of'
}

@test "extent-range: no clamp" {
    planted 4 swapchain.c 's/value > high ? high : value/value/' '256'
}

@test "extent-range: the width is held to the greatest height" {
    planted 4 swapchain.c 's/maxImageExtent.width/maxImageExtent.height/' '192x192, where the nearest allowed .* 256x192'
}

@test "hidpi: the window's size is taken" {
    planted 4 swapchain.c 's/return limits->currentExtent/return (VkExtent2D){800, 600}/' '1600'
}

@test "hidpi: the size is left open, and is taken in screen coordinates" {
    planted 4 swapchain.c 's/glfwGetFramebufferSize/glfwGetWindowSize/' 'where the size was left to it'
}

@test "no-opaque: OPAQUE is assumed" {
    planted 4 swapchain.c 's/return alpha/return VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR/' 'compositeAlpha'
}

@test "rotated: IDENTITY is assumed" {
    planted 4 swapchain.c 's/limits->supportedTransforms &/1 \&/' 'preTransform'
}

@test "attachment-only: more usage than is needed" {
    planted 4 swapchain.c 's/imageUsage = /&VK_IMAGE_USAGE_TRANSFER_DST_BIT | /' 'imageUsage'
}

@test "render-pass: it does not clear" {
    planted 5 render_pass.c 's/LOAD_OP_CLEAR/LOAD_OP_DONT_CARE/' 'does not clear'
}

@test "framebuffers: all are for one image" {
    planted 5 render_pass.c 's/views\[i\]/views[0]/' 'a framebuffer'
}

@test "acquire-race: no dependency, before any frame" {
    planted 5 render_pass.c 's/dependencyCount = 1/dependencyCount = 0/' 'external dependency'
}

@test "acquire-race: no dependency" {
    planted 8 render_pass.c 's/dependencyCount = 1/dependencyCount = 0/' 'first layout change'
}

@test "acquire-race: a barrier that waits for nothing" {
    planted 10 rendering.c '0,/srcStageMask = .*/s//srcStageMask = VK_PIPELINE_STAGE_2_NONE,/' 'first layout change'
}

@test "acquire-race: the submit does not wait for the image" {
    planted 6 frames.c '0,/waitSemaphoreCount = 1/s//waitSemaphoreCount = 0/' 'without waiting for the semaphore'
}

@test "acquire-race: the wait comes after the drawing" {
    planted 6 frames.c 's/COLOR_ATTACHMENT_OUTPUT_BIT/BOTTOM_OF_PIPE_BIT/' 'holds no drawing back'
}

@test "in-flight: always the first frame" {
    planted 6 frames.c 's/frames->shown % FRAMES_IN_FLIGHT/0/' 'waited for each frame'
}

@test "submit: nothing is drawn" {
    planted 6 main.c 's/draw_until_closed(window, &device.*//' 'submit a command buffer'
}

@test "cleared: a corner only" {
    planted 6 main.c 's/renderArea.extent = canvas->swapchain.extent/renderArea.extent = {200, 200}/' 'had not cleared'
}

@test "semaphore-reuse: with a timeline semaphore" {
    planted 10 frames.c 's/drawn\[frame->image\]/drawn[frame->slot]/' 'signalled semaphore . again'
}

@test "image-order: rotation is assumed" {
    planted 6 main.c 's/canvas, frame.image/canvas, frames->shown % canvas->swapchain.image_count/' 'must be in layout'
}

@test "device-lost: it is not named" {
    planted 6 frames.c 's/VK_CHECK(\(vkQueueSubmit.*\));/if (\1) exit(0);/' 'exited with status 0'
}

@test "tiling: it crashes" {
    planted 6 main.c 's/log_info("The window changed.*/*(volatile int *)0 = 0;/' 'crashed'
}

@test "pipeline: none is made" {
    planted 7 pipeline.c '/vkCreateGraphicsPipelines/d; /vkCmdBindPipeline/d; /vkCmdDraw/d' 'did not create a graphics pipeline'
}

@test "triangle: the viewport is square" {
    planted 7 pipeline.c 's/(float)extent.height/(float)extent.width/' 'stretches clip space over'
}

@test "triangle: it is culled" {
    planted 7 pipeline.c 's/FACE_CLOCKWISE/FACE_COUNTER_CLOCKWISE/' 'blank picture'
}

@test "triangle: no green" {
    planted 7 pipeline.c 's/VK_COLOR_COMPONENT_G_BIT/0/' 'lacks a red, a green or a blue'
}

@test "resize: a fixed viewport" {
    planted 8 pipeline.c 's/(float)extent.width/800/' 'centre'
}

@test "resize-suboptimal: only an error counts" {
    planted 8 canvas.c '0,/canvas->stale = true/s///; s/result != VK_SUCCESS && !incurable/result < 0/' 'still presenting'
}

@test "present-out-of-date: it is fatal" {
    planted 8 frames.c 's/VK_CHECK_SURFACE(\(vkQueuePresentKHR.*\));/0; VK_CHECK(\1);/' 'exited with status 1'
}

@test "suboptimal-for-ever: a rebuild for each" {
    planted 8 canvas.c 's/ && !incurable//' 'frame after frame'
}

@test "count-change: the semaphores are made for the first count" {
    planted 8 swapchain.c '/^static void create_semaphores/,/^}/s/i < swapchain->image_count/& \&\& i < 4/' 'Invalid VkSemaphore'
}

@test "extent-race: the extent is asked for a second time" {
    planted 8 swapchain.c 's/create_views(device->handle, swapchain);/& vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, \&limits); swapchain->extent = limits.currentExtent;/' 'vkCreateFramebuffer'
}

@test "iconified: it draws on" {
    planted 8 canvas.c 's/if (canvas->iconified)/if (0)/' 'nobody could see'
}

@test "minimised-lag: no time-out" {
    planted 8 main.c 's/glfwWaitEventsTimeout(0.1)/glfwWaitEvents()/' 'hangs'
}

@test "minimised-lag: a swapchain of no area" {
    planted 8 swapchain.c 's/extent.width == 0 || extent.height == 0/0/' 'swapchain of 0x0'
}

@test "surface-lost: no new surface" {
    planted 8 canvas.c 's/replace_surface(canvas, device)//' 'exited with status 1 .*SURFACE_LOST'
}

@test "present-surface-lost: it is fatal" {
    planted 8 frames.c 's/if (result >= 0)/if (result == VK_ERROR_SURFACE_LOST_KHR) VK_CHECK(result); &/' 'SURFACE_LOST'
}

@test "query-surface-lost: it is fatal" {
    planted 8 swapchain.c 's/return VK_ERROR_SURFACE_LOST_KHR/VK_CHECK(VK_ERROR_SURFACE_LOST_KHR)/' 'SURFACE_LOST'
}

@test "old-swapchain: it is kept after a failure" {
    planted 8 canvas.c 's/swapchain_destroy(device->handle, &old);/if (result >= 0) &/' 'surface before its swapchain'
}

@test "no-formats: the first is taken unseen" {
    planted 4 swapchain.c 's/if (count == 0)/if (0)/' 'does not offer'
}

@test "swapchain-refused: it is fatal" {
    planted 8 swapchain.c 's/VK_CHECK_RETRY/VK_CHECK_SURFACE/' 'exited with status 1 .*INITIALIZATION_FAILED'
}

@test "swapchain-refused: the retired swapchain is passed again" {
    planted 8 swapchain.c 's/VkSwapchainKHR handle;/& vkCreateSwapchainKHR(device->handle, \&info, NULL, \&handle); if (!old) vkDestroySwapchainKHR(device->handle, handle, NULL);/' 'retired'
}

@test "surface-always-lost: it tries for ever" {
    planted 8 canvas.c 's/canvas->failures == MAX_FAILURES/0/' 'still trying after 50'
}

@test "other-folder: a file is looked for where it was started" {
    touch beside
    mutant 1 main.c '1s/.*/#include <stdio.h>/; s/const Options options =/if (!fopen("beside", "r")) FATAL("no file"); &/'
    run -0 triangle-check --stage 1 --only other-folder -- ./mutant
    says 'advice: The program starts only from its own folder.*no file'
}

@test "present-mode: always FIFO" {
    planted 4 swapchain.c 's/modes\[i\] == wanted/0/' 'fifo, though fifo-relaxed was both wanted and offered'
}

@test "subpass: it has no attachment" {
    planted 5 render_pass.c '/colorAttachmentCount/d' 'no subpass uses the attachment'
}

@test "subpass: the dependency has no destination access" {
    planted 5 render_pass.c '/dstAccessMask/d' 'dstAccessMask lacks'
}

@test "tiled-gpu: not stored, before any frame" {
    planted 5 render_pass.c 's/STORE_OP_STORE/STORE_OP_DONT_CARE/' 'does not store'
}

@test "tiled-gpu: not stored, with dynamic rendering" {
    planted 10 rendering.c 's/STORE_OP_STORE/STORE_OP_DONT_CARE/' 'had not stored'
}

@test "acquire-timeout: VK_TIMEOUT is taken for an image" {
    planted 6 frames.c 's/uint32_t image;/uint32_t image = 0;/; s/swapchain->handle, UINT64_MAX/swapchain->handle, 1000000/' 'VK_TIMEOUT, which is not an error but gives no image'
}

@test "acquire-timeout: VK_NOT_READY is taken for an image" {
    planted 8 frames.c 's/uint32_t image;/uint32_t image = 1 << 30;/; s/swapchain->handle, UINT64_MAX/swapchain->handle, 0/' 'crashed .* gave no image'
}

@test "pipeline-kept: a new one at each resize" {
    planted 8 canvas.c 's/canvas->format != swapchain->format/1/' 'new pipeline at every resize'
}

@test "escape: any key will do" {
    planted 1 window.c 's/key == GLFW_KEY_ESCAPE &&//' 'a key other than Esc'
}

@test "escape: so will any key with a higher number" {
    planted 1 window.c 's/key == GLFW_KEY_ESCAPE/key >= GLFW_KEY_ESCAPE/' 'a key other than Esc'
}

@test "no-display: nothing listens to GLFW" {
    planted 1 window.c '/glfwSetErrorCallback/d' 'no error callback'
}

@test "no-display: glfwInit is not checked" {
    planted 1 window.c 's/if (!glfwInit())/if (glfwInit() < 0)/' 'as if glfwInit had worked'
}

@test "no-window: NULL is taken for a window" {
    planted 1 window.c 's/if (!window)/if (0)/' 'inside glfwSetKeyCallback'
}

@test "instance: no API version" {
    planted 2 instance.c '/\.apiVersion/d' 'apiVersion'
}

@test "messenger: no synchronisation validation" {
    planted 2 instance.c 's/FeatureCount = 1/FeatureCount = 0/' 'synchronisation validation'
}

@test "messenger: none is in the chain" {
    planted 2 instance.c '/pNext = &messenger_info/d' 'nothing hears vkCreateInstance'
}

@test "no-surfaces: GLFW's NULL is passed over" {
    planted 2 instance.c 's/if (!required)/if (0)/' 'had returned NULL'
}

@test "validation-off: the flag is ignored" {
    planted 2 instance.c 's/options->validation && //' 'though --no-validation was given'
}

@test "validation-off: a missing layer gets no warning" {
    planted 2 instance.c 's/if (!found)/if (0)/' 'gave no warning'
}

@test "portability: what the subset depends on is left out" {
    planted 2 instance.c 's/loader_offers(VK_KHR_GET_[A-Z_2]*)/0/' 'properties2'
}

@test "every-result: the call that fills a list" {
    planted 4 swapchain.c 's/VK_CHECK(\(vk.*&count, modes\)/(\1/' 'as if vkGetPhysicalDeviceSurfacePresentModesKHR had worked'
}

@test "every-result: a wait" {
    planted 6 frames.c 's/VK_CHECK(vkWaitForFences/(vkWaitForFences/' 'as if vkWaitForFences had worked'
}

@test "gpu-kinds: a CPU is never taken" {
    planted 3 device.c 's/TYPE_CPU: return 1/TYPE_CPU: return 0/' 'no suitable GPU'
}

@test "gpu-kinds: a GPU that cannot draw is taken" {
    planted 3 device.c 's/device->graphics_family != NO_FAMILY/true/' 'queue of family 4294967295'
}

@test "one-family: the last for each job is taken" {
    planted 3 device.c 's/if (draws && presents)/if (0)/' 'did not take family 2 for both'
}

@test "split-queues: one queue is not fetched" {
    planted 3 device.c '/&device.present_queue/d' 'did not fetch a queue'
}

@test "rgba-only: the first format is taken" {
    planted 4 swapchain.c 's/rank_format(formats\[i\]) > rank_format(best)/0/' 'an _SRGB format was offered'
}

@test "many-images: only the minimum" {
    planted 4 swapchain.c 's/minImageCount + 1/minImageCount/' 'one more than the minimum is 18'
}

@test "preferences: the current transform is always taken" {
    planted 4 swapchain.c 's/limits->supportedTransforms & identity/0/' 'passed over the identity'
}

@test "render-pass: it expects an old picture" {
    planted 5 render_pass.c 's/LAYOUT_UNDEFINED/LAYOUT_PRESENT_SRC_KHR/' 'initialLayout is not UNDEFINED'
}

@test "cleared: to white" {
    planted 6 main.c 's/0\.0[0-9]*f/1.0f/g' 'not dark'
}

@test "in-flight: the wait for the fence may run out" {
    planted 6 frames.c 's/VK_TRUE, UINT64_MAX/VK_TRUE, 1000000/' 'vkBeginCommandBuffer'
}

@test "failed-frame: the fence is reset before the acquire" {
    planted 6 frames.c '/vkResetFences/d; s/uint32_t image;/& vkResetFences(device->handle, 1, \&frames->finished[slot]);/' 'before an acquire that then failed'
}

@test "failed-frame: the present's result is lost" {
    planted 6 frames.c '/vkQueuePresentKHR/,/^}/s/return result;/return VK_SUCCESS;/' 'acquired again'
}

@test "swapchain-refused: failures add up during a drag" {
    planted 8 canvas.c '/canvas->failures = 0/d' 'exited with status 1 .*INITIALIZATION_FAILED'
}

@test "minimised-lag: it sleeps for a second" {
    planted 8 main.c 's/glfwWaitEventsTimeout(0.1)/glfwWaitEventsTimeout(1)/' 'sleeps for 1000 ms'
}

@test "surface-unusable: nothing is asked of the new one" {
    planted 8 canvas.c 's/result == VK_SUCCESS && !presents/0/' 'cannot present to'
}

@test "on-demand: it polls all the same" {
    planted 8 main.c 's/options->on_demand &&/0 \&\&/' 'though --on-demand was given'
}

@test "on-demand: it always waits" {
    planted 8 main.c 's/options->on_demand &&//' 'though --on-demand was not given'
}

@test "suboptimal-for-ever: no rebuild at all" {
    planted 8 canvas.c 's/ && canvas->last_result == VK_SUBOPTIMAL_KHR//' 'never tried a new swapchain'
}

@test "format-change: the old pipeline is not destroyed" {
    planted 8 canvas.c '/pipeline_destroy/d' 'VkPipeline'
}

@test "every-result: only a later call stops it" {
    planted 7 pipeline.c 's/VK_CHECK(vkCreateShaderModule/(vkCreateShaderModule/; s/VkShaderModule module/& = 0/' 'as if vkCreateShaderModule had worked'
}

@test "no-area: a swapchain is made all the same" {
    planted 4 swapchain.c 's/extent.width == 0 || extent.height == 0/0/' 'swapchain of 0x0'
}

@test "shape: the projection is for a square" {
    planted 9 transform.c 's/glm_ortho(-x, x, -y, y/glm_ortho(-1, 1, -1, 1/' 'window of 560x320: it is stretched 1.7'
}

@test "shape: the height always spans -1 to 1" {
    planted 9 transform.c 's/shorter = .*/shorter = (float)extent.height;/' 'whole triangle inside a window of 200x480'
}

@test "shape: the sides are divided as integers" {
    planted 9 transform.c 's/y = (float)extent.height \/ shorter/y = extent.height \/ (uint32_t)shorter/' 'window of 200x480: it is stretched 1.2'
    planted 9 transform.c 's/x = (float)extent.width \/ shorter/x = extent.width \/ (uint32_t)shorter/' 'window of 560x320: it is stretched 1.7'
}

@test "shape: the first extent is kept" {
    planted 9 transform.c 's/const float shorter/static VkExtent2D first; if (!first.width) first = extent; extent = first; &/' 'stretched'
}

@test "shape: half the size" {
    planted 9 transform.c 's/shorter = /&0.5f * /' 'at (4[89]|5[0-2])% of its size'
}

@test "shape: upside down" {
    planted 9 transform.c 's/glm_ortho(-x, x, -y, y/glm_ortho(x, -x, y, -y/' 'turned by -?180 degrees'
}

@test "shape: off the middle" {
    planted 9 transform.c 's/glm_ortho(-x, x,/glm_ortho(0.2f - x, 0.2f + x,/' 'in the middle'
}

@test "turning: by the frame" {
    planted 9 transform.c 's/(now - updated_at)/(1 \/ 60.0)/' 'by the frame'
}

@test "turning: by clock()" {
    planted 9 transform.c 's/#include <math.h>/#include <time.h>/; s/glfwGetTime()/(double)clock() \/ CLOCKS_PER_SEC/' 'counts the CPU.s work'
}

@test "turning: by time()" {
    planted 9 transform.c 's/#include <math.h>/#include <time.h>/; s/glfwGetTime()/(double)time(NULL)/' 'only whole seconds'
}

@test "turning: in degrees" {
    planted 9 transform.c 's/turns \* 2 \* GLM_PI/turns * 360/' 'One clockwise turn in six seconds'
}

@test "turning: anticlockwise" {
    planted 9 transform.c 's/turns \* 2/-turns * 2/' '15 degrees anticlockwise'
}

@test "turning: it jumps back before the turn is over" {
    planted 9 transform.c 's/SECONDS_PER_TURN, 1.0)/SECONDS_PER_TURN, 0.9)/' 'at 30 frames a second'
}

@test "turning: the projection applies first" {
    planted 9 transform.c 's/glm_rotate_z(matrix, \(.*\), matrix);/mat4 turn; glm_rotate_make(turn, \1, GLM_ZUP); glm_mat4_mul(turn, matrix, matrix);/' 'shape as it turned'
}

@test "space-key: it turns from the start" {
    planted 9 transform.c 's/turning = start_turning/turning = true/' 'though --spin was not given'
}

@test "space-key: any key will do" {
    planted 9 transform.c 's/key == GLFW_KEY_SPACE && //' 'a key other than Space'
}

@test "space-key: a repeat counts" {
    planted 9 transform.c 's/action == GLFW_PRESS/action != GLFW_RELEASE/' 'only held'
}

@test "space-key: a release counts" {
    planted 9 transform.c 's/action == GLFW_PRESS/action != GLFW_REPEAT/' 'was released'
}

@test "space-key: it never stops" {
    planted 9 transform.c 's/turning = !turning/turning = true/' 'did not stop'
}

@test "space-key: the time at rest counts" {
    planted 9 transform.c 's/^    updated_at = now/if (turning) &/' 'jump when Space started it'
}

@test "turning-on-demand: it sleeps while it turns" {
    planted 9 main.c 's/ && !transform_is_turning()//' 'while the triangle turns'
}

@test "turning-on-demand: it never sleeps" {
    planted 9 main.c 's/options->on_demand &&/0 \&\&/' 'while the triangle was at rest'
}

@test "turning-on-demand: the sleep counts" {
    planted 9 transform.c '/the time up to this key press/d' 'jump when Space woke it'
}

# Stage 09's program, judged as stage 10.
unchanged() {
    run -1 triangle-check --stage 10 --only "${BATS_TEST_DESCRIPTION%%:*}" -- 09_transform
    says "$1"
}

@test "dynamic-rendering: the render pass is kept" {
    unchanged 'still calls vkCreateRenderPass'
}

@test "barriers: the old submit is kept" {
    unchanged 'still calls vkQueueSubmit\.'
}

@test "barriers: the first holds no stage back" {
    planted 10 rendering.c '/dstAccessMask/d; 0,/dstStageMask/{/dstStageMask/d}' 'destination stage and access|HAZARD'
}

@test "barriers: the first has no destination access" {
    planted 10 rendering.c '/dstAccessMask/d' 'destination stage and access|HAZARD'
}

@test "barriers: the last does not wait for the drawing" {
    planted 10 rendering.c '/before_presenting = /,/}/{/\.src/d}' 'without waiting for what a pass had drawn|HAZARD'
}

@test "barriers: the last has no source access" {
    planted 10 rendering.c '/srcAccessMask/d' 'without waiting for what a pass had drawn|HAZARD'
}

@test "barriers: the last throws the picture away" {
    planted 10 rendering.c 's/oldLayout = VK_IMAGE_LAYOUT_COLOR.*/oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,/' 'throw the picture away'
}

@test "barriers: the rendering names another layout" {
    planted 10 rendering.c 's/imageLayout = .*/imageLayout = VK_IMAGE_LAYOUT_GENERAL,/' 'another layout|to be in layout'
}

@test "barriers: the present's semaphore is signalled early" {
    planted 10 frames.c '/semaphore = swapchain->drawn/,/}/s/ALL_COMMANDS_BIT/VERTEX_SHADER_BIT/' 'present.s semaphore at a stage before'
}

@test "barriers: the timeline is signalled early" {
    planted 10 frames.c '/semaphore = frames->timeline/,/}/s/ALL_COMMANDS_BIT/NONE/' 'its timeline at a stage before'
}

@test "barriers: nothing comes after the last layout change" {
    mutant 10 frames.c '/semaphore = swapchain->drawn/,/}/s/ALL_COMMANDS_BIT/COLOR_ATTACHMENT_OUTPUT_BIT/'
    judged 0 barriers --stage 10
    edit src/rendering.c '/before_presenting = /,/}/{/dstStageMask/d}'
    link_changed 10_dynamic_rendering frames.c rendering.c
    judged 1 barriers --stage 10
    says 'holds no stage back'
}

@test "timeline: the fences are kept" {
    unchanged 'does not signal a timeline'
}

@test "timeline: a fence does the work" {
    planted 10 frames.c '2s/^/static VkFence f[2];/; s/VK_CHECK(vkWaitSemaphores.*/if (f[slot]) { vkWaitForFences(device, 1, \&f[slot], 1, UINT64_MAX); vkResetFences(device, 1, \&f[slot]); } else vkCreateFence(device, \&(VkFenceCreateInfo){VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, NULL, \&f[slot]);/; s/&submit, VK_NULL_HANDLE/\&submit, f[frame->slot]/' 'still calls vkCreateFence'
}

@test "timeline: a wait for idle does the work" {
    planted 10 frames.c 's/^    wait_for_slot(.*/& vkQueueWaitIdle(device->graphics_queue);/' 'vkQueueWaitIdle frame after frame'
}

@test "timeline: it waits for the latest frame" {
    planted 10 frames.c 's/&frames->finished_at\[slot\]/\&frames->submits/' 'only one is ever in flight'
}

@test "timeline: it waits for 0" {
    planted 10 frames.c 's/\.pValues = .*/.pValues = \&(uint64_t){0},/' 'vkBeginCommandBuffer|vkAcquireNextImageKHR'
}

@test "timeline: the wait may run out" {
    planted 10 frames.c 's/&info, UINT64_MAX/\&info, 1000000/' 'vkBeginCommandBuffer|vkAcquireNextImageKHR'
}

@test "frame-results: the wait for the timeline" {
    planted 10 frames.c 's/VK_CHECK(vkWaitSemaphores/(vkWaitSemaphores/' 'as if vkWaitSemaphores had worked'
}

@test "timeline-refused: its making is not checked" {
    planted 10 frames.c '/&timeline/s/VK_CHECK//' 'vkCreateSemaphore'
}

@test "frame-news: the present's result is lost" {
    planted 10 frames.c '/vkQueuePresentKHR/,/^}/s/return result;/return VK_SUCCESS;/' 'a present had called out of date'
}

@test "frame-news: the acquire's result is lost" {
    planted 10 main.c 's/return ended == .*/return ended;/' 'after a suboptimal acquire'
}

@test "no-vulkan-13: Vulkan 1.2 is taken to be enough" {
    planted 10 device.c 's/return complete;/return v12.timelineSemaphore;/' 'a GPU that has only Vulkan 1.2|vkCreateDevice'
}

@test "no-vulkan-13: only the first that is missing is named" {
    planted 10 device.c 's/complete &= /complete = complete \&\& /' 'did not say that it lacks synchronization2'
}

@test "no-vulkan-13: the timeline is not asked about" {
    planted 10 device.c '/report_need(v12/d' 'Vulkan 1.0, but did not say that it lacks timelineSemaphore'
}

@test "older-gpu: the first that lacks a feature ends the search" {
    planted 10 device.c 's/return complete;/if (!complete) exit(1); &/' 'exited with status 1'
}

@test "live-reload: the old pipeline goes while a frame uses it" {
    planted 12 canvas.c '/frames in flight are still/d' 'vkDestroyPipeline-pipeline'
}

@test "editor-saves: only a newer time stamp counts" {
    planted 12 live_shaders.c '1a #include <stdio.h>\n#include <sys/stat.h>
        s/^    const bool first_time = .*/&\n    char path[999]; struct stat now = {0}; static long last;\
            sprintf(path, "%s" FRAGMENT_FILE, live->folder); stat(path, \&now);\
            if (now.st_mtime < last) return; last = now.st_mtime;/' 'did not show the new shaders after a save with an older'
}

@test "shader-include: the compiler has no way to read the file" {
    planted 12 live_shaders.c 's/shaderc_compile_options_set_include_callbacks(/(void)(/' 'includes was made'
}

@test "shader-error: the second shader is not loaded once the first has failed" {
    planted 12 live_shaders.c 's/^        load_shader(live, FRAGMENT_FILE/!vertex ? NULL : &/' 'two shaders with a mistake in each'
}

@test "shader-error: messages are printed only when there is an error" {
    planted 12 live_shaders.c 's/^    file_watch_print(/if (shaderc_result_get_num_errors(result)) &/' 'the warning'
}

@test "shader-error: the message comes without its line's text" {
    planted 12 live_shaders.c 's/file_watch_print(&live->files,/puts(/' "that line's text"
}

@test "broken-at-start: a first try that fails is fatal" {
    planted 12 live_shaders.c 's/log_info("The picture stays/if (first_time) FATAL("The picture stays/' 'exited'
}

@test "no-glsl: a missing file is fatal" {
    planted 12 live_shaders.c 's/log_warning("%s %s."/FATAL("%s %s."/' 'exited'
}

@test "shader-layout: push constants of any size are taken" {
    planted 12 live_shaders.c 's/size > push_size/false/' 'made a pipeline from a vertex shader with 132 bytes'
}

@test "shader-inputs: integers are taken" {
    planted 12 live_shaders.c 's/float vec2 vec3/float ivec2 vec3/' 'made a pipeline from .* as integers'
}

@test "shader-stages: they are matched by name" {
    planted 12 live_shaders.c 's/strcmp(in.type, out.type)/strcmp(in.name, out.name)/' 'did not show the new shaders'
}

@test "shader-needs: every capability is taken" {
    planted 12 live_shaders.c 's/fits_device(fragment,[^;]*/true/' 'made a pipeline from a shader that uses a double'
}

@test "reload-on-demand: it sleeps through a save" {
    planted 12 main.c 's/ && !file_watch_changed(&live->files)//' 'draw again after a shader was saved'
}

@test "pipeline-refused: the null pipeline is taken" {
    planted 12 canvas.c 's/if (!fresh.handle)/if (false)/' 'vkCmdBindPipeline|pipeline'
}

@test "reload-leaks: a refused pipeline's layout is kept" {
    planted 12 canvas.c '/pipeline_destroy(device, &fresh)/d' 'VkPipelineLayout'
}

@test "object-names: the name is empty" {
    planted 12 instance.c 's/.pObjectName = name/.pObjectName = ""/' 'did not give its pipeline a name'
}
