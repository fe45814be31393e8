# A Wine of the tests' own, without the parts of Wine 8 that now and then fail a correct program.

# start_wine FOLDER: needs DISPLAY.
start_wine() {
    export WINEPREFIX=$1/wine WINEDEBUG=-all
    mkdir "$WINEPREFIX" "$1/wine-bin"

    # No downloads and no menu entries.
    local disabled=mscoree,mshtml,winemenubuilder.exe

    # No gamepads and no news of devices. GLFW asks for both, and Wine starts a thread for each.
    # glfwTerminate may unload xinput while its thread still runs in it, and a thread that Wine
    # kills at exit may be holding malloc's lock.
    disabled+=,xinput1_1,xinput1_2,xinput1_3,xinput1_4,xinput9_1_0,dinput8,plugplay.exe
    export WINEDLLOVERRIDES=$disabled=

    # No random addresses, where the system allows that. Debian's Wine has no preloader, so Linux may
    # put the heap on the pages at 0x7ffe0000 that Wine needs.
    if setarch -R true 2>/dev/null; then
        printf '#!/bin/sh\nexec setarch -R "%s" "$@"\n' "$(command -v wine)" >"$1/wine-bin/wine"
        chmod +x "$1/wine-bin/wine"
        export PATH=$1/wine-bin:$PATH
    fi
    wineserver -p >/dev/null 2>&1 3>&-
    wine wineboot -i >/dev/null 2>&1 3>&-
}

stop_wine() {
    wineserver -k || true # only that of WINEPREFIX
    wineserver -w
}
