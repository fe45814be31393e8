// Chapter 11: buffers, memory types, and the way from a C array to the vertex shader.
#include "cases.h"

#include "../pictures/wrong_vertices.h"
#include "../shaders/explain.h"

#define FRAMES_TO_FREE 8 // for a program that frees its staging buffer once a frame is over

// The rest is judged only of a program that has done the step.
static Vertices await_vertices(Run *run)
{
    await_ready(run);
    const Vertices vertices = run->seen->vertices;
    point_failures_at(run, "vkCreateGraphicsPipelines",
                      "VkGraphicsPipelineCreateInfo.pVertexInputState", NULL);
    if (run->seen->drawing.draws == 0 && !run->seen->drawing.has_other_draws)
        expect_triangle(run);
    if (run_is_open(run) && !vertices.layout.known)
        verdict_skip(run, "the checker cannot read its pipeline's vertex input");
    EXPECT(run, vertices.layout.count > 0, "draws with a pipeline that has no vertex attributes");
    point_failures_at(run, "vkCmdDraw", NULL, NULL);
    EXPECT(run, vertices.bound, "draws with no vertex buffer bound");
    return vertices;
}

// A shader may take attributes and ignore them. That is learned by trying.
static void step_vertex_buffer(Run *run)
{
    const bool has_own_stride = await_vertices(run).layout.dynamic_stride;
    const bool misuses_inputs = run_is_open(run) && is_stage(run, 11) &&
                                !run->settings->challenge && shaders_misuse_inputs(run);
    if (!has_own_stride) {
        run_again(run, (Driver){.no_stride = true});
        await_ready(run);
    }
    point_failures_at(run, NULL, NULL, NULL);
    if (!run_is_open(run))
        return;
    if (!has_own_stride && latest_shape(run).covered > 0) {
        verdict_fail(run, "does not take its corners from the vertex buffer: it still draws a "
                          "shape when the checker gives every vertex the same attributes");
        shaders_suspect(run, SUSPECT_OWN_CORNERS);
    } else if (misuses_inputs) {
        verdict_fail(run, "does not draw both the corners and the colours in the vertex buffer");
        shaders_suspect(run, SUSPECT_INPUTS);
    }
}

static void script_vertex_layout(Run *run)
{
    const Vertices vertices = await_vertices(run);
    expect_triangle(run);
    run->subject = (Finding){.kind = FOUND_WRONG_RESULT};
    const VerticesState state = vertices_examine(&vertices, &run->subject);
    EXPECT(run, state != VERTICES_FLAWED,
           "has a vertex layout that does not fit its buffer, though the picture is right here. %s",
           run->subject.text);
    if (state == VERTICES_UNREADABLE)
        verdict_advise(run, "was judged by its picture alone. %s", run->subject.text);
}

// A picture that is wrong on the ordinary driver too has its cost elsewhere.
static void script_on_other_memory(Run *run)
{
    script_plain(run);
    if (has_lost_triangle(run))
        expect_triangle(run);
}

// A flush to the end of the memory is always aligned, so a second run moves that end away. An
// allocation that is too small there is for `padded-sizes` to find.
static void script_non_coherent(Run *run)
{
    script_on_other_memory(run);
    if (run->seen->mapped_non_coherent && !calls_of(run->seen, "vkFlushMappedMemoryRanges") &&
        !calls_of(run->seen, "vkInvalidateMappedMemoryRanges"))
        verdict_advise(run, "mapped memory that is not HOST_COHERENT, and never flushed it. The "
                            "checker cannot tell whether the GPU reads what was written there");
    if (!run_is_open(run) || !calls_of(run->seen, "vkFlushMappedMemoryRanges"))
        return;
    run->driver.padded_sizes = true;
    run_again(run, run->driver);
    script_on_other_memory(run);
    if (run->verdict.has_finding &&
        strcmp(run->verdict.finding.pointers[0].field, ALLOCATION_SIZE) == 0) {
        verdict_reopen(run);
        run->verdict.status = PASSED;
    }
}

