// A private X server.
#pragma once

#include <sys/types.h>

typedef struct {
    pid_t pid;
    int announcement; // Xvfb writes its number here once it is ready
    char name[16];
} Display;

Display display_start(void);
void display_await(Display *display);
void display_stop(const Display *display);
