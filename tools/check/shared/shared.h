// The memory that the command shares with the simulated driver and the rules, which run inside the
// program. Each part but `modules` and `notifications` has one writer.
#pragma once

#include "clock.h"
#include "description.h"
#include "drawing.h"
#include "finding.h"
#include "memory.h"
#include "shaders.h"
#include "synchronisation.h"
#include "vertices.h"

#define RULES_LAYER "VK_LAYER_TRIANGLE_rules"
#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

#define ON_SCREEN_VARIABLE "TRIANGLE_CHECK_ON_SCREEN" // is set under --as

// The variable names a folder that holds these files.
#define FOLDER_VARIABLE "TRIANGLE_CHECK_FOLDER"
#define SHARED_FILE "shared"             // a Shared, mapped by all sides
#define NOTIFY_FILE "notify"             // a FIFO: a byte says that something in there has changed
#define VALIDATION_FILE "validation.txt" // its messages, whole
#define SANITIZER_FILE "sanitizer.txt"   // what AddressSanitizer prints
#define FRAME_FILE "frame"               // a VkExtent2D and then RGB bytes, if `capture` is set

#define PATH_SIZE 4096
#define MAX_CALLS 48
#define MAX_EVENTS 48
#define MAX_SITES 96
#define MAX_NUMBERED 32
#define MAX_IGNORED 32
#define REMEMBERED_EXTENTS 16
#define GRID_WIDTH 80
#define GRID_HEIGHT 60

// Written by the command.
typedef struct {
    Driver driver;
    char real_driver[PATH_SIZE]; // lavapipe's library
    bool validates;              // the validation layer is installed
    bool knows_portability;      // validation is new enough to allow that extension's flag
    bool on_screen;              // --as: show the frames, and tell the user what happens
    bool capture;
    bool in_course;
    atomic_uint heard; // the program waits at each notification until this has caught up with it
    bool short_lag;    // under NO_AREA, GLFW catches up as soon as events are processed
    atomic_bool area_restored, dragging;
    ClockOrders clock;

    uint32_t kinds;    // of finding, to look for
    uint32_t patience; // seconds in which another thread may yet submit a fence that is waited for
    uint32_t ignored_count;
    char ignored[MAX_IGNORED][RULE_NAME_SIZE];
} Orders;

// Evenly spaced pixels of a frame, as the display would receive them.
typedef struct {
    VkExtent2D extent;
    uint8_t rgb[GRID_HEIGHT][GRID_WIDTH][3];
} Picture;

// Written by the simulated driver: what it did.
typedef struct {
    atomic_bool loaded, has_instance;
    atomic_uint window; // the one that is watched, where there are several
    atomic_uint gpu;    // of the latest device
    atomic_bool lacked_feature;
    atomic_bool asked_about_extension; // the program asked for the features of one
    atomic_uint images;                // of the latest swapchain
    atomic_uint frames;

    // The sizes that windows have had lately, as far as the driver has seen.
    VkExtent2D extents[REMEMBERED_EXTENTS];
    uint32_t extent_count;

    atomic_bool troubled; // the program has been told of the trouble
    atomic_uint frames_at_trouble;
    char trouble[200];
    Stack told;           // the call that returned it
    atomic_uint refusals; // of a swapchain

    atomic_uint call_count; // the calls that could have run out of memory
    char calls[MAX_CALLS][CALL_NAME_SIZE];

    atomic_bool glfw_is_overridden; // the program's event loop goes through our overrides
    atomic_bool wanted_opengl;      // for its latest window
    Stack asked_for_window;
    atomic_bool glfw_error_unheard; // glfwInit failed, and nothing listened for the reason
    atomic_bool glfw_used_unstarted, asked_to_close;
    atomic_uint event_waits;        // calls of glfwWaitEvents since the first frame
    atomic_uint sleep_milliseconds; // of the latest glfwWaitEventsTimeout
    atomic_bool minimised;
    atomic_bool no_area; // what the surface said last
    SimulatedClock clock;

    atomic_uint picture_version; // odd while `picture` is being written
    Picture picture;
} Simulated;

typedef enum { EVENT_WAIT, EVENT_ACQUIRE, EVENT_SUBMIT, EVENT_PRESENT } EventKind;

// Semaphores and fences are numbered from 1 as they are made; 0 is none.
typedef struct {
    EventKind kind;
    uint32_t image;
    uint32_t waits, signals;
    uint32_t fence; // or a timeline semaphore
    bool timeline;
    uint64_t value;
} Event;

