#!/usr/bin/env bats
# Debian 13 in a chroot: GLFW 3.4, and newer Mesa, validation and gcc. Run by name, as root.
# NEW_DEBIAN=sid takes the newest of each instead, which changes too often for CI.
# Its programs open their windows on this system's Xvfb.

load ../support/helpers
load debian
load ../support/desktop
load ../support/pictures

BACKGROUND='#161822' # the stages' clear colour

setup_file() {
    can_chroot || return 0
    bare_system "${NEW_DEBIAN:-trixie}"
    copy_course "$SYSTEM/my course"
    inside / sh -c 'apt-get update -qq && apt-get install -y -qq --no-install-recommends make' >/dev/null 2>&1
    new make -j2 setup run >"$BATS_FILE_TMPDIR/first" 2>&1 || echo "it exited $?" >>"$BATS_FILE_TMPDIR/first"
    new make -j2 setup all >"$BATS_FILE_TMPDIR/second" 2>&1 || echo "it exited $?" >>"$BATS_FILE_TMPDIR/second"
    new DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends weston >/dev/null 2>&1
    start_desktop "$BATS_FILE_TMPDIR"
    export DESKTOP=$DISPLAY
}

teardown_file() {
    [ -z "${DESKTOP:-}" ] || stop_desktop
}

teardown() {
    [ -z "${window:-}" ] || close
    [ ! -f out ] || cat out
}

new() {
    inside '/my course' "$@"
}

need_system() {
    [ -n "${SYSTEM:-}" ] || skip "a chroot needs root and debootstrap"
    export DISPLAY=$DESKTOP
}

find_window() {
    window=$(wmctrl -l | awk -v title="$1" 'index($0, title) { print $1 }')
    [ -n "$window" ]
}

# open TITLE COMMAND...
open() {
    new DISPLAY="$DESKTOP" XDG_SESSION_TYPE=x11 timeout 300 "${@:2}" >out 2>&1 3>&- &
    pid=$!
    eventually find_window "$1"
}

close() {
    wmctrl -i -c "$window"
    window=
    eventually is_gone "$pid"
    wait "$pid"
}

# start_weston SCALE: with a plain white desktop. GLFW 3.4 crashes in glfwInit if a compositor has no
# seat, and Weston's headless back end has none. Its X11 back end has one, and needs no screen on Xvfb.
start_weston() {
    local folder=/run/weston-$BATS_TEST_NUMBER
    mkdir -m 700 "$SYSTEM$folder"
    printf '%s\n' '[shell]' background-color=0xffffffff panel-position=none startup-animation=none >"$SYSTEM$folder/weston.ini"
    SESSION=("XDG_RUNTIME_DIR=$folder" XDG_SESSION_TYPE=wayland WAYLAND_DISPLAY=wayland-0)
    open 'Weston Compositor' env "${SESSION[0]}" weston --backend=x11 --renderer=pixman --config="$folder/weston.ini" \
        --socket=wayland-0 --width=700 --height=500 --scale="$1"
    eventually test -S "$SYSTEM$folder/wayland-0"
    eventually shows 'mean.r > 0.99'
}

# on_weston CHECK [VARIABLE=VALUE...] PROGRAM: runs it with a window of 300x200, until that check passes.
on_weston() {
    local client passed=0
    rm -f "$SYSTEM/enough"
    # shellcheck disable=SC2016 # for the inner shell
    new "${SESSION[@]}" timeout 60 sh -c 'env "$@" --size 300x200 & until [ -e /enough ]; do sleep 0.1; done' sh "${@:2}" 3>&- &
    client=$!
    eventually eval "$1" || passed=1
    touch "$SYSTEM/enough"
    wait $client
    eventually shows 'mean.r > 0.99'
    return $passed
}

