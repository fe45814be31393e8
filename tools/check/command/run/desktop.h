// Acts as the user and the window manager on a private display.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan.h>
#include <xcb/xcb.h>

typedef struct {
    xcb_connection_t *x;
    xcb_window_t root;
    xcb_window_t window; // the program's; 0 until it shows one
    xcb_window_t canvas; // the surface's: the same, or one inside it
    unsigned pings, pongs;

    // Pongs since the last stir, each to a ping that was sent after the one before had come. Two
    // show that the program has been all the way round its loop.
    unsigned rounds;
    unsigned stale_pings; // those up to this one count for no more rounds

    unsigned dialogs; // that were dismissed
    unsigned keys;    // events that were sent
    xcb_atom_t protocols, delete_window, ping, state, window_type, dialog_type;
} Desktop;

Desktop desktop_open(const char *display);
void desktop_close(const Desktop *desktop);
void desktop_read_events(Desktop *desktop);

void desktop_watch(Desktop *desktop, xcb_window_t canvas);

bool desktop_is_resizable(const Desktop *desktop);
bool desktop_has_close_button(const Desktop *desktop);

// The nearest size that the window's own limits allow.
VkExtent2D desktop_allowed_size(const Desktop *desktop, VkExtent2D size);
VkExtent2D desktop_size(const Desktop *desktop);

// False if the window does not take pings. An answer proves that its event loop is running.
bool desktop_ping(Desktop *desktop);
void desktop_note_stir(Desktop *desktop); // the program has something new to deal with

void desktop_move(Desktop *desktop, uint32_t x, uint32_t y);
void desktop_resize(Desktop *desktop, VkExtent2D size);
void desktop_iconify(Desktop *desktop, bool iconified);
void desktop_ask_to_redraw(const Desktop *desktop);
void desktop_press_close(const Desktop *desktop); // on each of its windows
bool desktop_dismiss_dialogs(Desktop *desktop);   // false if there is none

// X's codes.
typedef enum {
    KEY_ESCAPE = 9,
    KEY_ENTER = 36,
    KEY_J = 44,
    KEY_SPACE = 65,
    KEY_UP = 111,
    KEY_LEFT = 113,
    KEY_RIGHT = 114,
    KEY_DOWN = 116,
} Key;

// A key that is down already repeats.
void desktop_key(Desktop *desktop, Key key, bool down);
