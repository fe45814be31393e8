#!/usr/bin/env bats
# The shape of the checker: what may use what, and what may reach the real driver.

load ../support/helpers

OBJECTS=$BUILT/obj/tools/checker
REGISTRY=$(pkg-config --variable=prefix vulkan)/share/vulkan/registry/vk.xml

# uses OBJECT...: a line "user used" for each that needs a symbol of another.
uses() {
    nm -A "$@" | awk '{ file = $1; sub(/:.*/, "", file) }
        $2 == "U" { needs[file, $3] } $2 ~ /^[TDBR]$/ { home[$3] = file }
        END { for (pair in needs) { split(pair, part, SUBSEP); if (part[2] in home) print part[1], home[part[2]] } }' | sort -u
}

objects_of() {
    local source
    for source in "$ROOT/tools/check/$1"/*.c; do echo "$OBJECTS/$1/$(basename "$source" .c).o"; done
}

@test "no files of the checker call each other in a circle" {
    for parts in driver rules 'command command/cases support'; do
        mapfile -t objects < <(for part in $parts shared; do objects_of "$part"; done)
        uses "${objects[@]}" >edges
        (($(wc -l <edges) > 10))
        tsort edges
    done

    # The check can fail.
    tail -n 1 edges | awk '{ print $2, $1 }' >back
    run ! tsort <(cat edges back)
}

@test "the driver, the rules and the command know each other only through tools/check/shared" {
    cd "$ROOT/checker"
    run -1 grep -rE '#include ".*(rules|command)/' driver glfw shared
    run -1 grep -rE '#include ".*(driver|command)/' rules shared
    run -1 grep -rE '#include ".*(driver|rules)/' command "$ROOT/tools/lab"
    run -1 grep -rE 'findings|->seen' driver glfw
}

@test "by vk.xml, no made-up handle can reach lavapipe" {
    ask() {
        cc @"$BUILT/flags/tools.cflags" -D_GNU_SOURCE -I"$ROOT/common" "$ROOT/tests/fixtures/programs/ask_simulator.c" \
            driver/*.c "$ROOT"/tools/check/shared/*.c "$ROOT"/common/{check,names}.c @"$BUILT/flags/tools.libs" -ldl -o ask
        python3 "$ROOT/tests/check/made_up_handles.py" "$REGISTRY" ./ask driver/*.c
    }
    cp -R "$ROOT/tools/check/driver" "$ROOT/tools/check/shared" .
    run -0 ask
    says '^[3-9][0-9] ways in, 0 reach'

    # A command that is let through, a struct that is not read, and an extension that is shown.
    edit driver/surface.c '/HOOK(GetPhysicalDevicePresentRectanglesKHR)/d'
    edit driver/swapchain.c 's/VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR/0/'
    edit driver/extensions.c '/"hdr_metadata"/d'
    run -1 ask
    says vkGetPhysicalDevicePresentRectanglesKHR 'vkBindImageMemory2 VkBindImageMemorySwapchainInfoKHR' vkSetHdrMetadataEXT
}

@test "by vk.xml, a simulated GPU has all that its extensions need" {
    cc @"$BUILT/flags/lesson.cflags" "$ROOT/tests/fixtures/programs/list_extensions.c" @"$BUILT/flags/lesson.libs" -o list
    for case in old-gpu plain; do
        run triangle-check --only $case -- sh -c "[ -e $case ] || ./list $case"
        run -0 python3 "$ROOT/tests/check/unmet_needs.py" "$REGISTRY" $case
        says '[1-9][0-9]+ offered, 0 unmet'
    done
    grep -x VK_VERSION_1_1 plain
    run -1 grep VK_VERSION_1_1 old-gpu

    # The check can fail: lavapipe's list will not do for Vulkan 1.0.
    grep -v 'VK_VERSION_1_[1-9]' plain >impossible
    run -1 python3 "$ROOT/tests/check/unmet_needs.py" "$REGISTRY" impossible
    says 'VK_KHR_spirv_1_4 needs'
}
