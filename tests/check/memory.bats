#!/usr/bin/env bats
# Stage 11: each fault of memory or of vertex input is named with its line, and each legal way to write
# the stage passes. A test that plants a fault starts with the name of its case.

load ../support/helpers

MEMORY_CASES=vertex-buffer,vertex-layout,discrete-memory,memory-type-bits,non-coherent,padded-sizes,one-memory-type,buffer-race

# variant PATCH [FILE SED_SCRIPT]: builds ./mutant from the stage, with a patch from fixtures/ or "-", and that edit.
variant() {
    [ -d "$BATS_FILE_TMPDIR/stage" ] || lib copy_sources 11_vertex_buffer "$BATS_FILE_TMPDIR/stage"
    rm -rf src
    cp -R "$BATS_FILE_TMPDIR/stage/src" .
    [ "$1" = - ] || patch -s -p1 <"$ROOT/tests/fixtures/$1.patch"
    (($# == 1)) || edit "src/$2" "$3"
    link_changed 11_vertex_buffer main.c pipeline.c vertex_buffer.c
}

# found MESSAGE: the test's case fails on ./mutant.
found() {
    judged 1 "${BATS_TEST_DESCRIPTION%%:*}" --stage 11 --proven
    says "$1"
}

# planted SED_SCRIPT MESSAGE: in vertex_buffer.c.
planted() {
    variant - vertex_buffer.c "$1"
    found "$2"
}

passes() {
    judged 0 "$1" --stage 11 --proven
    says ' 0 skipped'
    never_says advice
}

has_no_place() {
    [ "$(jq '[.cases[].cause.locations // [] | length] | add' out.json)" = 0 ]
}

@test "vertex-buffer: the shader has its own corners, with attributes or without" {
    cp "$BUILT/bin/10_dynamic_rendering" mutant
    found 'pipeline that has no vertex attributes'
    variant - pipeline.c 's/vertex_buffer.vert.inc/transform.vert.inc/'
    found 'does not take its corners from the vertex buffer'
}

@test "vertex-layout: a wrong stride or input rate" {
    planted 's/\.stride = sizeof(Vertex)/.stride = 8/' 'stride of binding 0 is 8, where its bytes fit a stride of 20'
    points_at 0 '.stride = 8'
    points_at 1 vkCreateGraphicsPipelines
    planted 's/\.stride = sizeof(Vertex)/.stride = sizeof corners/' 'past the end of its buffer.* stride of 20'
    points_at 0 '.stride = sizeof corners'
    planted 's/RATE_VERTEX/RATE_INSTANCE/' 'steps by instance'
    points_at 0 .inputRate
}

@test "vertex-layout: a wrong offset, one that is left out, and two that are swapped" {
    planted 's/offsetof(Vertex, color)/2 * 2/' 'offset of location 1 is 4, where its bytes fit an offset of 8'
    points_at 0 '.offset = 2 * 2'
    planted 's/, \.offset = offsetof(Vertex, color)//' 'offset of location 1 is 0'
    points_at 0 'attributes[] ='
    planted 's/offsetof(Vertex, color)/0/; s/offsetof(Vertex, position)/8/' 'has the offset that fits the other'
}

@test "vertex-layout: a wrong format, even where the picture is right" {
    planted '/location = 1/s/R32G32B32_/R32G32_/' 'format of location 1 does not fit its bytes, which are three floats'
    points_at 0 '.location = 1'
    planted '/location = 0/s/R32G32_/R16G16_/' 'format of location 0 .* two floats'
    planted '/location = 0/s/R32G32_/R32G32B32_/' 'though the picture is right here'
    points_at 0 '.location = 0'
    passes triangle
}

@test "vertex-layout: where the layout is right or the checker cannot tell, it is not blamed" {
    planted 's/{0.0f, 1.0f, 0.0f}/{1.0f, 0.0f, 0.0f}/' 'Location 1 gets \(1, 0, 0\) \(1, 0, 0\) \(0, 0, 1\). .* cannot tell'
    has_no_place
    planted 's/memcpy(mapped, data, size)/memcpy(mapped, data, sizeof data)/' 'bytes that nothing has written'
    has_no_place
    variant - main.c 's/from_the_start = 0/from_the_start = 8/'
    found 'cannot tell whether the data, the layout or the offset of the bind'
    has_no_place
    planted 's/{0.5f, 0.5f}/{-0.4f, 0.5f}/; s/{-0.5f, 0.5f}/{0.5f, 0.5f}/' 'culled.*in that order in the vertex buffer'
    variant - pipeline.c 's/vkCmdDraw(commands, 3/vkCmdDraw(commands, 2/'
    found 'vertexCount of 2'
}

@test "discrete-memory: a fixed type, which is right on lavapipe" {
    planted 's/^ *choose_memory_type(device->gpu.*/0,/' 'mapped memory of type 0, which on this GPU is not HOST_VISIBLE'
    points_at 0 vkAllocateMemory
    points_at 1 .memoryTypeIndex
    points_at 2 vkMapMemory
    passes plain
    judged 1 discrete-memory --proven
    says 'rule: memory-misuse'
}

@test "memory-type-bits: they are ignored" {
    planted 's/(allowed & (1u << i)) && //' 'memory of type 0, which its memoryTypeBits \(0x4\) rule out'
    points_at 1 .memoryTypeIndex
    passes discrete-memory,non-coherent,padded-sizes
}

@test "one-memory-type: a type's flags must be just those that are asked for, or its index is fixed" {
    planted 's/(flags & needed) == needed/flags == needed/' 'no memory type that suits'
    planted 's/^ *choose_memory_type(device->gpu.*/1,/' 'memory of type 1, but this GPU has only 1'
    points_at 0 vkAllocateMemory
}

@test "no-device-local: there is no fall-back" {
    planted 's/usage, 0, \(VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT\)/usage, \1, 0/' 'no memory type that suits'
    passes discrete-memory,staged-upload
}

@test "padded-sizes: the buffer's own size is allocated, or an offset is not aligned" {
    planted 's/= required.size/= size/' 'allocated 60 bytes.* it takes 4096'
    points_at 1 .allocationSize
    passes plain,non-coherent
    variant uploads/two-buffers vertex_buffer.c 's/second = .*/second = 256;/'
    found 'at offset 256 of its memory, where the driver requires a multiple of 4096'
    points_at 0 'buffer.colors, buffer.memory'
}

@test "non-coherent: the flush is missing, or comes before the write" {
    planted '/VK_CHECK(vkFlush/d' 'copy of bytes that it had written and not flushed'
    points_at 0 'memcpy(mapped' 'it writes them here'
    points_at 1 vkCmdCopyBuffer
    passes plain,discrete-memory

    # The driver loses them, whatever the rules say.
    judged 1 non-coherent --stage 11 --proven --ignore memory-misuse
    says 'a blank picture'
    planted '/^    memcpy(mapped/{h;d}; /VK_CHECK(vkFlush/G' 'not flushed'
    points_at 1 vkFlushMappedMemoryRanges 'too early'
}

@test "non-coherent: the flush is not aligned, or is of another region" {
    planted 's/\.size = VK_WHOLE_SIZE/.size = size/' 'flushed up to byte 60, .* nonCoherentAtomSize \(256\)'
    points_at 0 vkFlushMappedMemoryRanges
    planted 's/0, VK_WHOLE_SIZE, 0, &mapped/0, size, 0, \&mapped/' 'flushed up to byte 60'
    points_at 0 vkMapMemory
    variant uploads/regions vertex_buffer.c 's/\.offset = 256 \* slot/.offset = 0/'
    found 'draw of bytes that it had written and not flushed'
    points_at 0 'memcpy(buffer->mapped'
}

@test "non-coherent: what the GPU wrote is read only after an invalidate" {
    back='s/^    return vertices;/    void *back; VkDevice d = device->handle; VK_CHECK(vkMapMemory(d, vertices.memory, 0, VK_WHOLE_SIZE, 0, \&back));\
        INVALIDATE if (memcmp(back, corners, sizeof corners)) FATAL("it is stale");\n&/'
    planted "${back/INVALIDATE/}" 'it is stale'
    range='{VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, vertices.memory, 0, VK_WHOLE_SIZE}'
    variant - vertex_buffer.c "${back/INVALIDATE/vkInvalidateMappedMemoryRanges(d, 1, (VkMappedMemoryRange[]){$range\});}"
    passes non-coherent
}

@test "staged-upload: the memory is the system's, or the staging buffer is kept" {
    planted 's/usage, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT/usage, 0, 0/' 'memory that is not DEVICE_LOCAL'
    points_at 0 vkAllocateMemory
    planted '/^    copy_buffer(device/d' 'a buffer that no copy has filled'
    variant uploads/barrier-only
    found "still has the staging buffer's memory"
}

@test "upload-barrier: it is missing or wrong, which the CPU's wait makes legal" {
    planted '/vkCmdPipelineBarrier2/d' "has no barrier from the copy's write"
    passes plain,buffer-race,staged-upload
    for mask in srcStageMask srcAccessMask dstStageMask dstAccessMask; do
        planted "/\\.$mask/d" "has no barrier from the copy's write|validation rule"
    done
    planted 's/2_VERTEX_ATTRIBUTE_READ_BIT/2_INDEX_READ_BIT/; s/2_VERTEX_ATTRIBUTE_INPUT_BIT/2_INDEX_INPUT_BIT/' 'has no barrier'
    points_at 0 vkCmdPipelineBarrier2 'does not cover'
}

@test "buffer-race: nothing orders the copy before the draw" {
    variant uploads/barrier-only vertex_buffer.c '/vkCmdPipelineBarrier2/d'
    found 'reads what a copy writes, and nothing orders the two'
    points_at 0 vkCmdCopyBuffer
    points_at 1 vkCmdDraw
    variant uploads/semaphore vertex_buffer.c 's/2_VERTEX_INPUT_BIT/2_COLOR_ATTACHMENT_OUTPUT_BIT/'
    found 'nothing orders the two'
}

@test "buffer-race: the CPU or a copy rewrites what a frame in flight reads" {
    variant uploads/regions main.c 's/frame.slot/0/'
    found 'through its mapping, while a frame in flight reads them'
    points_at 0 'memcpy(buffer->mapped' 'it writes them here'
    points_at 1 vkCmdDraw
    passes plain
    judged 1 buffer-race --proven
    points_at 0 'memcpy(buffer->mapped'
    variant challenges/sway/wrong-overtakes
    found 'copied into a buffer while an earlier draw may still be reading'
    points_at 0 vkCmdUpdateBuffer
}

@test "buffer-race: a buffer that a copy had filled is rewritten, in a program that has the sanitizers" {
    variant - vertex_buffer.c '$a void nudge(VkDevice device, const Buffer *buffer) { static float x; x += 0.001f; write_memory(device, buffer->memory, &x, 4); }'
    edit src/main.c 's/^    rendering_begin/    void nudge(VkDevice, const Buffer *);\n    nudge(device->handle, vertices);\n&/'
    MORE_LIBS=-fsanitize=address link_changed 11_vertex_buffer main.c vertex_buffer.c
    found 'while a frame in flight reads them'
    points_at 0 'memcpy(mapped'
}

@test "plain: the staging buffer or the pool goes before the copy is done" {
    variant uploads/barrier-only vertex_buffer.c 's/^    return vertices;/    vkFreeMemory(device->handle, staging.memory, NULL);\n&/'
    found 'freed memory while a copy that was submitted may still be using it'
    points_at 0 'vkFreeMemory(device->handle, staging'
    points_at 1 vkCmdCopyBuffer
    planted '/vkQueueWaitIdle/d' vkDestroyCommandPool
    points_at 1 vkQueueSubmit2 'nothing has waited'
}

@test "buffer-results: each of the upload's results is passed over in turn" {
    for call in vkCreateBuffer vkAllocateMemory vkBindBufferMemory vkMapMemory vkFlushMappedMemoryRanges vkCreateCommandPool \
        vkAllocateCommandBuffers vkBeginCommandBuffer vkEndCommandBuffer vkQueueSubmit2 vkQueueWaitIdle; do
        planted "s/VK_CHECK($call/($call/" "$call returned VK_ERROR_OUT_OF_HOST_MEMORY"
        points_at 0 "$call"
    done
}

@test "buffer-results: only the second buffer's is passed over" {
    variant uploads/two-buffers vertex_buffer.c '/buffer.colors, buffer.memory/s/VK_CHECK//'
    found 'vkBindBufferMemory returned'
    points_at 0 'buffer.colors, buffer.memory'
}

@test "frame-results: the upload does not hide the frame's own calls" {
    mutant 11 frames.c 's/VK_CHECK(vkEndCommandBuffer/(vkEndCommandBuffer/'
    found 'went on as if vkEndCommandBuffer had worked'
    points_at 0 'vkEndCommandBuffer(frame->commands)'
    passes buffer-results
}

@test "legal: Vulkan 1.0's calls with a fence, coherent memory, and other corners and colours" {
    variant uploads/fence
    passes "$MEMORY_CASES,staged-upload,upload-barrier,buffer-results,barriers,timeline,shape,turning"
}

@test "legal: a barrier or a semaphore, and no wait" {
    for way in barrier-only semaphore; do
        variant uploads/$way
        passes buffer-race,upload-barrier,timeline
    done
}

@test "legal: two buffers share an allocation, and each has a binding" {
    variant uploads/two-buffers
    passes "$MEMORY_CASES,staged-upload,upload-barrier"
}

@test "legal: one mapping is kept, and each frame writes and flushes a region of its own" {
    variant uploads/regions
    passes "$MEMORY_CASES"
}

@test "vkcube runs on each kind of memory" {
    run -0 triangle-check --proven --only "${MEMORY_CASES#*layout,}" -- vkcube
    says '6 held, 0 failed, 0 skipped'
    never_says advice
}
