#include "desktop.h"

#include "text.h"

#include <stdlib.h>
#include <string.h>

// From the ICCCM: window states, and the layout of WM_NORMAL_HINTS.
enum { STATE_NORMAL = 1, STATE_ICONIC = 3 };
enum { HAS_MIN = 0x10, HAS_MAX = 0x20, HAS_MIN_AND_MAX = HAS_MIN | HAS_MAX };
enum { MIN_WIDTH = 5, MIN_HEIGHT, MAX_WIDTH, MAX_HEIGHT };

static xcb_atom_t atom(xcb_connection_t *x, const char *name)
{
    xcb_intern_atom_reply_t *reply =
        xcb_intern_atom_reply(x, xcb_intern_atom(x, 0, (uint16_t)strlen(name), name), NULL);
    if (!reply)
        give_up("lost its private display");
    const xcb_atom_t found = reply->atom;
    free(reply);
    return found;
}

Desktop desktop_open(const char *display)
{
    xcb_connection_t *x = xcb_connect(display, NULL);
    if (xcb_connection_has_error(x))
        give_up("cannot connect to its private display %s", display);
    Desktop desktop = {.x = x, .root = xcb_setup_roots_iterator(xcb_get_setup(x)).data->root};

    // Qt answers a ping under the second mask, and the other toolkits under the first.
    const uint32_t mask = XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY | XCB_EVENT_MASK_STRUCTURE_NOTIFY;
    xcb_change_window_attributes(x, desktop.root, XCB_CW_EVENT_MASK, &mask);
    desktop.protocols = atom(x, "WM_PROTOCOLS");
    desktop.delete_window = atom(x, "WM_DELETE_WINDOW");
    desktop.ping = atom(x, "_NET_WM_PING");
    desktop.state = atom(x, "WM_STATE");
    desktop.window_type = atom(x, "_NET_WM_WINDOW_TYPE");
    desktop.dialog_type = atom(x, "_NET_WM_WINDOW_TYPE_DIALOG");
    return desktop;
}

void desktop_close(const Desktop *desktop)
{
    xcb_disconnect(desktop->x);
}

#define PROPERTY_WORDS 16

// Words that the property does not have are left as they were.
static void read_property(const Desktop *desktop, xcb_window_t window, xcb_atom_t name,
                          uint32_t words[PROPERTY_WORDS])
{
    const xcb_get_property_cookie_t cookie =
        xcb_get_property(desktop->x, 0, window, name, XCB_ATOM_ANY, 0, PROPERTY_WORDS);
    xcb_get_property_reply_t *reply = xcb_get_property_reply(desktop->x, cookie, NULL);
    if (reply)
        memcpy(words, xcb_get_property_value(reply), (size_t)xcb_get_property_value_length(reply));
    free(reply);
}

static bool lists(const Desktop *desktop, xcb_window_t window, xcb_atom_t name, xcb_atom_t value)
{
    uint32_t words[PROPERTY_WORDS] = {0};
    read_property(desktop, window, name, words);
    for (int i = 0; i < PROPERTY_WORDS; i++)
        if (words[i] == value)
            return true;
    return false;
}

static bool is_dialog(const Desktop *desktop, xcb_window_t window)
{
    return lists(desktop, window, desktop->window_type, desktop->dialog_type);
}

void desktop_note_stir(Desktop *desktop)
{
    desktop->rounds = 0;
    desktop->stale_pings = desktop->pings;
}

static void note_pong(Desktop *desktop, uint32_t ping)
{
    desktop->pongs++;
    if (ping <= desktop->stale_pings)
        return;
    desktop->rounds++;
    desktop->stale_pings = desktop->pings;
}

void desktop_read_events(Desktop *desktop)
{
    for (xcb_generic_event_t *event; (event = xcb_poll_for_event(desktop->x)); free(event)) {
        const int type = event->response_type & 0x7F;
        const xcb_map_notify_event_t *map = (const xcb_map_notify_event_t *)event;
        const xcb_client_message_event_t *message = (const xcb_client_message_event_t *)event;
        if (type == XCB_MAP_NOTIFY && !map->override_redirect && !desktop->canvas &&
            !is_dialog(desktop, map->window))
            desktop->window = map->window;
        if (type == XCB_CLIENT_MESSAGE && message->data.data32[0] == desktop->ping)
            note_pong(desktop, message->data.data32[1]);
    }
    if (xcb_connection_has_error(desktop->x))
        give_up("lost its private display");
}

void desktop_watch(Desktop *desktop, xcb_window_t canvas)
{
    if (canvas == desktop->canvas)
        return;
    desktop->canvas = canvas;
    for (xcb_window_t above = canvas; above != desktop->root && above != XCB_NONE;) {
        desktop->window = above;
        xcb_query_tree_reply_t *tree =
            xcb_query_tree_reply(desktop->x, xcb_query_tree(desktop->x, above), NULL);
        above = tree ? tree->parent : XCB_NONE;
        free(tree);
    }
}

// A round trip, so the server has also done everything that was asked before.
VkExtent2D desktop_size(const Desktop *desktop)
{
    xcb_get_geometry_reply_t *reply =
        xcb_get_geometry_reply(desktop->x, xcb_get_geometry(desktop->x, desktop->window), NULL);
    const VkExtent2D size = {reply ? reply->width : 0, reply ? reply->height : 0};
    free(reply);
    return size;
}