static void expect_copy(Run *run, const Vertices *vertices)
{
    point_failures_to(run, &vertices->bind, "this is the buffer", NULL);
    EXPECT(run, vertices->copied, "draws from a buffer that no copy has filled");
}

static void script_staged_upload(Run *run)
{
    await_vertices(run);
    await_frames(run, FRAMES_TO_FREE);
    const Vertices vertices = run->seen->vertices;
    point_failures_to(run, &vertices.allocated, NULL, "VkMemoryAllocateInfo.memoryTypeIndex");
    EXPECT(run, vertices.device_local,
           "draws from memory that is not DEVICE_LOCAL, though this GPU has some that would do");
    expect_copy(run, &vertices);
    point_failures_to(run, &vertices.staging, "it is allocated here", NULL);
    EXPECT(run, vertices.staging_freed,
           "still has the staging buffer's memory, %d frames after the copy", FRAMES_TO_FREE);
}

static void script_upload_barrier(Run *run)
{
    const Vertices vertices = await_vertices(run);
    expect_copy(run, &vertices);
    point_failures_to(run, &vertices.barrier, "this barrier does not cover both", NULL);
    finding_point(&run->subject, &vertices.copy, "this writes the buffer", NULL);
    EXPECT(run, vertices.after_barrier,
           "has no barrier from the copy's write to the vertex attribute read. Only the CPU's "
           "wait orders the two");
}

// Long enough for every frame's buffer, and every image's, to be used again.
static void script_buffer_race(Run *run)
{
    await_set_up(run);
    await_frames_or_end(run, 3 * run->simulated->images);
}

static void script_buffer_results(Run *run)
{
    static const char *const calls[] = {"vkCreateBuffer",       "vkAllocateMemory",
                                        "vkBindBufferMemory",   "vkBindBufferMemory2",
                                        "vkMapMemory",          "vkFlushMappedMemoryRanges",
                                        "vkCreateCommandPool",  "vkAllocateCommandBuffers",
                                        "vkBeginCommandBuffer", "vkEndCommandBuffer",
                                        "vkCreateFence",        "vkQueueSubmit",
                                        "vkQueueSubmit2",       "vkQueueWaitIdle",
                                        "vkDeviceWaitIdle",     "vkWaitForFences",
                                        "vkWaitSemaphores",     NULL};
    fail_each_call(run, calls);
}

