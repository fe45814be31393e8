#!/usr/bin/env bats
# The stages on a second real driver: SwiftShader, as Debian's Chromium carries it.

load ../support/helpers
load ../support/with_desktop
load ../support/pictures

MANIFEST=$(sed -n 's/^swiftshader *file:\([^ ]*\).*/\1/p' "$ROOT/tools/scripts/packages.txt")

teardown() {
    [ -z "${pid:-}" ] || kill -9 "$pid" 2>/dev/null || true
    [ ! -f out ] || cat out
}

# use SwiftShader|llvmpipe: the only driver from here on, by the name of its GPU.
use() {
    [ -f "$MANIFEST" ] || skip '"make setup test ONLY=swiftshader" installs SwiftShader'
    export DISPLAY=$DESKTOP VK_DRIVER_FILES=$MANIFEST VK_ICD_FILENAMES=$MANIFEST
    [ "$1" = SwiftShader ] || use_lavapipe
    driver=$1
}

open() {
    "$@" >out 2>&1 3>&- &
    pid=$!
    window=$(window_of $pid)
}

close() {
    wmctrl -i -c "$window"
    eventually is_gone "$pid"
    wait "$pid"
    pid=
    run -1 grep -E '^(validation|warning|error):|^X Error' out
}

ran_validated() {
    grep -qx 'Validation: on' out
    [ "$(grep -c '^GPU [0-9]*:' out)" = 1 ]
    grep -q "^GPU 0: $driver" out
}

# on_lavapipe PROGRAM: saves its picture as lavapipe.ppm.
on_lavapipe() {
    use llvmpipe
    open "$1"
    eventually shows 'p{w-1,h-1}.b > 0.1 && p{w-1,h-1}.r < 0.1'
    import -silent -window "$window" -depth 8 lavapipe.ppm
    close
    ran_validated
}

# No channel of any pixel is more than 2 of 255 from lavapipe's.
is_alike() {
    local gap
    gap=$(convert swiftshader.ppm lavapipe.ppm -compose difference -composite -separate -evaluate-sequence max \
        -format '%[fx:round(255 * maxima)]' info:)
    echo "they differ by $gap"
    [ "$(identify -format %G swiftshader.ppm)" = "$(identify -format %G lavapipe.ppm)" ] && [ "$gap" -le 2 ]
}

shows_the_same() {
    import -silent -window "$window" -depth 8 swiftshader.ppm && is_alike
}

# SwiftShader lets a program draw into an image that the X server is still copying, so a look at the
# window may catch half a frame. Hence more than one look.
draws_alike() {
    on_lavapipe "$1"
    use SwiftShader
    open "$1"
    eventually shows_the_same || is_alike
    close
    ran_validated
}

@test "the stages that draw nothing run on SwiftShader, and validation is silent" {
    use SwiftShader
    for stage in $(lib all_stages | head -n 5); do
        open "$stage"
        eventually grep -q 'Nothing is drawn' out
        close
        case $stage in
        01*) ;;
        02*) grep -x 'Validation: on' out ;;
        *) ran_validated ;;
        esac
    done
}

@test "each stage that draws gives lavapipe's picture on SwiftShader, and validation is silent" {
    for stage in $(lib all_stages | tail -n +6); do
        draws_alike "$stage"
        [[ $stage == 06* ]] || [ "$(convert swiftshader.ppm -format '%[fx:maxima.r > 0.9]' info:)" = 1 ]
    done
}

@test "that comparison refuses a triangle that is one pixel out of place, or a little too dark" {
    draws_alike 07_triangle
    mutant 7 pipeline.c 's/\.maxDepth = /.x = 1, &/'
    on_lavapipe ./mutant
    run -1 is_alike

    convert swiftshader.ppm -evaluate multiply 0.98 lavapipe.ppm
    run -1 is_alike
}

@test "stage 08 follows resizes on SwiftShader" {
    use SwiftShader
    open 08_resize
    eventually triangle 800 600 400 300
    xdotool windowsize "$window" 1000 400
    eventually triangle 1000 400 500 200
    xdotool windowsize "$window" 300 500
    eventually triangle 300 500 150 250
    close
    ran_validated
}

# docs/reference/troubleshooting.md says why stages 04 and 05 need this.
@test "every stage ends well after --frames, on a display without shared memory" {
    use SwiftShader
    # shellcheck disable=SC2016,SC2046 # for the inner shell; one word per stage
    run -0 xvfb-run -a -s '-screen 0 900x700x24 -noreset -extension MIT-SHM' \
        sh -ec 'for stage; do timeout 60 "$stage" --frames 5; done' sh $(lib all_stages)
    says 'GPU 0: SwiftShader'
    never_says '^(validation|warning|error):|X Error'
}
