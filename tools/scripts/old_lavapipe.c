// The lavapipe of Mesa 20.3, which Debian 11 has, refuses to present on an X display that lacks
// DRI3, such as Xvfb or VNC, though it never uses DRI3. flags.sh links this in where it finds that
// driver. It tells lavapipe, and nothing else, that there is a DRI3 of no version.
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// As xcb has them, so that its headers are not needed.
typedef struct {
    unsigned sequence;
} Cookie;
#define REPLY_SIZE 32

#define FROM_LAVAPIPE is_lavapipe(__builtin_return_address(0))

static bool is_lavapipe(void *caller)
{
    Dl_info info;
    return dladdr(caller, &info) && strstr(info.dli_fname, "libvulkan_lvp");
}

// A driver's libraries are out of RTLD_NEXT's sight, so they are named.
static void find(void *function, const char *library, const char *name)
{
    void *address = dlsym(dlopen(library, RTLD_LAZY), name);
    memcpy(function, &address, sizeof address);
}

Cookie xcb_query_extension(void *x, uint16_t length, const char *name)
{
    Cookie (*real)(void *, uint16_t, const char *);
    find(&real, "libxcb.so.1", __func__);
    const char *always_there = "BIG-REQUESTS";
    if (FROM_LAVAPIPE && length == 4 && memcmp(name, "DRI3", 4) == 0)
        return real(x, (uint16_t)strlen(always_there), always_there);
    return real(x, length, name);
}

Cookie xcb_dri3_query_version(void *x, uint32_t major, uint32_t minor)
{
    Cookie (*real)(void *, uint32_t, uint32_t);
    find(&real, "libxcb-dri3.so.0", __func__);
    return FROM_LAVAPIPE ? (Cookie){0} : real(x, major, minor);
}

void *xcb_dri3_query_version_reply(void *x, Cookie cookie, void *error)
{
    void *(*real)(void *, Cookie, void *);
    find(&real, "libxcb-dri3.so.0", __func__);
    return FROM_LAVAPIPE ? calloc(1, REPLY_SIZE) : real(x, cookie, error);
}
