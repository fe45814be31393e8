#!/usr/bin/env bats
# Slips that a program can run with lose points, in the lab that teaches them.

load ../support/helpers

# slip STAGE FILE SED_SCRIPT CAUSE
slip() {
    solution "$1" mine
    edit "mine/src/$2" "$3"
    marked 1 "$1" mine
    says "$4"
    jq -e '.score > 0 and .score >= 0.6 * ([.tests[].max_score] | add)' marks.json
}

@test "02: --no-validation is ignored" {
    slip 2 instance.c 's/options->validation && //' 'though --no-validation was given'
}

@test "03: a field of the Device is left unset, which only lab 06 would use" {
    slip 3 device.c '/&device.present_queue/d' 'did not fetch a queue'
}

@test "04: always FIFO" {
    slip 4 swapchain.c 's/chosen = wanted;/chosen = VK_PRESENT_MODE_FIFO_KHR;/' 'both wanted and offered'
}

@test "04: the arrays are not freed" {
    slip 4 swapchain.c '/free(swapchain->/d' 'never freed'
}

@test "04: the first BGRA format is taken, in whatever colour space" {
    slip 4 swapchain.c 's/rank_format(formats\[i\]) > rank_format(best)/formats[i].format == VK_FORMAT_B8G8R8A8_SRGB \&\& best.format != formats[i].format/' 'HDR colour space|ranks higher'
}

@test "04: the first format is never ranked" {
    slip 4 swapchain.c 's/rank_format(formats\[i\]) > rank_format(best)/rank_format(formats[i]) > (i == 1 ? 0 : rank_format(best))/' 'ranks higher'
}

@test "04: one side is clamped with the other's minimum" {
    slip 4 swapchain.c 's/minImageExtent.height/minImageExtent.width/' 'nearest allowed .* is 1000x600'
    rm -r mine
    slip 4 swapchain.c 's/minImageExtent.width/minImageExtent.height/' 'minImageExtent|nearest allowed'
}

@test "04: the Swapchain lacks its extent, or has the window's" {
    slip 4 swapchain.c 's/, .extent = extent}/}/' 'In TODO 04.1.* extent in its Swapchain is 0x0'
    rm -r mine
    slip 4 swapchain.c 's/.extent = extent}/.extent = {options->width, options->height}}/' 'of 256x192, but the extent in its Swapchain is 800x600'
}

@test "06: the semaphores that are made last go unchecked" {
    slip 6 frames.c 's/VK_CHECK(vkCreateSemaphore/(vkCreateSemaphore/' 'In TODO 06.*frames_create.*vkCreateSemaphore'
}

@test "06: a suboptimal frame is not counted" {
    slip 6 frames.c 's/if (result >= 0)/if (result == VK_SUCCESS)/' 'after the 9 frames'
}

@test "08: a good frame does not reset the count of failures" {
    slip 8 canvas.c 's/failures + 1 : 0/failures + 1 : canvas->failures/' 'good frames between them'
}

@test "05: no colorAttachmentCount" {
    slip 5 render_pass.c '/colorAttachmentCount/d' 'no subpass uses the attachment'
}

@test "05: no dstAccessMask" {
    slip 5 render_pass.c '/dstAccessMask/d' 'dstAccessMask lacks'
}

@test "05: the picture is not stored" {
    slip 5 render_pass.c 's/STORE_OP_STORE/STORE_OP_DONT_CARE/' 'does not store'
}

@test "06: the fence is reset before the acquire" {
    slip 6 frames.c '/vkResetFences/d; s/uint32_t image;/& VK_CHECK(vkResetFences(device->handle, 1, \&frames->finished[slot]));/' 'before an acquire that then failed'
}

@test "06: the acquire has a short time-out" {
    slip 6 frames.c 's/swapchain->handle, UINT64_MAX/swapchain->handle, 60/' 'gave no image|gives no image'
}

@test "08: a new pipeline at every rebuild" {
    slip 8 canvas.c 's/canvas->format != swapchain->format/true/' 'new pipeline at every resize'
}

@test "09: the sides are divided as integers" {
    slip 9 transform.c 's|(float)extent.\([a-z]*\) / shorter|(float)(extent.\1 / (uint32_t)shorter)|' 'In TODO 09.2'
}

@test "09: it is squeezed first, and turned afterwards" {
    slip 9 transform.c 's/glm_rotate_z(matrix, \(.*\), matrix);/mat4 turn = GLM_MAT4_IDENTITY_INIT; glm_rotate_z(turn, \1, turn); glm_mat4_mul(turn, matrix, matrix);/' 'In TODO 09.2'
}

@test "09: it turns by the frame" {
    slip 9 transform.c 's|(now - updated_at) / SECONDS|1 / 60.0 / SECONDS|' 'In TODO 09.3'
}

@test "09: Esc is forgotten" {
    slip 9 transform.c '/GLFW_KEY_ESCAPE/,+1d' 'In TODO 09.4'
}

@test "10: only the first missing feature is named" {
    slip 10 device.c 's/complete &= /complete = complete \&\& /' 'In TODO 10.1'
}

@test "10: each frame waits for the one before" {
    slip 10 frames.c 's/pValues = &frames->finished_at\[slot\]/pValues = \&frames->submits/' 'In TODO 10.5'
}

@test "10: the submit signals the value that its slot waited for" {
    slip 10 frames.c 's/\.value = .*/.value = frames->submits - 1,/' 'In TODO 10.6'
}

@test "10: the first barrier waits for nothing" {
    slip 10 rendering.c '0,/srcStageMask = .*/s//srcStageMask = VK_PIPELINE_STAGE_2_NONE,/' 'In TODO 10.2'
}