typedef struct {
    atomic_uint made, alive;
} Tally;

// The latest call of one Vulkan function.
typedef struct {
    char call[CALL_NAME_SIZE];
    Stack stack;
    uint32_t count;
    bool scattered; // the program calls it from more than one place
    bool in_frame;  // it was made after the first acquire
} Site;

// Written by the rules: what the program did.
typedef struct {
    Tally instances, messengers, surfaces, devices, swapchains;
    atomic_uint pipelines, named_pipelines, submits;
    atomic_uint overlaps; // submits made before the CPU had waited for the one before
    atomic_bool has_surface_extension, asked_for_validation;
    atomic_bool gave_version, has_properties2, asked_for_sync_validation, chained_messenger;
    atomic_bool was_out_of_memory; // the program itself got that result, and not only a layer
    atomic_bool layer_below;       // ours, as validation has to be
    atomic_bool x11_only;          // it made a surface itself, and not through a portable library
    atomic_bool aborted_by_library;
    atomic_bool crashed_in_validation; // or in what that called
    atomic_bool validation_gave_up;    // on a wait of its own, and is unreliable from then on
    Finding ending;                    // where it crashed or gave up; the text is a remark on that
    bool ending_used_vulkan;           // and so was not a launcher's
    atomic_bool started;               // the program came as far as loading the rules
    atomic_bool sanitizer_failed, leaks_unchecked;

    // Where it was at the latest SAMPLE_SIGNAL.
    atomic_uint samples;
    Stack sample;
    bool sample_in_validation; // in its own code, and not in the driver below it

    atomic_uint site_count;
    Site sites[MAX_SITES];
    Drawing drawing;     // only in the course
    Rendering rendering; // the same; of the latest present
    Vertices vertices;   // the same
    Shaders shaders;
    atomic_bool mapped_non_coherent;

    Suspicion suspicions[TOPIC_COUNT];
    atomic_uint pile_grew_at; // the latest frame in which some objects were more than ever

    // Of any of its devices.
    atomic_bool enabled_optional; // anything that optional.h lists
    uint64_t enabled_features;    // a bit for each of those that are Vulkan 1.0's
    atomic_bool device_draws, device_presents, device_has_swapchain;
    atomic_uint families, families_fetched; // a bit for each that it has a queue of

    // The latest swapchain, and how many of its images have a view and a framebuffer.
    atomic_uint width, height, format, color_space, present_mode;
    atomic_uint images_asked, transform, alpha, clipped;
    Stack fetched_images;
    atomic_uint images_fetched, images_with_view, images_with_framebuffer;
    atomic_uint sharing_families; // a bit for each

    // The images whose framebuffer resolves into them, and the latest such framebuffer's pass.
    atomic_uint images_with_resolve;
    Resolve resolve;
    atomic_bool resolves_share_image; // two of them have the same source
    atomic_uint most_samples;         // of any attachment of a render pass

    atomic_bool presenting_pass, pass_clears, pass_discards, pass_ignores_image, transition_waits;
    atomic_bool pass_keeps_old_picture, pass_draws_in_other_layout;
    atomic_bool began_for_secondaries, ran_secondaries;

    atomic_bool waits_at_other_stage; // than colour output, for an acquire
    atomic_uint failed_acquires;
    atomic_bool fence_stranded; // it was reset for a frame whose acquire then failed
    Barriers barriers;
    Pacing pacing;

    atomic_uint event_count;
    Event events[MAX_EVENTS];
    Stack made_semaphore[MAX_NUMBERED], made_fence[MAX_NUMBERED]; // by their numbers
    atomic_bool ignored_came_up[MAX_IGNORED];
} Seen;

typedef struct {
    Orders orders;
    Simulated simulated;
    Seen seen;
    Findings findings;
    Modules modules;
    atomic_uint notifications; // how often the program has notified the command
    atomic_uint host_signals;  // calls of vkSignalSemaphore that have not come back to the rules
} Shared;

#define SAMPLE_SIGNAL SIGURG // which does no harm to a process that is not listening

// Where the program makes that call. NULL if it makes none, or makes it from several places.
const Stack *site_of(const Seen *seen, const char *call);
uint32_t calls_of(const Seen *seen, const char *call); // how many it has made

// A size that the window had a moment ago is allowed: no program can avoid that race.
bool extent_is_recent(const Simulated *simulated, VkExtent2D extent);
bool extent_is_allowed(const Driver *driver, const Simulated *simulated, VkExtent2D extent);
