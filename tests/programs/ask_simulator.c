// ask_simulator taken|hidden NAME...: prints the commands that the simulated driver takes itself,
// or the extensions that it hides.
#include "../../checker/driver/driver.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    for (int i = 2; i < argc; i++)
        if (strcmp(argv[1], "taken") == 0 ? driver_hook(argv[i]) != NULL
                                          : extension_is_hidden(argv[i]))
            puts(argv[i]);
    return 0;
}
