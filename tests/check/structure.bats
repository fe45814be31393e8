#!/usr/bin/env bats
# The shape of the tools: what may use what, and what may reach the real driver.

load ../support/helpers

REGISTRY=$(pkg-config --variable=prefix vulkan)/share/vulkan/registry/vk.xml

# uses OBJECT...: a line "user used" for each that needs a symbol of another.
uses() {
    nm -A "$@" | awk '{ file = $1; sub(/:.*/, "", file) }
        $2 == "U" { needs[file, $3] } $2 ~ /^[TDBR]$/ { home[$3] = file }
        END { for (pair in needs) { split(pair, part, SUBSEP); if (part[2] in home) print part[1], home[part[2]] } }' | sort -u
}

# edges FOLDER...: as `uses`, of all that is in those folders of tools/, by their paths there.
edges() {
    # shellcheck disable=SC2046 # the course's file names have no spaces
    (cd "$BUILT/obj/tools/tools" && uses $(cd "$ROOT/tools" && find "$@" -name '*.c' | sed 's/c$/o/'))
}

# includes: a line "user used" for each #include by which one file of tools/ names another by its path.
includes() {
    (cd "$ROOT/tools" && grep -r --include='*.[ch]' '^#include "\.\./' .) | awk -F'[:"]' '{
        used = $1; sub(/[^\/]*$/, $3, used)
        while (sub(/[^\/.]+\/\.\.\//, "", used));
        print substr($1, 3), substr(used, 3) }'
}

# against_order FOLDER...: prints each edge by which one of those uses a later one.
against_order() {
    awk -v order="$*" 'function rank(path,    i) { for (i = count; i > 0 && index(path, folder[i] "/") != 1; i--); return i }
        BEGIN { count = split(order, folder) } rank($1) && rank($1) < rank($2)'
}

@test "no files of the tools call each other in a circle" {
    for folders in 'check/driver check/shared' 'check/rules check/shared' 'check/glfw check/shared' \
        'check/command check/shared support' 'lab support'; do
        # shellcheck disable=SC2086 # several folders
        edges $folders >found
        (($(wc -l <found) > 5))
        tsort found
    done

    # The check can fail.
    tail -n 1 found | awk '{ print $2, $1 }' >back
    run ! tsort <(cat found back)
}

@test "a submission flows one way, and nothing that marks it changes a student's files" {
    order=(support lab/{code,definition,workspace,intake,checking,locating,marking,report,class})
    { edges lab support && includes; } >found
    grep '^lab/marking/grade.c lab/intake/submission.h$' found
    run -0 against_order "${order[@]}" <found
    [ -z "$output" ]
    run -1 grep -E '^lab/(intake|checking|locating|marking|report|class)/.* lab/workspace/|^lab/.* check/|^check/.* lab/' found
    run -0 against_order "${order[@]}" <<<'lab/checking/attempt.o lab/marking/grade.o'
    [ -n "$output" ]
}

@test "the driver, the rules and the command know each other only through tools/check/shared" {
    cd "$ROOT/tools/check"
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
