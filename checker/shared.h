// The memory that triangle-check shares with its layer: which driver to play, and what was seen.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <vulkan/vulkan.h>

#define LAYER_NAME "VK_LAYER_TRIANGLE_simulator"

// The variable names a folder that holds these files.
#define FOLDER_VARIABLE "TRIANGLE_CHECK_FOLDER"
#define SHARED_FILE "shared" // a Shared, mapped by both sides
#define BELL_FILE "bell"     // a FIFO: the layer writes a byte whenever the report changes
#define FRAME_FILE "frame"   // a VkExtent2D and then RGB bytes, if `capture` is set

#define CALL_NAME_SIZE 48
#define MAX_CALLS 48
#define MAX_EVENTS 48
#define FAULT_SIZE 400
#define GRID_WIDTH 80
#define GRID_HEIGHT 60

typedef enum {
    FORMATS_BGRA,
    FORMATS_RGBA,
    FORMATS_UNORM,
    FORMATS_MANY,
    FORMATS_UNDEFINED,
    FORMATS_NONE,
} Formats;
typedef enum { RESIZE_OUT_OF_DATE, RESIZE_SUBOPTIMAL, RESIZE_SILENT } ResizeNews;

// What goes wrong after the first few frames.
typedef enum {
    CALM,
    ACQUIRE_OUT_OF_DATE,
    PRESENT_OUT_OF_DATE,
    SUBOPTIMAL_ONCE, // until the swapchain is replaced
    SUBOPTIMAL_FOR_EVER,
    ACQUIRE_SURFACE_LOST,
    PRESENT_SURFACE_LOST,
    QUERY_SURFACE_LOST,  // out of date, then lost at the next query
    CREATE_SURFACE_LOST, // out of date, then lost in vkCreateSwapchainKHR
    EVERY_SURFACE_LOST,  // lost at an acquire, and each new one at its first query
    CREATE_REFUSED,      // the next vkCreateSwapchainKHR fails, once
    EXTENT_RACE,         // out of date, then resized just after the next query
    NO_AREA,             // extents of 0x0, with no window event, until `area_restored`
    DEVICE_LOST,
} Trouble;

// All zeros is an ordinary desktop driver.
typedef struct {
    bool no_display, no_driver, no_validation;
    bool portability;
    bool vulkan_1_0;

    // A letter per GPU: d discrete, i integrated, v virtual, c CPU, and two discrete ones that are
    // no use: h cannot present, x has no swapchain extension.
    char gpus[16];
    // A letter per queue family: b graphics and present, g graphics, p present, t transfer.
    char families[32];

    Formats formats;
    bool fifo_only;
    uint32_t min_images, max_images, extra_images;
    uint32_t max_side; // of an image, where the surface leaves the extent free
    bool double_pixels;
    bool no_opaque, rotated, attachment_only;

    ResizeNews resize;
    bool no_area_when_iconified;
    bool shuffled_images;
    Trouble trouble;
    bool formats_change, count_changes; // once the trouble has begun
    char failing_call[CALL_NAME_SIZE];  // runs out of memory

    // Rules that would otherwise fail every case for one fault.
    bool judge_semaphore_reuse, judge_acquire_race, judge_teardown;
} Driver;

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

// Evenly spaced pixels of the latest frame, as the display would receive them.
typedef struct {
    VkExtent2D extent;
    uint8_t rgb[GRID_HEIGHT][GRID_WIDTH][3];
} Picture;

typedef struct {
    atomic_uint made, alive;
} Tally;

typedef struct {
    atomic_int pid;
    atomic_uint window;
    Tally instances, messengers, surfaces, devices, swapchains;
    atomic_uint pipelines, submits, frames;
    atomic_uint overlaps; // submits made before the CPU had waited for the one before
    atomic_bool has_surface_extension, asked_for_validation;

    // The latest device.
    atomic_uint gpu;
    atomic_bool device_draws, device_presents, device_has_swapchain;

    // The latest swapchain, and how many of its images have a view and a framebuffer.
    atomic_uint width, height;
    atomic_uint images, images_with_view, images_with_framebuffer;
    atomic_bool standard_format, shared_between_families;

    atomic_bool presenting_pass, pass_clears, transition_waits;

    atomic_bool troubled; // the program has been told of the trouble
    atomic_uint frames_at_trouble;
    char driver_did[FAULT_SIZE];

    atomic_bool faulted;
    char fault[FAULT_SIZE];

    atomic_uint call_count; // the calls that could have run out of memory
    char calls[MAX_CALLS][CALL_NAME_SIZE];

    atomic_uint event_count;
    Event events[MAX_EVENTS];

    atomic_uint picture_version; // odd while `picture` is being written
    Picture picture;
} Report;

typedef struct {
    Driver driver;
    bool on_screen; // --as: show the frames, and tell the user what happens
    bool capture;
    atomic_bool area_restored;
    Report report;
} Shared;