bool desktop_is_resizable(const Desktop *desktop)
{
    uint32_t hints[PROPERTY_WORDS] = {0};
    read_property(desktop, desktop->window, XCB_ATOM_WM_NORMAL_HINTS, hints);
    return (hints[0] & HAS_MIN_AND_MAX) != HAS_MIN_AND_MAX ||
           hints[MIN_WIDTH] != hints[MAX_WIDTH] || hints[MIN_HEIGHT] != hints[MAX_HEIGHT];
}

static uint32_t within(uint32_t value, const uint32_t *hints, int least, int most)
{
    if ((hints[0] & HAS_MAX) && hints[most] > 0 && value > hints[most])
        value = hints[most];
    return (hints[0] & HAS_MIN) && value < hints[least] ? hints[least] : value;
}

VkExtent2D desktop_allowed_size(const Desktop *desktop, VkExtent2D size)
{
    uint32_t hints[PROPERTY_WORDS] = {0};
    read_property(desktop, desktop->window, XCB_ATOM_WM_NORMAL_HINTS, hints);
    return (VkExtent2D){within(size.width, hints, MIN_WIDTH, MAX_WIDTH),
                        within(size.height, hints, MIN_HEIGHT, MAX_HEIGHT)};
}

// The server may answer one request before it has sent the program its events, but not two.
static void await_delivery(const Desktop *desktop)
{
    desktop_size(desktop);
    desktop_size(desktop);
}

static void send(const Desktop *desktop, xcb_window_t window, const void *event)
{
    xcb_send_event(desktop->x, 0, window, XCB_EVENT_MASK_NO_EVENT, event);
    await_delivery(desktop);
}

static void send_protocol(const Desktop *desktop, xcb_window_t window, xcb_atom_t protocol,
                          xcb_timestamp_t time)
{
    send(desktop, window,
         &(xcb_client_message_event_t){
             .response_type = XCB_CLIENT_MESSAGE,
             .format = 32,
             .window = window,
             .type = desktop->protocols,
             .data.data32 = {protocol, time, window},
         });
}

bool desktop_has_close_button(const Desktop *desktop)
{
    return lists(desktop, desktop->window, desktop->protocols, desktop->delete_window);
}

bool desktop_ping(Desktop *desktop)
{
    if (!lists(desktop, desktop->window, desktop->protocols, desktop->ping))
        return false;
    send_protocol(desktop, desktop->window, desktop->ping, ++desktop->pings); // the pong repeats it
    return true;
}

static void configure(Desktop *desktop, uint16_t mask, uint32_t first, uint32_t second)
{
    xcb_configure_window(desktop->x, desktop->window, mask, (uint32_t[]){first, second});
    desktop_note_stir(desktop);
    await_delivery(desktop);
}

void desktop_move(Desktop *desktop, uint32_t x, uint32_t y)
{
    configure(desktop, XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, x, y);
}

void desktop_resize(Desktop *desktop, VkExtent2D size)
{
    configure(desktop, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size.width, size.height);
}

void desktop_iconify(Desktop *desktop, bool iconified)
{
    const uint32_t state[] = {iconified ? STATE_ICONIC : STATE_NORMAL, XCB_NONE};
    (iconified ? xcb_unmap_window : xcb_map_window)(desktop->x, desktop->window);
    xcb_change_property(desktop->x, XCB_PROP_MODE_REPLACE, desktop->window, desktop->state,
                        desktop->state, 32, 2, state);
    desktop_note_stir(desktop);
    await_delivery(desktop);
}

void desktop_ask_to_redraw(const Desktop *desktop)
{
    xcb_clear_area(desktop->x, 1, desktop->canvas, 0, 0, 0, 0);
    xcb_flush(desktop->x);
}

static bool is_shown(const Desktop *desktop, xcb_window_t window)
{
    xcb_get_window_attributes_reply_t *reply = xcb_get_window_attributes_reply(
        desktop->x, xcb_get_window_attributes(desktop->x, window), NULL);
    const bool shown = reply && reply->map_state == XCB_MAP_STATE_VIEWABLE;
    free(reply);
    return shown;
}

// The display is private, so every window on it is the program's. Returns how many were asked.
static unsigned close_others(const Desktop *desktop, bool dialogs)
{
    unsigned count = 0;
    xcb_query_tree_reply_t *tree =
        xcb_query_tree_reply(desktop->x, xcb_query_tree(desktop->x, desktop->root), NULL);
    for (int i = 0; tree && i < xcb_query_tree_children_length(tree); i++) {
        const xcb_window_t window = xcb_query_tree_children(tree)[i];
        if (window != desktop->window && is_shown(desktop, window) &&
            is_dialog(desktop, window) == dialogs) {
            send_protocol(desktop, window, desktop->delete_window, XCB_CURRENT_TIME);
            count++;
        }
    }
    free(tree);
    return count;
}

void desktop_press_close(const Desktop *desktop)
{
    close_others(desktop, false);
    send_protocol(desktop, desktop->window, desktop->delete_window, XCB_CURRENT_TIME);
}

bool desktop_dismiss_dialogs(Desktop *desktop)
{
    const unsigned count = close_others(desktop, true);
    desktop->dialogs += count;
    return count > 0;
}

// GLFW drops a press that is no later than the last, and a release that a press follows at once.
void desktop_key(Desktop *desktop, Key key, bool down)
{
    send(desktop, desktop->window,
         &(xcb_key_press_event_t){
             .response_type = down ? XCB_KEY_PRESS : XCB_KEY_RELEASE,
             .detail = (xcb_keycode_t)key,
             .time = 1000 + 100 * desktop->keys++,
             .root = desktop->root,
             .event = desktop->window,
             .same_screen = 1,
         });
}
