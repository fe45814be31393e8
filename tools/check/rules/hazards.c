// Whether barriers order the dynamic rendering to a swapchain image, from its acquire to its
// present.
//
// Validation 1.3.239 does not look into dynamic rendering, and later versions stop at the end of a
// command buffer. Here each buffer's steps are kept, and gone through when it is submitted.
#include "rules.h"

#define MOST_HELD 16 // of more images than this at once, the oldest are not followed

#define COLOR_READS (VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_MEMORY_READ_BIT)

typedef struct {
    enum { STEP_PASS, STEP_DRAW, STEP_BARRIER } kind;
    VkImage image; // none for a draw, a pass over other images, or a barrier on all memory
    Dependency barrier;
    RenderingPass pass;
    Stack stack;
} Step;

typedef struct {
    VkCommandBuffer handle;
    Step *steps;
    uint32_t count, room;
} Log;

typedef struct {
    VkImage image;
    Rendering rendering;
    bool in_pass;
    bool had_barrier, had_barrier2; // since the last pass
    bool discarded;                 // the picture, by this barrier:
    Stack discard;

    // The latest write, and how far barriers have brought it.
    enum { WROTE_NOTHING, WROTE_LAYOUT, WROTE_COLOR } wrote;
    bool available;
    uint64_t cpu_waits;              // at the write
    VkPipelineStageFlags2 held_back; // the stages that wait for it
    VkAccessFlags2 visible;          // at colour output
    Stack barrier;                   // the latest
} Track;

static void *logs;
static Track tracks[MOST_HELD];

static void append(VkCommandBuffer commands, Step step)
{
    Log *log = table_find(&logs, commands);
    if (!log)
        log = table_add(&logs, commands, sizeof *log);
    if (log->count == log->room) {
        log->room = 2 * log->room + 8;
        log->steps = reallocarray(log->steps, log->room, sizeof step);
        if (!log->steps)
            FATAL("out of memory");
    }
    log->steps[log->count++] = step;
}

void hazards_begin(VkCommandBuffer commands)
{
    Log *log = table_find(&logs, commands);
    if (log)
        log->count = 0;
}

void hazards_note_barrier(VkCommandBuffer commands, VkImage image, Dependency barrier)
{
    if (orders->in_course)
        append(commands, (Step){STEP_BARRIER, image, .barrier = barrier, .stack = this_call.stack});
}

void hazards_note_pass(VkCommandBuffer commands, const VkRenderingInfo *info)
{
    if (!orders->in_course || (info->flags & VK_RENDERING_RESUMING_BIT)) // the same pass goes on
        return;
    Step step = {STEP_PASS, .stack = this_call.stack};
    for (uint32_t i = 0; !step.image && i < info->colorAttachmentCount; i++) {
        const VkRenderingAttachmentInfo *color = &info->pColorAttachments[i];
        const bool resolves = color->resolveMode != VK_RESOLVE_MODE_NONE;
        step.image = image_of_view(resolves ? color->resolveImageView : color->imageView);
        step.pass = (RenderingPass){
            .load = resolves ? VK_ATTACHMENT_LOAD_OP_DONT_CARE : color->loadOp,
            .store = resolves ? VK_ATTACHMENT_STORE_OP_STORE : color->storeOp,
            .began = this_call.stack,
        };
    }
    append(commands, step);
}

void hazards_note_draw(VkCommandBuffer commands)
{
    const Log *log = table_find(&logs, commands);
    if (log && (log->count == 0 || log->steps[log->count - 1].kind != STEP_DRAW))
        append(commands, (Step){.kind = STEP_DRAW});
}

// One with no steps of its own can only draw.
void hazards_note_secondary(VkCommandBuffer primary, VkCommandBuffer secondary)
{
    const Log *log = secondary != primary ? table_find(&logs, secondary) : NULL;
    for (uint32_t i = 0; log && i < log->count; i++)
        append(primary, log->steps[i]);
    if (!log || log->count == 0)
        hazards_note_draw(primary);
}

static Clue clue_at(const Stack *barrier)
{
    return (Clue){.other = barrier, .role = "the barrier is here", .other_first = true};
}

static void note_write(Track *track, bool is_color)
{
    track->wrote = is_color ? WROTE_COLOR : WROTE_LAYOUT;
    track->cpu_waits = sync_cpu_waits();
    track->available = !is_color;
    track->held_back = track->visible = 0;
}

// Whether a barrier from `source` takes over from one that held back `before`.
static bool chains(VkPipelineStageFlags2 before, VkPipelineStageFlags2 source)
{
    const VkPipelineStageFlags2 up_to_color = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT * 2 - 1;
    return (before & source) ||
           (source && (before & (EVERY_STAGE | VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT))) ||
           (before && (source & (EVERY_STAGE | VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT))) ||
           ((before & up_to_color) && (source & COLOR_OUTPUT));
}