# covers WxH: on Weston's desktop, the course's background colour spans that many pixels.
covers() {
    import -silent -window "$window" -depth 8 seen.ppm
    [ "$(convert seen.ppm -fuzz 1% -fill white +opaque "$BACKGROUND" -bordercolor white -border 1 -trim -format %wx%h info:)" = "$1" ]
}

# Besides those 300x200 pixels, a good deal is drawn.
is_framed() {
    covers 300x200 && (($(convert seen.ppm -fill black +opaque white -format '%[fx:round((1 - mean) * w * h)]' info:) > 300 * 215))
}

is_silent() {
    never_says '^(validation|warning|error):'
    [[ $1 == 01* ]] || says 'Validation: on'
}

@test "on a bare Debian 13, make setup run draws the triangle, and everything builds without a warning" {
    need_system
    run -0 cat "$BATS_FILE_TMPDIR/first" "$BATS_FILE_TMPDIR/second"
    says 'loader: version 1\.4' 'Validation: on' 'Saved a 800x600 screenshot'
    never_says '^(it exited|validation:|error:)|\.[ch]:[0-9:]+ warning:'
    [ "$(convert "$SYSTEM/my course/build/triangle.png" -format '%[fx:p{400,180}.r > 0.8 && p{5,5}.r < 0.1]' info:)" = 1 ]
    new pkg-config --atleast-version=3.4 glfw3
    run -0 new make -s setup
    says 'nothing is missing'
}

@test "every stage runs there on X11, and validation is silent" {
    need_system
    for stage in $(lib all_stages); do
        open "$stage" "build/bin/$stage"
        case $stage in
        0[1-5]*) ;;
        06*) eventually shows 'w == 800 && maxima.r < 0.1 && minima.b > 0.12' ;;
        0[78]*) eventually triangle 800 600 400 300 ;;
        *) eventually triangle 800 600 300 300 ;;
        esac
        close
        run -0 cat out
        is_silent "$stage"
        [[ $stage == 01* ]] || says 'VK_KHR_x(cb|lib)_surface'
    done
}

@test "every stage runs there on Wayland, and validation is silent" {
    need_system
    start_weston 1
    for stage in $(lib all_stages); do
        run -0 new "${SESSION[@]}" WAYLAND_DEBUG=client timeout 60 "build/bin/$stage" --frames 10 --size 300x200
        is_silent "$stage"
        says 'xdg_toplevel.*set_title'
        [[ $stage == 0[1-5]* ]] || (($(grep -c '{mesa vk.*wl_surface.*\.attach(wl_buffer' <<<"$output") >= 10))
    done
}

@test "so it does on headless Weston, once GLFW is kept from crashing for lack of a seat" {
    need_system
    mkdir -m 700 "$SYSTEM/run/headless"
    cp "$ROOT/tests/fixtures/programs/no_seat.c" "$SYSTEM/"
    inside / cc -D_GNU_SOURCE -shared -fPIC no_seat.c -o no_seat.so
    for stage in $(lib all_stages); do
        # shellcheck disable=SC2016 # for the inner shell
        run -0 new XDG_RUNTIME_DIR=/run/headless XDG_SESSION_TYPE=wayland timeout 60 \
            weston --backend=headless --renderer=pixman --log=/run/headless/log -- \
            /bin/sh -c 'LD_PRELOAD=/no_seat.so "$@"; echo "it exited $?"' sh "build/bin/$stage" --frames 10 --size 300x200
        is_silent "$stage"
        says 'it exited 0'
        [[ $stage == 01* ]] || says VK_KHR_wayland_surface
    done
}

@test "after make setup a Wayland window has a frame, which it lacks without libdecor's plugin" {
    need_system
    grep 'installing with apt-get: libdecor' "$BATS_FILE_TMPDIR/first"
    start_weston 1
    on_weston is_framed build/bin/08_resize
    on_weston 'covers 300x200 && ! is_framed' LIBDECOR_PLUGIN_DIR=/mnt build/bin/08_resize
}

