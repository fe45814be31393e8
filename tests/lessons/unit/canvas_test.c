#include "unit.h"

#include "canvas.c" // NOLINT(bugprone-suspicious-include)

static Canvas canvas;

void *glfwGetWindowUserPointer(GLFWwindow *window)
{
    (void)window;
    return &canvas;
}

static int start_drawing(void **state)
{
    (void)state;
    canvas = (Canvas){.pipeline.handle = (VkPipeline)&canvas};
    return 0;
}

// Plays the main loop: every try gives `result`.
static int count_rebuilds(VkResult result, int tries)
{
    int rebuilds = 0;
    for (int i = 0; i < tries; i++) {
        canvas_handle_result(&canvas, result);
        rebuilds += canvas.stale;
        canvas.stale = false;
    }
    return rebuilds;
}

static void a_resize_gives_one_rebuild(void **state)
{
    (void)state;
    assert_int_equal(count_rebuilds(VK_SUCCESS, 10), 0);
    on_resize(NULL, 801, 600);
    assert_int_equal(count_rebuilds(VK_SUCCESS, 10), 1);
}

static void each_spell_of_suboptimal_gives_one_rebuild(void **state)
{
    (void)state;
    assert_int_equal(count_rebuilds(VK_SUBOPTIMAL_KHR, 100), 1);
    on_resize(NULL, 801, 600);
    assert_int_equal(count_rebuilds(VK_SUBOPTIMAL_KHR, 100), 1);
    assert_int_equal(count_rebuilds(VK_SUCCESS, 10), 0);
    assert_int_equal(count_rebuilds(VK_SUBOPTIMAL_KHR, 100), 1);
}

static VkResult failure;

static void fail_once(void)
{
    canvas_handle_result(&canvas, failure);
}

static void every_error_is_retried_and_none_for_ever(void **state)
{
    const VkResult errors[] = {VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR,
                               VK_ERROR_INITIALIZATION_FAILED};
    for (uint32_t i = 0; i < COUNT_OF(errors); i++) {
        start_drawing(state);
        failure = errors[i];
        assert_int_equal(count_rebuilds(failure, MAX_FAILURES - 1), MAX_FAILURES - 1);
        assert_true(is_fatal(fail_once));
    }
}

static void a_frame_or_a_resize_starts_the_count_again(void **state)
{
    (void)state;
    failure = VK_ERROR_OUT_OF_DATE_KHR;
    count_rebuilds(failure, MAX_FAILURES - 1);
    count_rebuilds(VK_SUBOPTIMAL_KHR, 1);
    assert_false(is_fatal(fail_once));
    count_rebuilds(failure, MAX_FAILURES - 1);
    on_resize(NULL, 801, 600);
    assert_false(is_fatal(fail_once));
}

static void a_minimised_window_is_waited_for(void **state)
{
    (void)state;
    on_iconify(NULL, GLFW_TRUE);
    assert_int_equal(canvas_rebuild_if_stale(&canvas, NULL, NULL), VK_NOT_READY);
    assert_int_equal(count_rebuilds(VK_NOT_READY, 1000), 1000);
}

static void only_a_try_that_would_fail_too_is_put_off(void **state)
{
    (void)state;
    const VkResult results[] = {VK_SUCCESS,
                                VK_SUBOPTIMAL_KHR,
                                VK_ERROR_OUT_OF_DATE_KHR,
                                VK_SUCCESS,
                                VK_ERROR_SURFACE_LOST_KHR,
                                VK_ERROR_OUT_OF_DATE_KHR,
                                VK_NOT_READY,
                                VK_SUCCESS};
    const bool waits[] = {false, false, false, false, false, true, true, false};
    for (uint32_t i = 0; i < COUNT_OF(results); i++) {
        canvas_handle_result(&canvas, results[i]);
        assert_int_equal(canvas_must_wait(&canvas), waits[i]);
    }
}

static void the_first_creation_is_not_retried(void **state)
{
    (void)state;
    canvas = (Canvas){0};
    failure = VK_ERROR_INITIALIZATION_FAILED;
    assert_true(is_fatal(fail_once));
    failure = VK_ERROR_SURFACE_LOST_KHR;
    assert_false(is_fatal(fail_once));
}

int test_canvas(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_resize_gives_one_rebuild, start_drawing),
        cmocka_unit_test_setup(each_spell_of_suboptimal_gives_one_rebuild, start_drawing),
        cmocka_unit_test(every_error_is_retried_and_none_for_ever),
        cmocka_unit_test_setup(a_frame_or_a_resize_starts_the_count_again, start_drawing),
        cmocka_unit_test_setup(a_minimised_window_is_waited_for, start_drawing),
        cmocka_unit_test_setup(only_a_try_that_would_fail_too_is_put_off, start_drawing),
        cmocka_unit_test(the_first_creation_is_not_retried),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
