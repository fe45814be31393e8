#!/usr/bin/env bats
# The stages on lavapipe itself, in real windows under a window manager.

load ../support/helpers
load ../support/with_desktop
load ../support/pictures

teardown() {
    [ -z "${pid:-}" ] || kill -9 "$pid" 2>/dev/null || true
    [ ! -f out ] || cat out
}

open() {
    export DISPLAY=$DESKTOP
    "$@" >out 2>&1 3>&- &
    pid=$!
    window=$(window_of $pid)
}

# The program exits 0, and validation has had nothing to say.
ends_cleanly() {
    eventually is_gone $pid
    wait $pid
    pid=
    run -1 grep -E '^(validation|warning|error):|Sanitizer|runtime error' out
}

close() {
    wmctrl -i -c "$window"
    ends_cleanly
}

press() {
    timeout 30 xdotool windowactivate --sync "$window" key "$1"
}

picture() {
    import -silent -window "$window" -depth 8 ppm:- | cksum
}

differs_from() {
    [ "$(picture)" != "$1" ]
}

has_lines() {
    [ -f meter ] && (($(wc -l <meter) >= $1))
}

open_metered() {
    cp "$BUILT/lib/meter.so" .
    open env LD_PRELOAD=./meter.so METER_FILE=meter "$@" --no-validation
}

@test "every stage validates in silence, and exits 0 on Esc and on the close button" {
    for stage in $(lib all_stages); do
        open "$stage"
        press Escape
        ends_cleanly
        open "$stage"
        close
        [[ $stage == 01* ]] || grep -x 'Validation: on' out
    done
}

@test "stage 06 clears the whole window to a dark colour" {
    open 06_main_loop
    eventually shows 'w == 800 && h == 600 && maxima.r < 0.1 && minima.b > 0.12 && maxima.b < 0.15'
    close
}

@test "stage 07 draws the triangle, sRGB-encoded" {
    open 07_triangle
    eventually triangle 800 600 400 300
    shows 'abs(p{400,350}.r * 255 - 156) < 2 && abs(p{400,350}.b * 255 - 156) < 2 && p{5,5}.b < 0.15'
    close
}

@test "stage 08 follows real resizes, down to 1x1 and back" {
    open 08_resize
    for size in '1200 400' '300 900' '1 1' '640 480'; do
        read -r width height <<<"$size"
        xdotool windowsize "$window" "$width" "$height"
        if ((width == 1)); then
            eventually shows 'w == 1 && h == 1 && r > 0.6'
        else
            eventually triangle "$width" "$height" $((width / 2)) $((height / 2))
        fi
    done
    close
}

@test "stage 08 comes back from being iconified, and can be closed while it is" {
    open 08_resize
    eventually triangle 800 600 400 300
    timeout 30 xdotool windowminimize --sync "$window"
    xdotool windowsize "$window" 400 400
    press a
    eventually triangle 400 400 200 200
    timeout 30 xdotool windowminimize --sync "$window"
    close
}

@test "--on-demand redraws after a resize" {
    open 08_resize --on-demand
    eventually triangle 800 600 400 300
    xdotool windowsize "$window" 500 300
    eventually triangle 500 300 250 150
    close
}

@test "a size change costs one swapchain, no pipeline and one device wait" {
    open_metered 08_resize
    for step in 1 2 3 4 5; do
        eventually has_lines $step
        xdotool windowsize "$window" $((300 + step * 40)) 300
    done
    eventually has_lines 6
    close
    [ "$(tail -n 1 meter | cut -d ' ' -f 5-7)" = '6 1 5' ]
}

@test "a steady frame allocates nothing, makes nothing and waits for no device" {
    for stage in 08_resize 09_transform 10_dynamic_rendering; do
        rm -f meter
        METER_EVERY=10 open_metered $stage
        eventually has_lines 5
        close
        [ "$(cut -d ' ' -f 5- meter | uniq | wc -l)" = 1 ]
        awk '$8 == 0 || $9 == 0 { exit 1 }' meter # the meter did see the set-up
    done
}

@test "stage 09 keeps its shape in a wide and in a tall window" {
    open 09_transform --size 1000x300
    eventually triangle 1000 300 150 150
    xdotool windowsize "$window" 400 900
    eventually triangle 400 900 200 200
    close
}

@test "stage 09 turns after Space, or with --spin" {
    open 09_transform --on-demand
    eventually triangle 800 600 300 300
    still=$(picture)
    press space
    eventually differs_from "$still"
    close
    open 09_transform --spin
    eventually shows 'p{400,300}.r > 0.5'
    eventually differs_from "$(picture)"
    close
}

@test "stage 10 gives stage 09's picture, pixel for pixel" {
    for stage in 09_transform 10_dynamic_rendering; do
        open $stage
        eventually triangle 800 600 300 300
        picture >$stage.hash
        close
    done
    cmp 09_transform.hash 10_dynamic_rendering.hash
}

@test "stage 08 is clean under AddressSanitizer and UBSan" {
    course export STAGE=08 DIR="$PWD/checked"
    make -s -j2 -C checked CFLAGS='-g -fsanitize=address,undefined -fno-sanitize-recover=all'

    # lavapipe and LLVM leak on their own, and are unloaded before their frames can be named.
    open env ASAN_OPTIONS=detect_leaks=0 checked/triangle
    eventually triangle 800 600 400 300
    xdotool windowsize "$window" 500 300
    eventually triangle 500 300 250 150
    close
    ASAN_OPTIONS=detect_leaks=0 triangle-check --stage 8 --timeout 30 \
        --only split-queues,count-change,format-change,query-surface-lost,old-swapchain,minimised-close -- checked/triangle
}

@test "--as simulates a driver on the user's display" {
    export DISPLAY=$DESKTOP
    run -0 triangle-check --as two-images -- 08_resize --frames 3
    says 'playing two-images' 'Swapchain: 2 images'
    run -1 triangle-check --as out-of-memory:vkCreateFence -- 08_resize
    says 'vkCreateFence failed with VK_ERROR_OUT_OF_HOST_MEMORY'
    for call in frame-results:vkQueueSubmit2 timeline-refused:vkCreateSemaphore; do
        run -1 triangle-check --as $call -- 10_dynamic_rendering
        says "${call#*:} failed with VK_ERROR_OUT_OF_HOST_MEMORY"
    done
    run -2 triangle-check --as plain:vkCreateFence -- 08_resize
    says 'plain does not take the name of a call'
    triangle-check --as rgba-only -- 08_resize >out 2>&1 3>&- &
    pid=$!
    window=$(timeout 30 xdotool search --sync --onlyvisible --name 08_resize)
    eventually triangle 800 600 400 300
    close
}

@test "on an older GPU stage 10 names each missing feature, and the stage to use" {
    DISPLAY=$DESKTOP run -1 triangle-check --as old-gpu -- 10_dynamic_rendering
    says dynamicRendering synchronization2 timelineSemaphore STAGE=09
}

@test "make run opens a window when there is a display" {
    DISPLAY=$DESKTOP run -0 course run STAGE=triangle ARGS='--frames 2 --size=64X48'
    says 'Swapchain: . images, 64x48'
    never_says Xvfb
}