@test "on a Wayland desktop with a scale of 2, stages 06 to 08 fill their windows" {
    need_system
    start_weston 2
    for stage in 06_main_loop 07_triangle 08_resize; do
        on_weston 'covers 600x400' "build/bin/$stage"
    done
}

@test "lab 01's experiment finds no display, even beside a compositor" {
    need_system
    # shellcheck disable=SC2016 # Markdown's quotes
    experiment=$(sed -n 's|.*`\(env .*\) \./triangle`.*|\1|p' "$ROOT/labs/01_window.md")
    [ -n "$experiment" ]
    start_weston 1
    for session in wayland x11 tty; do
        run -1 new "${SESSION[@]}" DISPLAY="$DESKTOP" XDG_SESSION_TYPE=$session sh -c "$experiment build/bin/01_window --frames 1"
        says 'warning: GLFW: ' 'no display to open a window on'
    done

    # With both variables unset, this GLFW finds the compositor.
    new "${SESSION[0]}" build/bin/01_window --frames 1

    # This system's GLFW may be 3.3.
    run -1 sh -c "$experiment 01_window --frames 1"
    says 'warning: GLFW: ' 'no display to open a window on'
}

@test "a validation error there names its rule" {
    need_system
    new make -s export STAGE=4 DIR=/wrong
    edit "$SYSTEM/wrong/src/swapchain.c" 's/\.imageArrayLayers = 1/.imageArrayLayers = 0/'
    inside /wrong make -s -j2
    run ! inside /wrong DISPLAY="$DESKTOP" XDG_SESSION_TYPE=x11 timeout 60 ./triangle --frames 1
    grep '^validation:.*VUID-VkSwapchainCreateInfoKHR-imageArrayLayers-01275' <<<"$output" | grep -v 'html#VUID'
}

@test "with that glslang too, an error in an included shader file names its line" {
    need_system
    new make -s export STAGE=7 DIR=/included
    edit "$SYSTEM/included/shaders/triangle.frag" '/^#version/a #include "own.glsl"'
    printf '\nconst float one = nothing;\n' >"$SYSTEM/included/shaders/own.glsl"
    run -2 inside /included make -s
    says "shaders/own.glsl:2: error: 'nothing'"
    echo 'const float one = 1.0;' >"$SYSTEM/included/shaders/own.glsl"
    inside /included make -s build/shaders/triangle.frag.inc
}

@test "the checker passes stages 08 and 12 there, and fails a wrong program" {
    need_system
    for stage in 08_resize 12_live_shaders; do
        run -0 new build/bin/triangle-check --stage $stage -- build/bin/$stage
        says ' 0 failed, 0 skipped'
    done
    run -1 new build/bin/triangle-check --stage 8 --only resize -- build/bin/07_triangle
}

# checked_there STAGE FILE SED_SCRIPT CASE: that case fails on the stage with that edit.
checked_there() {
    new make -s export STAGE="$1" DIR="/$4"
    edit "$SYSTEM/$4/src/$2" "$3"
    inside "/$4" make -s -j2
    run -1 inside "/$4" '/my course/build/bin/triangle-check' --stage "$1" --only "$4" -- ./triangle
}

@test "the checker there passes a stage, and hears no warning from validation" {
    need_system
    run -0 new build/bin/triangle-check --stage 10 --logs logs -- build/bin/10_dynamic_rendering
    says ' 0 failed, 0 skipped'
    run -0 cat "$SYSTEM/my course/logs/plain.log"
    is_silent 10
}

@test "it names the same cause there as with the older validation" {
    need_system
    checked_there 6 frames.c '/vkDestroyFence/d' leaks
    says 'VkFence.* at: src/frames.c:[0-9]+ .*vkCreateFence.*made here'
    checked_there 11 vertex_buffer.c 's/\.stride = sizeof(Vertex)/.stride = sizeof corners/' vertex-layout
    says 'past the end of its buffer'
}
