// A message box: it shows a dialog, and waits for the user to close it.
#include <X11/Xatom.h>
#include <X11/Xlib.h>

int main(void)
{
    Display *x = XOpenDisplay(NULL);
    if (!x)
        return 1;
    const Window window = XCreateSimpleWindow(x, DefaultRootWindow(x), 0, 0, 200, 80, 0, 0, 0);
    Atom dialog = XInternAtom(x, "_NET_WM_WINDOW_TYPE_DIALOG", False);
    Atom delete_window = XInternAtom(x, "WM_DELETE_WINDOW", False);
    XChangeProperty(x, window, XInternAtom(x, "_NET_WM_WINDOW_TYPE", False), XA_ATOM, 32,
                    PropModeReplace, (unsigned char *)&dialog, 1);
    XSetWMProtocols(x, window, &delete_window, 1);
    XMapWindow(x, window);
    for (XEvent event = {0}; event.type != ClientMessage;)
        XNextEvent(x, &event);
    return XCloseDisplay(x);
}