// clang-format off
const Case vertex_buffer_cases[] = {
    {.name = "vertex-buffer", .from = 11, .audience = COURSE_STEP, .script = step_vertex_buffer,
     .where = EVERYWHERE,
     .does = "It is an ordinary driver. In a second run, every vertex gets the first one's attributes.",
     .should = "Give the pipeline vertex attributes, bind a buffer before the draw, and have the "
               "vertex shader take each corner from its input."},
    {.name = "vertex-layout", .from = 11, .audience = COURSE_ONLY, .script = script_vertex_layout,
     .where = "Everywhere: a wrong stride, offset or format gives a wrong picture and no error.",
     .does = "It looks at the pixels, and at the bytes that each attribute is read from.",
     .should = "Make the stride the size of a vertex, and give each attribute its member's offset "
               "and a format of that member's size."},
    {.name = "discrete-memory", .from = 11, .script = script_on_other_memory, .excuse = REFUSAL,
     .driver = {.memory_types = "dhc"},
     .where = "Discrete GPUs, whose own memory the CPU may not reach.",
     .does = "Memory type 0 is DEVICE_LOCAL and cannot be mapped. The types that can are not DEVICE_LOCAL.",
     .should = "Choose a memory type by its flags, never by a fixed index. Map only what is HOST_VISIBLE."},
    {.name = "memory-type-bits", .from = 11, .script = script_on_other_memory, .excuse = REFUSAL,
     .driver = {.memory_types = "UUuU"},
     .where = "NVIDIA and AMD, which keep some types for certain kinds of resource.",
     .does = "It has four memory types that are alike, and memoryTypeBits allows only type 2.",
     .should = "Take type i only if bit i of the resource's memoryTypeBits is set."},
    {.name = "non-coherent", .from = 11, .script = script_non_coherent, .excuse = REFUSAL,
     .driver = {.memory_types = "nu"},
     .where = "Phones, and other GPUs that share the CPU's memory but not its caches.",
     .does = "Its first type is HOST_VISIBLE but not HOST_COHERENT, so a write arrives only if it is "
             "flushed. nonCoherentAtomSize is 256. In a second run, sizes are rounded up too.",
     .should = "Ask for HOST_COHERENT. Or else flush after writing, in multiples of "
               "nonCoherentAtomSize or to the end of the memory."},
    {.name = "padded-sizes", .from = 11, .script = script_on_other_memory, .excuse = REFUSAL,
     .driver = {.padded_sizes = true},
     .where = "Most GPUs, which round a buffer's size up.",
     .does = "It rounds each buffer's and image's size and alignment up to 4096 bytes.",
     .should = "Allocate the size that the memory requirements give, and keep to their alignment."},
    {.name = "one-memory-type", .from = 11, .script = script_on_other_memory, .excuse = REFUSAL,
     .driver = {.gpus = "i", .memory_types = "b"},
     .where = "Integrated GPUs, where all memory is of one kind.",
     .does = "Its only memory type is DEVICE_LOCAL, HOST_VISIBLE and HOST_COHERENT.",
     .should = "Accept a type that has more flags than were asked for."},
    {.name = "no-device-local", .from = 11, .audience = COURSE_ONLY, .script = script_on_other_memory,
     .driver = {.memory_types = "Dhc"},
     .where = "No known driver: the specification forbids it. It tests the fall-back.",
     .does = "A buffer may use no type that is DEVICE_LOCAL.",
     .should = "Only prefer DEVICE_LOCAL. Without it, take another type that the buffer may use."},
    {.name = "staged-upload", .from = 11, .audience = COURSE_ONLY, .script = script_staged_upload,
     .driver = {.memory_types = "hdc"},
     .where = "Discrete GPUs, which read their own memory many times faster.",
     .does = "Only type 1 is DEVICE_LOCAL, and that cannot be mapped.",
     .should = "Draw from DEVICE_LOCAL memory. Fill it by a copy from a staging buffer, and free "
               "that once the copy is done."},
    {.name = "upload-barrier", .from = 11, .until = 11, .audience = COURSE_ONLY,
     .script = script_upload_barrier, .kinds = KIND(FOUND_BUFFER_RACE),
     .driver = {.memory_types = "dhc"},
     .where = "Any GPU, as soon as the CPU no longer waits for the copy.",
     .does = "It notes the barriers between the copy and the first draw.",
     .should = "After the copy, record a barrier from its transfer write to the vertex attribute read."},
    {.name = "buffer-race", .from = 11, .script = script_buffer_race, .kinds = KIND(FOUND_BUFFER_RACE),
     .where = "Any GPU, which runs behind the CPU and overlaps its own work.",
     .does = "It takes work to be under way until the CPU has waited for it.",
     .should = "Order each copy before what reads it. Rewrite only bytes that no frame in flight reads."},
    {.name = "buffer-results", .from = 11, .until = 11, .audience = COURSE_ONLY,
     .script = script_buffer_results, .default_call = "vkAllocateMemory",
     .driver = {.any_call_fails = true, .memory_types = "nu"},
     .where = "A full GPU or a small container, at any call of the upload.",
     .does = "Each call that makes, fills or copies a buffer runs out of memory, in a run of its own.",
     .should = "Check every result, those of the flush and the wait included, and exit 1 naming it."},
    {0},
};
// clang-format on
