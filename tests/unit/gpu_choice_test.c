#include "gpu_choice.h"
#include "unit.h"

#define MOST 24

static void one_family_for_both_beats_two_earlier_ones(void **state)
{
    (void)state;
    const FamilySupport families[] = {{true, false}, {false, true}, {true, true}};
    const QueueFamilies chosen = choose_queue_families(families, 3);
    assert_int_equal(chosen.graphics, 2);
    assert_int_equal(chosen.present, 2);
}

static void chosen_families_can_do_their_jobs(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        FamilySupport families[MOST] = {0};
        bool graphics = false, present = false, both = false;
        const uint32_t count = random_below(MOST + 1);
        for (uint32_t i = 0; i < count; i++) {
            families[i] = (FamilySupport){random_below(5) == 0, random_below(5) == 0};
            graphics |= families[i].graphics;
            present |= families[i].present;
            both |= families[i].graphics && families[i].present;
        }
        const QueueFamilies chosen = choose_queue_families(families, count);
        assert_true(graphics ? chosen.graphics < count && families[chosen.graphics].graphics
                             : chosen.graphics == NO_FAMILY);
        assert_true(present ? chosen.present < count && families[chosen.present].present
                            : chosen.present == NO_FAMILY);
        assert_true(!both || chosen.graphics == chosen.present);
    }
}

static void chosen_gpu_is_the_first_usable_one_of_the_best_kind(void **state)
{
    (void)state;
    static const int place[] = {
        [VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU] = 1, [VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU] = 2,
        [VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU] = 3,  [VK_PHYSICAL_DEVICE_TYPE_OTHER] = 3,
        [VK_PHYSICAL_DEVICE_TYPE_CPU] = 4,
    };
    static Gpu gpus[MOST];
    for (int trial = 0; trial < TRIALS; trial++) {
        const uint32_t count = random_below(MOST + 1);
        for (uint32_t i = 0; i < count; i++) {
            gpus[i].usable = random_below(4) == 0;
            gpus[i].properties.deviceType = (VkPhysicalDeviceType)random_below(COUNT_OF(place));
        }
        const Gpu *expected = NULL;
        for (int wanted = 1; wanted <= 4; wanted++)
            for (uint32_t i = 0; i < count && !expected; i++)
                if (gpus[i].usable && place[gpus[i].properties.deviceType] == wanted)
                    expected = &gpus[i];
        assert_ptr_equal(choose_gpu(gpus, count), expected);
    }
}

int test_gpu_choice(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_family_for_both_beats_two_earlier_ones),
        PROPERTY(chosen_families_can_do_their_jobs),
        PROPERTY(chosen_gpu_is_the_first_usable_one_of_the_best_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
