#!/usr/bin/env bats
# Debian 11's Vulkan loader, 1.2.162. It has the habits of Ubuntu 22.04's, which Gradescope uses.

load ../support/helpers
load debian

OLD=$BUILT/tests/old-loader

# It is unpacked, and never installed.
fetch() {
    cd "$BATS_FILE_TMPDIR" && from_debian deb bullseye download libvulkan1/bullseye &&
        dpkg -x libvulkan1_*.deb unpacked && mkdir -p "$OLD" && cp -a unpacked/usr/lib/*/libvulkan.so.* "$OLD/"
}

setup_file() {
    [ -e "$OLD/libvulkan.so.1" ] || (fetch) || true
}

use_old_loader() {
    [ -e "$OLD/libvulkan.so.1" ] || skip "Debian 11's libvulkan1 could not be fetched with apt"
    export LD_LIBRARY_PATH=$OLD
}

@test "stage 08 holds every case on it" {
    use_old_loader
    run -0 triangle-check --stage 8 --logs logs -- 08_resize --size 320x300
    says '0 failed, 0 skipped'
    grep 'loader: version 1.2.162' logs/plain.log
}

@test "validation judges against the simulated driver on it, whether or not the program names the layer" {
    use_old_loader
    mutant 4 swapchain.c 's/return alpha/return VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR/'
    for flag in --no-validation --verbose; do
        run -1 triangle-check --stage 4 --only plain,no-opaque -- ./mutant $flag
        says 'pass plain' 'FAIL no-opaque .*compositeAlpha'
    done
}

@test "the Gradescope zip marks rightly with it and gcc-11, within the default memory and time" {
    use_old_loader
    command -v gcc-11 || skip "gcc-11 is not installed"
    course gradescope STAGE=8 OUT="$PWD/out.zip"
    unzip -q out.zip -d source
    CC=gcc-11 MAKEFLAGS=-j2 sh source/setup.sh
    readelf -p .comment source/course/build/bin/triangle-check | grep -F ' 11.'

    # Half a CPU for ten minutes is one for five.
    autograde() {
        env -i PATH=/usr/bin:/bin CC=gcc-11 LD_LIBRARY_PATH="$OLD" AUTOGRADER="$PWD" timeout 300 \
            taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')" source/run_autograder 3>&- &
        python3 "$ROOT/tests/support/peak_memory.py" $! >peak
        wait $!
        (($(cat peak) < 768))
        run -0 jq -r '"\(.score) \(.output)"' results/results.json
    }
    solution 8 submission
    autograde
    says '^20 Full marks'
    edit submission/src/canvas.c 's/if (canvas->iconified)/if (0)/'
    autograde
    says '^16 iconified'
    rm -r submission
    course lab STAGE=8 DIR="$PWD/submission"
    autograde
    says '^0 .*TODO 08'
}
