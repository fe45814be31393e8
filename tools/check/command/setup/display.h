// A private X server.
#pragma once

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    pid_t pid;
    int announcement; // Xvfb writes its number here once it is ready
    char name[16];
    bool with_opengl, has_fixed_number;
} Display;

// OpenGL is slow to start, and the course has no use for it. Another program may.
Display display_start(bool with_opengl);
void display_await(Display *display);
void display_stop(const Display *display);
