// What is done to the program in each case, and what is expected of it. cases.c says which is
// which.
#pragma once

#include "run.h"

typedef void Script(Run *run);

// scripts_steps.c: whether a stage's own step was done, whatever happens after it
Script step_window, step_event_loop, step_instance, step_messenger, step_surface, step_device,
    step_swapchain, step_image_views, step_render_pass, step_framebuffers, step_submit,
    step_cleared, step_pipeline, step_triangle;

// scripts_setup.c: starting, choosing, failing and ending
Script play_plain, play_escape, play_interrupt, play_no_display, play_no_driver, play_no_validation,
    play_leaks, play_out_of_memory, play_last_gpu, play_no_usable_gpu, play_queues, play_old_gpu,
    play_every_image, play_format, play_no_formats, play_free_extent, play_same_picture,
    play_dependency;

// scripts_frames.c: what happens while it draws
Script play_in_flight, play_many_frames, play_trouble, play_device_lost, play_tiling, play_resize,
    play_suboptimal, play_extent_race, play_surface_lost, play_always_lost, play_minimised,
    play_minimised_close, play_minimised_lag;
