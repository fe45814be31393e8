# A real desktop for the tests and the benchmark: Xvfb, the openbox window manager, and lavapipe.

# start_desktop FOLDER: sets DISPLAY. Closing descriptor 3 keeps bats from waiting for these.
start_desktop() {
    local number
    mkfifo "$1/display"

    # Left alone, Xvfb can spend most of each frame giving its input buffer back to the kernel.
    GLIBC_TUNABLES=glibc.malloc.mmap_threshold=32000000:glibc.malloc.trim_threshold=64000000 \
        Xvfb -displayfd 4 -screen 0 1600x1200x24 -nolisten tcp -noreset 4>"$1/display" >/dev/null 2>&1 3>&- &
    export XVFB_PID=$!
    read -r number <"$1/display"
    export DISPLAY=:$number XDG_RUNTIME_DIR=$1 XDG_SESSION_TYPE=x11 # or GLFW 3.4 tries Wayland first

    # No animations, and none of the user's own settings.
    echo '<openbox_config xmlns="http://openbox.org/3.4/rc"><theme><animateIconify>no</animateIconify></theme></openbox_config>' >"$1/rc.xml"
    XDG_CACHE_HOME=$1 openbox --sm-disable --config-file "$1/rc.xml" --startup "touch '$1/started'" >/dev/null 2>&1 3>&- &
    export OPENBOX_PID=$!
    for _ in $(seq 600); do
        [ ! -e "$1/started" ] || break
        sleep 0.05
    done
    use_lavapipe
}

stop_desktop() {
    kill "$OPENBOX_PID" "$XVFB_PID"
}

use_lavapipe() {
    local manifests=(/usr/share/vulkan/icd.d/lvp_icd*.json) IFS=:
    export VK_ICD_FILENAMES="${manifests[*]}" VK_DRIVER_FILES="${manifests[*]}"
}

# window_of PID: waits until that program shows a window.
window_of() {
    for _ in $(seq 1000); do
        if xdotool search --onlyvisible --limit 1 --pid "$1" 2>/dev/null; then return; fi
        kill -0 "$1" || break
        sleep 0.03
    done
    return 1
}

# cpu_ticks PID: hundredths of a second, in all of its threads.
cpu_ticks() {
    awk '{ print $14 + $15 }' "/proc/$1/stat"
}
