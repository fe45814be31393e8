// The main thread only pumps events. A render thread acquires, submits and presents, workers record
// secondary command buffers from their own pools, and a reaper waits for each frame's timeline
// value before the render thread has even submitted it.
#include "base.h"

#include <GLFW/glfw3.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <time.h>

enum { WORKERS = 2 };

typedef struct {
    pthread_t thread;
    uint32_t first_row;
    Commands commands[FRAMES_IN_FLIGHT];
} Worker;

static Worker workers[WORKERS];
static pthread_barrier_t job_ready, job_done;
// Passed to the workers through job_ready. A null chain sends them home.
static struct {
    const Chain *chain;
    uint32_t slot;
} job;

static Commands primaries[FRAMES_IN_FLIGHT];
static VkSemaphore acquired[FRAMES_IN_FLIGHT], finished;
static uint64_t submitted;
static sem_t free_slots;
static _Atomic(VkExtent2D) window_size;
static atomic_bool closing, drained;

static pthread_t spawn(void *(*body)(void *), void *argument)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, body, argument) != 0)
        fail("cannot start a thread");
    return thread;
}

static void *work(void *argument)
{
    Worker *worker = argument;
    for (pthread_barrier_wait(&job_ready); job.chain; pthread_barrier_wait(&job_ready)) {
        Commands commands = worker->commands[job.slot];
        VkCommandBufferInheritanceInfo inherited = {
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO,
            .renderPass = job.chain->pass};
        VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                          .flags = VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                          .pInheritanceInfo = &inherited};
        CHECK(vkResetCommandPool(app.device, commands.pool, 0));
        CHECK(vkBeginCommandBuffer(commands.buffer, &begin));
        draw_steps(commands.buffer, job.chain, worker->first_row,
                   worker->first_row + STEPS / WORKERS);
        CHECK(vkEndCommandBuffer(commands.buffer));
        pthread_barrier_wait(&job_done);
    }
    return NULL;
}

// A fence would not do here: a submit needs its fence to itself, so nobody may be waiting on it.
static void *reap(void *unused)
{
    for (uint64_t value = 1; !drained; value++) {
        timeline_wait(finished, value);
        sem_post(&free_slots);
    }
    return unused;
}

static void draw(Chain *chain)
{
    while (sem_wait(&free_slots) != 0)
        continue;
    uint32_t slot = submitted % FRAMES_IN_FLIGHT, index;
    if (!chain_acquire(chain, acquired[slot], &index)) {
        sem_post(&free_slots);
        return;
    }
    job.chain = chain;
    job.slot = slot;
    pthread_barrier_wait(&job_ready);
    pthread_barrier_wait(&job_done);
    VkCommandBuffer commands = commands_begin(primaries[slot]);
    begin_pass(commands, chain, index, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    for (uint32_t i = 0; i < WORKERS; i++)
        vkCmdExecuteCommands(commands, 1, &workers[i].commands[slot].buffer);
    vkCmdEndRenderPass(commands);
    CHECK(vkEndCommandBuffer(commands));

    Point wait = {acquired[slot], 0, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT};
    Point signals[] = {{.semaphore = chain->images[index].drawn}, {finished, ++submitted, 0}};
    submit_points(app.work, commands, &wait, 1, signals, COUNT(signals));
    chain_present(chain, index);
}

static void *render(void *surface)
{
    const Style style = {.build = chain_add_present_pass, .draw = draw};
    Chain chain = {.surface = *(VkSurfaceKHR *)surface};
    while (!closing) {
        if (chain_update(&chain, window_size, &style))
            draw(&chain);
        else
            nanosleep(&(struct timespec){.tv_nsec = MINIMISED_NAP_MS * 1000000L}, NULL);
    }
    chain_finish(&chain, &style);
    job.chain = NULL;
    pthread_barrier_wait(&job_ready);
    // The reaper is waiting for a frame that will never come. vkSignalSemaphore would be as right,
    // but validation 1.3.239 can deadlock when that wakes another thread's vkWaitSemaphores.
    drained = true;
    submit_points(app.work, VK_NULL_HANDLE, NULL, 0, &(Point){finished, submitted + 1, 0}, 1);
    CHECK(vkQueueWaitIdle(app.work.handle));
    return NULL;
}

int main(void)
{
    VkPhysicalDeviceTimelineSemaphoreFeatures features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES,
        .timelineSemaphore = VK_TRUE};
    Desktop desktop = desktop_open(
        &(Needs){.name = "render_thread", .version = VK_API_VERSION_1_2, .features = &features});
    finished = timeline_create();
    for (uint32_t slot = 0; slot < FRAMES_IN_FLIGHT; slot++) {
        acquired[slot] = semaphore_create();
        primaries[slot] = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
        for (uint32_t i = 0; i < WORKERS; i++)
            workers[i].commands[slot] =
                commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    }
    if (sem_init(&free_slots, 0, FRAMES_IN_FLIGHT) ||
        pthread_barrier_init(&job_ready, NULL, WORKERS + 1) ||
        pthread_barrier_init(&job_done, NULL, WORKERS + 1))
        fail("cannot set up the threads");
    for (uint32_t i = 0; i < WORKERS; i++) {
        workers[i].first_row = i * STEPS / WORKERS;
        workers[i].thread = spawn(work, &workers[i]);
    }
    window_size = desktop_size(desktop);
    pthread_t reaper = spawn(reap, NULL), renderer = spawn(render, &desktop.surface);

    while (!glfwWindowShouldClose(desktop.handle)) {
        // The driver shares the X connection, and may take an event off it without waking this
        // thread.
        glfwWaitEventsTimeout(0.05);
        // GLFW answers this on the main thread only.
        window_size = desktop_size(desktop);
    }

    closing = true;
    pthread_join(renderer, NULL);
    pthread_join(reaper, NULL);
    for (uint32_t i = 0; i < WORKERS; i++)
        pthread_join(workers[i].thread, NULL);
    for (uint32_t slot = 0; slot < FRAMES_IN_FLIGHT; slot++) {
        vkDestroySemaphore(app.device, acquired[slot], NULL);
        commands_destroy(primaries[slot]);
        for (uint32_t i = 0; i < WORKERS; i++)
            commands_destroy(workers[i].commands[slot]);
    }
    vkDestroySemaphore(app.device, finished, NULL);
    desktop_close(desktop);
    return 0;
}
