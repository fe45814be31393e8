// A library of the machine's that misuses and leaks its own memory, as Mesa or Xlib might.
#include <stdlib.h>
#include <string.h>

static char *volatile kept;
static volatile size_t too_many = 9;

void library_work(void)
{
    kept = malloc(8);
    memset(kept, 1, too_many);
    kept = NULL;
}
