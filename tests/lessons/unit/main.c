#include "unit.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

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

VkResult give_list(const void *items, uint32_t length, size_t size, uint32_t *count, void *out)
{
    *count = length;
    if (out)
        memcpy(out, items, length * size);
    return VK_SUCCESS;
}

bool is_fatal(void (*function)(void))
{
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        function();
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) && WEXITSTATUS(status) == 1;
}

int main(void)
{
    return test_device() + test_swapchain() + test_canvas() != 0;
}
