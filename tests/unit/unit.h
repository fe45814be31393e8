// What the unit tests share: cmocka, a seeded generator, and each file's group of tests.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TRIALS 5000

// A test that takes `seed` as its set-up gets the same numbers on every run.
int seed(void **state);
uint32_t random_below(uint32_t limit);
#define PROPERTY(test) cmocka_unit_test_setup(test, seed)

int test_gpu_choice(void);
int test_swapchain_choice(void);
int test_resize(void);
