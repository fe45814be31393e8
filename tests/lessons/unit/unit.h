// What the unit tests share: cmocka, a seeded generator, and each file's group of tests.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common.h"

#define TRIALS 5000

// A test that takes `seed` as its set-up gets the same numbers on every run.
int seed(void **state);
uint32_t random_below(uint32_t limit);
#define PROPERTY(test) cmocka_unit_test_setup(test, seed)

// Answers one of Vulkan's two calls for a list.
VkResult give_list(const void *items, uint32_t length, size_t size, uint32_t *count, void *out);

// Whether the function ends the program with status 1. It runs in a process of its own.
bool is_fatal(void (*function)(void));

int test_device(void);
int test_swapchain(void);
int test_canvas(void);
