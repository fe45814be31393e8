#!/usr/bin/env bats
# Marking finds mistakes of C: the compiler's warnings, the sanitizers, and the same mark every time.

load ../support/helpers

# slip LAB FILE SED_SCRIPT: ./work is that lab's solution with one file edited.
slip() {
    rm -rf work
    solution "$1" work
    edit "work/src/$2" "$3"
}

@test "the compiler's warnings come first, the gravest at the top, and cost nothing" {
    slip 2 instance.c 's/^    bool found = false;/    int spare;\n&/; s/^static VkDebugUtilsMessengerEXT create_messenger/int unfinished(void)\n{\n}\n\n&/'
    marked 0 2 work
    [[ ${lines[1]} == src/instance.c:*'warning: control reaches end of non-void function'* ]]
    says "unused variable 'spare'.* int spare;" 'Total: 10/10'
    jq -r .output marks.json | grep 'control reaches end'
}

@test "the compiler's errors fit a screen, with the first at the top" {
    slip 6 frames.h 's/define FRAMES_IN_FLIGHT 2/& +/'
    marked 1 6 work
    [[ ${lines[1]} == 'does not compile: src/frames.h:'* && ${lines[-1]} == 'Total: 16/20' ]]
    ((${#lines[@]} <= 24))
}

@test "the sanitizers' reports become ours, from gcc and from clang" {
    compilers=cc
    if echo 'int main(void){}' | clang -fsanitize=address -x c - -o probe 2>/dev/null; then compilers='cc clang'; fi
    for compiler in $compilers; do
        while IFS='|' read -r script words; do
            slip 2 instance.c "$script"
            CC=$compiler marked 1 2 work
            says "$words"
            never_says 'AddressSanitizer|0x[0-9a-f]{8}'
        done <<'TABLE'
s/used + 4/used/|wrote to memory past the end of an allocation, which holds 16 bytes at: src/instance.c:[0-9]+ in choose_extensions.*allocate\(used,.*mends it.*names\[used\+\+\].*it shows here
s/^    return found;/    return found \&\& *layers[0].layerName;/|read memory that has been freed at: src/instance.c:[0-9]+ in can_validate.*free\(layers\)
s/^    return found;/    return *(bool *)(found ? NULL : \&found);/|what C leaves undefined.*null pointer.* at: src/instance.c:[0-9]+ in can_validate
/free(offered)/d|never freed memory.* at: src/instance.c:[0-9]+ in loader_offers.*allocate\(.*Total: 9/10
TABLE
    done
}

@test "dead memory is found where only the driver would read it" {
    slip 3 device.c 's/^Device device_create/static const float *one(void)\n{\n    const float full = 1, *volatile kept = \&full;\n    return kept;\n}\n\n&/; s/= &priority/= one()/'
    marked 1 3 work
    says "gave vkCreateDevice a pQueuePriorities that points to 'full', a local of a function that has returned" \
        'pQueuePriorities = one\(\), <-- changing "one\(\)" mends it' 'vkCreateDevice.* it shows here'
}

@test "a value that was never set is called that, and one that Vulkan ignores costs nothing" {
    by_field='/VkSwapchainCreateInfoKHR info = {/,/^    };/{s/const \(.* info\) = {/\1; info.pNext = NULL; info.flags = 0;/; s/^ *\.\([a-zA-Z]* = .*\),/info.\1;/; s/^    };//}'
    slip 4 swapchain.c "$by_field"
    marked 1 4 work
    says 'oldSwapchain was never set' 'in swapchain_create'
    edit work/src/swapchain.c 's/info.flags = 0;/& info.oldSwapchain = NULL;/; s/^info.\(queueFamilyIndexCount\|pQueueFamilyIndices\)/if (shared) &/'
    marked 0 4 work
}

@test "a fault or a leak in one of the machine's libraries never counts" {
    cc -shared -fPIC -fno-builtin "$ROOT/tests/fixtures/programs/faulty_library.c" -o libXfaulty.so
    cp libXfaulty.so libown.so
    course export STAGE=2 DIR="$PWD/work" >/dev/null
    edit work/src/main.c 's/const Options options =/void library_work(void); library_work(); &/'
    make -s -j2 -C work CFLAGS='-g -fsanitize=address' LDLIBS="$PWD/libXfaulty.so"
    run -0 triangle-check --stage 2 --only leaks --logs logs -- work/triangle
    grep heap-buffer-overflow logs/leaks.log

    # The same library, as a part of the program.
    make -s -j2 -C work CFLAGS='-g -fsanitize=address' LDLIBS="$PWD/libown.so"
    run -1 triangle-check --stage 2 --only leaks -- work/triangle
    says 'past the end of an allocation'
}

@test "a sanitizer's report is a failure even where an exit with a message would do" {
    course export STAGE=6 DIR="$PWD/work" >/dev/null
    edit work/src/frames.c 's/VK_CHECK(\(vkQueueSubmit.*\));/if (\1 < 0) { free(swapchain->drawn); *swapchain->drawn = 0; }/'
    make -s -j2 -C work CFLAGS='-g -fsanitize=address'
    run -1 triangle-check --only device-lost -- work/triangle
    says 'wrote to memory that has been freed'
}

@test "where the sanitizers cannot start, the log says so and the marks are given" {
    solution 2 work
    run -0 bash -c 'ulimit -v 8000000 && triangle-lab grade --course "$0" --lab 02_instance --json marks.json work' "$ROOT"
    says 'AddressSanitizer and UBSan cannot start on this machine.*no fault of the program' 'Total: 10/10'
    jq -r .output marks.json | grep 'cannot start'

    # A compiler that has none.
    printf '#!/bin/sh\ncase $* in *-fsanitize=*) echo "no libasan" && exit 1 ;; esac\nexec cc "$@"\n' >bare
    chmod +x bare
    CC=$PWD/bare marked 0 2 work
    says 'cannot start.*no libasan'
}

@test "a sanitizer that fails to start gives no verdict" {
    course export STAGE=2 DIR="$PWD/work" >/dev/null
    make -s -j2 -C work CFLAGS='-g -fsanitize=address'
    run -2 triangle-check --stage 2 --only plain -- sh -c 'ulimit -v 8000000 && exec work/triangle'
    says "the program's sanitizer failed"
}

@test "without ptrace, leaks are not looked for, and the report says so" {
    cc -D_GNU_SOURCE "$ROOT/tests/fixtures/programs/as_in_container.c" -o strict
    solution 2 work
    run -0 ./strict triangle-lab grade --course "$ROOT" --lab 02_instance work
    says 'LeakSanitizer cannot run on this machine' 'Total: 10/10'
    edit work/src/instance.c 's/used + 4/used/'
    run -1 ./strict triangle-lab grade --course "$ROOT" --lab 02_instance work
    says 'past the end of an allocation'
}

@test "the owner's own settings for the sanitizers change no mark" {
    slip 2 instance.c '/free(offered)/d'
    LSAN_OPTIONS=detect_leaks=0 ASAN_OPTIONS=poison_heap=0 marked 1 2 work
    says 'Total: 9/10'
}

# Each step is done a moment before its fault, so that a checker which only glances would vary.
@test "a wrong sType or handle gets the same verdicts every time" {
    same_each_time() {
        for _ in 1 2 3 4 5 6 7 8; do
            triangle-check --proven --jobs 4 --stage "$1" --only "$2" --json out.json -- ./mutant --size 99x99 >out.txt || true
            [ "$(jq -r '[.cases[].status] | join(" ")' out.json)" = "$3" ] || { cat out.txt && return 1; }
        done
    }
    mutant 4 swapchain.c '/IMAGE_VIEW_CREATE_INFO/d'
    same_each_time 4 plain,no-driver,swapchain,image-views 'failed passed passed failed'
    mutant 5 render_pass.c 's/&swapchain->views/(void *)\&swapchain->images/'
    same_each_time 5 plain,no-driver,render-pass,framebuffers 'failed passed passed failed'
    mutant 7 frames.c 's/^    uint32_t image;/    if (frames->shown == 3) vkDestroyFence(device->handle, (VkFence)8, NULL);\n&/'
    same_each_time 7 plain,pipeline,triangle 'failed passed passed'
}
