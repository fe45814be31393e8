#include "unit.h"

#include <stdlib.h>

static unsigned short generator[3];

int seed(void **state)
{
    (void)state;
    generator[0] = 1, generator[1] = 2, generator[2] = 3;
    return 0;
}

uint32_t random_below(uint32_t limit)
{
    return (uint32_t)(erand48(generator) * limit);
}

int main(void)
{
    return test_gpu_choice() + test_swapchain_choice() + test_resize() != 0;
}
