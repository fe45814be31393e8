#include "library.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>

static int open_if_glfw(struct dl_phdr_info *module, size_t size, void *library)
{
    (void)size;
    if (strstr(module->dlpi_name, "/libglfw"))
        *(void **)library = dlopen(module->dlpi_name, RTLD_LAZY | RTLD_NOLOAD);
    return *(void **)library != NULL;
}

// A GLFW that the program opened for itself is not next in line, but its own calls still come here.
void *glfw(void)
{
    static void *library;
    if (!library)
        dl_iterate_phdr(open_if_glfw, &library);
    return library ? library : RTLD_NEXT;
}