static void follow_barrier(Track *track, const Step *step)
{
    const Dependency *barrier = &step->barrier;
    const bool takes_writes = track->wrote == WROTE_COLOR &&
                              (barrier->source_stages & COLOR_OUTPUT) &&
                              (barrier->source_access & COLOR_WRITES);
    bool waits =
        takes_writes || (track->available && chains(track->held_back, barrier->source_stages));
    if (barrier->from != barrier->to) {
        if (track->wrote == WROTE_COLOR && !waits)
            found_with(clue_at(&step->stack), FOUND_MISSING_BARRIER, BROKEN_RULE,
                       "changed the image's layout without waiting for what a pass had drawn. The "
                       "barrier's source stage and access do not name the pass's writes");
        if (barrier->from == VK_IMAGE_LAYOUT_UNDEFINED && track->rendering.pass_count > 0) {
            track->discarded = true;
            track->discard = step->stack;
        }
        note_write(track, false);
        waits = true; // layout changes keep their order among themselves
    }

    // In any other layout, a copy or a shader may write to the image without our seeing it.
    if (step->image && !is_attachment_layout(barrier->to) && barrier->to != VK_IMAGE_LAYOUT_GENERAL)
        track->discarded = false;
    if (waits) {
        track->available = true;
        track->held_back |= barrier->stages;
        track->visible |= barrier->stages & COLOR_OUTPUT ? barrier->access : 0;
    }
    track->barrier = step->stack;
    track->had_barrier = true;
    track->had_barrier2 |= !barrier->is_old;
}

static void judge_discard(const Track *track)
{
    if (track->discarded)
        found_with(clue_at(&track->discard), FOUND_MISSING_BARRIER, BROKEN_RULE,
                   "gave a barrier an oldLayout of UNDEFINED after drawing, which lets the driver "
                   "throw the picture away");
}

// A pass begins by reading the image if it loads it, and otherwise by writing it.
static void judge_pass(const Track *track, const Step *step)
{
    const bool loads = step->pass.load == VK_ATTACHMENT_LOAD_OP_LOAD;
    if (loads)
        judge_discard(track);
    if (track->wrote == WROTE_NOTHING || (track->visible & (loads ? COLOR_READS : COLOR_WRITES)))
        return;
    if (!track->had_barrier)
        found_with(
            (Clue){.other = &step->stack, .role = "the pass begins here", .other_first = true},
            FOUND_MISSING_BARRIER, BROKEN_RULE,
            "began a second pass over the image with no barrier after the first, so the GPU "
            "may run both at once");
    else if (!track->available)
        found_with(clue_at(&track->barrier), FOUND_MISSING_BARRIER, BROKEN_RULE,
                   "began a second pass over the image after a barrier that does not wait for the "
                   "first. Its source stage and access do not name that pass's writes");
    else
        found_with(clue_at(&track->barrier), FOUND_MISSING_BARRIER, BROKEN_RULE,
                   "began a pass that %s the image at colour output, but the destination stage and "
                   "access of the barrier before it do not name that %s",
                   loads ? "loads, and so reads," : "writes", loads ? "read" : "write");
}

static void follow_pass(Track *track, const Step *step)
{
    judge_pass(track, step);
    Rendering *rendering = &track->rendering;
    if (rendering->pass_count < MAX_PASSES) {
        rendering->passes[rendering->pass_count] = step->pass;
        rendering->passes[rendering->pass_count].after_barrier2 = track->had_barrier2;
    }
    rendering->pass_count++;
    track->had_barrier = track->had_barrier2 = track->discarded = false;
    note_write(track, true);
}

static void follow(Track *track, const Step *step)
{
    Rendering *rendering = &track->rendering;
    if (step->kind == STEP_PASS)
        track->in_pass = step->image == track->image;
    if (step->kind == STEP_PASS && track->in_pass)
        follow_pass(track, step);
    if (step->kind == STEP_DRAW && track->in_pass && rendering->pass_count <= MAX_PASSES)
        rendering->passes[rendering->pass_count - 1].draws = true;
    if (step->kind == STEP_BARRIER && (!step->image || step->image == track->image))
        follow_barrier(track, step);
}

void hazards_submitted(VkCommandBuffer commands)
{
    const Log *log = table_find(&logs, commands);
    for (Track *track = tracks; log && track < tracks + MOST_HELD; track++) {
        if (track->cpu_waits != sync_cpu_waits())
            track->wrote = WROTE_NOTHING;
        for (uint32_t i = 0; track->image && i < log->count; i++)
            follow(track, &log->steps[i]);
    }
}

// A semaphore between two submits orders them as well as a barrier does.
void hazards_waited(void)
{
    for (Track *track = tracks; logs && track < tracks + MOST_HELD; track++)
        track->wrote = WROTE_NOTHING;
}

static Track *track_of(VkImage image)
{
    for (Track *track = tracks; track < tracks + MOST_HELD; track++)
        if (track->image == image)
            return track;
    return NULL;
}

void hazards_acquired(VkImage image)
{
    static uint32_t acquires;
    Track *track = track_of(image);
    *(track ? track : &tracks[acquires++ % MOST_HELD]) = (Track){.image = image};
}

void hazards_presented(VkImage image)
{
    Track *track = track_of(image);
    if (!track)
        return;
    judge_discard(track);
    seen->rendering = track->rendering;
    track->image = VK_NULL_HANDLE;
}
