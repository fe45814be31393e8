#include "resize.h"
#include "unit.h"

static const VkExtent2D usual = {800, 600};

// Plays the main loop: every frame gives `news`, and every rebuild works.
static int count_rebuilds(Resize *resize, VkResult news, VkExtent2D pixels)
{
    int rebuilds = 0;
    for (int frame = 0; frame < 10; frame++) {
        if (resize_is_due(resize, pixels)) {
            resize_note_rebuild(resize, pixels, VK_SUCCESS);
            rebuilds++;
        }
        resize_note_frame(resize, news);
    }
    return rebuilds;
}

static void either_side_changing_gives_one_rebuild(void **state)
{
    (void)state;
    Resize resize = {.built_for = usual};
    assert_int_equal(count_rebuilds(&resize, VK_SUCCESS, usual), 0);
    assert_int_equal(count_rebuilds(&resize, VK_SUCCESS, (VkExtent2D){801, 600}), 1);
    assert_int_equal(count_rebuilds(&resize, VK_SUCCESS, (VkExtent2D){801, 601}), 1);
}

static void each_spell_of_suboptimal_gives_one_rebuild(void **state)
{
    (void)state;
    Resize resize = {.built_for = usual};
    assert_int_equal(count_rebuilds(&resize, VK_SUBOPTIMAL_KHR, usual), 1);
    assert_int_equal(count_rebuilds(&resize, VK_SUCCESS, usual), 0);
    assert_int_equal(count_rebuilds(&resize, VK_SUBOPTIMAL_KHR, usual), 1);
}

static void errors_are_never_put_up_with(void **state)
{
    (void)state;
    Resize resize = {
        .built_for = usual, .news = VK_ERROR_OUT_OF_DATE_KHR, .accept_suboptimal = true};
    assert_int_equal(count_rebuilds(&resize, VK_ERROR_OUT_OF_DATE_KHR, usual), 10);
    resize_note_rebuild(&resize, usual, VK_ERROR_SURFACE_LOST_KHR);
    assert_true(resize_is_due(&resize, usual));
}

int test_resize(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(either_side_changing_gives_one_rebuild),
        cmocka_unit_test(each_spell_of_suboptimal_gives_one_rebuild),
        cmocka_unit_test(errors_are_never_put_up_with),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
