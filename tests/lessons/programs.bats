#!/usr/bin/env bats
# The stages' flags, output and failures.

load ../support/helpers
load ../support/with_desktop

teardown() {
    [ -z "${weston:-}" ] || kill "$weston"
}

on_desktop() {
    DISPLAY=$DESKTOP timeout 60 "$@"
}

@test "--help needs no display, and lists every flag" {
    run -0 01_window --help
    says --frames --size --gpu --present-mode --no-validation --on-demand --verbose --spin
}

@test "a bad flag or value exits 2, naming it and what is allowed" {
    while IFS='|' read -r words message; do
        # shellcheck disable=SC2086
        run -2 08_resize $words
        says "$message"
    done <<'TABLE'
--colour|unknown flag '--colour'.*--frames
--frames|--frames needs a value
--frames 0|'0' for --frames.*from 1
--frames=-1|'-1' for --frames
--frames 99999999999999999999999|for --frames
--frames 3x|'3x' for --frames
--size 800|'800' for --size.*WxH
--size 0x5|'0x5' for --size
--size 16385x1|16384
--size=|--size needs a value
--present-mode vsync|'vsync'.*fifo, fifo-relaxed, mailbox or immediate
--present-mode mail|'mail'
--gpu --verbose|for --gpu
TABLE
}

@test "each stage prints what it adds, and --frames ends it" {
    while read -r stage message; do
        run -0 on_desktop "$stage" --frames 2
        says "$message"
    done <<'TABLE'
01_window Window: 800x600
02_instance version 1\..*Validation: on.*VK_KHR_surface
03_device GPU 0: llvmpipe.*Using GPU 0.*Queue families
04_swapchain Surface offers.*Swapchain: . images, 800x600, B8G8R8A8_SRGB, fifo
05_render_pass Render pass: one.*Framebuffers: [3-9]
TABLE
}

@test "values work after = and in any letter case" {
    run -0 on_desktop 08_resize --frames=2 --size=33X21 --present-mode=FIFO-Relaxed --gpu LLVMpipe --verbose --no-validation
    says '33x21, B8G8R8A8_SRGB, fifo-relaxed' 'named by --gpu' 'Validation: off' \
        'offers layer' 'offers extension VK_KHR_swapchain' 'format B8G8R8A8_UNORM'
    run -2 on_desktop 03_device --gpu 7
    says 'GPU 0: ' "'7' for --gpu"
}

@test "no display, no driver and no layer are told apart" {
    run -1 08_resize
    says 'no display.*DISPLAY'
    XDG_DATA_DIRS=/nonexistent run -0 on_desktop 08_resize --frames 1
    says 'warning: no validation layer.*Install vulkan-validationlayers' 'Validation: off'
    never_says VK_DRIVER_FILES
    unset VK_ICD_FILENAMES VK_DRIVER_FILES
    XDG_DATA_DIRS=/nonexistent run -1 on_desktop 08_resize
    says 'no Vulkan driver.*mesa-vulkan-drivers'
}

@test "a display that is gone, drivers that find no GPU and an overlay that hides it each get their way out" {
    DISPLAY=:59000 run -1 08_resize
    says 'no display.*SSH.*reconnect or unset'

    unset VK_ICD_FILENAMES VK_DRIVER_FILES
    # Loaders differ: some fail the call (-3), and some list nothing.
    for result in -3 0; do
        echo "int vkEnumeratePhysicalDevices(void *i, unsigned *n) { *n = 0; return $result; }" |
            cc -shared -fPIC -x c - -o none.so
        for program in 03_device '03_device --gpu 0' 10_dynamic_rendering; do
            # shellcheck disable=SC2086
            run -1 on_desktop env LD_PRELOAD=./none.so $program --frames 1
            says 'virtual machine.*lavapipe' "VK_LOADER_LAYERS_DISABLE='~implicit~'"
            never_says 'above|broken'
        done
    done
}

@test "a stale variable or a broken manifest is named, and nothing is said to need installing" {
    unset VK_ICD_FILENAMES VK_DRIVER_FILES
    mkdir -p broken/vulkan/icd.d gone
    echo '{ broken' | tee broken/layer.json >broken/vulkan/icd.d/driver.json
    sed 's/"library_path": *"[^"]*"/"library_path": "libgone.so"/' \
        /usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json >gone/layer.json
    for setting in VK_DRIVER_FILES=absent.json VK_ICD_FILENAMES=absent.json VK_DRIVER_FILES=broken/layer.json \
        VK_LAYER_PATH=absent VK_LAYER_PATH=broken VK_LAYER_PATH=gone; do
        run on_desktop env "$setting" 08_resize --frames 1
        ((status == 1)) || says 'Validation: off'
        says "${setting%=*} is set to \"${setting#*=}\"" VK_LOADER_DEBUG=error
        never_says 'Install|Close other'
    done

    # Newer loaders pass over a broken manifest.
    XDG_DATA_DIRS=$PWD/broken:/usr/share run on_desktop 08_resize --frames 1
    ((status == 0)) || says manifest VK_LOADER_DEBUG=error
    never_says 'Install|Close other'
}

@test "a loader's error gets the loader's advice, even when VK_CHECK cannot see the call" {
    for result in INCOMPATIBLE_DRIVER LAYER_NOT_PRESENT; do
        mutant 1 main.c "s/const Options options =/VkResult stored = VK_ERROR_$result; VK_CHECK(stored); &/"
        run -1 ./mutant
        says "stored failed with VK_ERROR_$result" VK_LOADER_DEBUG=error
    done
}

@test "VK_CHECK around the program's own function names the Vulkan call, or says how to have it named" {
    echo 'int vkAcquireNextImageKHR(void) { return -1000001004; }' | cc -shared -fPIC -x c - -o fails.so
    mutant 6 main.c 's/const VkResult result = \(draw_frame.*\);/VkResult result; VK_CHECK(result = \1);/'
    run -1 on_desktop env LD_PRELOAD=./fails.so ./mutant --no-validation
    says 'main.c:[0-9]+: draw_frame failed with VK_ERROR_OUT_OF_DATE_KHR .*vkAcquireNextImageKHR was the last'

    edit src/frames.c 's/VK_CHECK_SURFACE(vkAcquire/(vkAcquire/'
    link_changed 06_main_loop main.c frames.c
    run -1 on_desktop env LD_PRELOAD=./fails.so ./mutant --no-validation
    says 'draw_frame failed with VK_ERROR_OUT_OF_DATE_KHR .*put VK_CHECK around the call itself'
    never_says vkAcquire
}

@test "validation's error about an extent is excused only if the window was resized" {
    for stage in 4 8; do
        mutant $stage swapchain.c 's/return limits->currentExtent;/return (VkExtent2D){64, 64};/'
        run -1 on_desktop ./mutant --frames 1
        says 'VUID-VkSwapchainCreateInfoKHR-' 'validation reported'
        never_says harmless
        rm -r src
    done

    # An older layer goes by the program's last query, so one is made after the resize.
    mutant 8 swapchain.c 's/^    VkSwapchainKHR handle;/glfwSetWindowSize(window, 90, 90); VkSurfaceCapabilitiesKHR now; do vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, \&now); while (now.currentExtent.width != 90); &/'
    run -0 on_desktop ./mutant --frames 2 --size 64x64
    says 'resized while its swapchain was made'
    never_says VUID
    rm -r src

    # A program that never notes its window's size is not blamed, since the log cannot tell.
    mutant 4 swapchain.c 's/return limits->currentExtent;/return (VkExtent2D){64, 64};/'
    edit src/window.c '/log_note_window_size/d'
    link_changed 04_swapchain swapchain.c window.c
    run -0 on_desktop ./mutant --frames 1
    says 'VUID-VkSwapchainCreateInfoKHR-' 'unless the window was being resized'
}

@test "a validation message begins with its rule's name, though the layer's text lacks it" {
    mutant 1 main.c 's/const Options options =/log_validation(0x1000, \&(VkDebugUtilsMessengerCallbackDataEXT){.pMessageIdName = "VUID-x-1", .pMessage = "It is wrong."}); exit(log_exit_status()); &/'
    run -1 ./mutant
    says 'validation: \[VUID-x-1\] It is wrong'
}

@test "a rebuild follows the driver's word at once, and only a minimised window is slept on" {
    mutant 8 main.c 's/glfwWaitEventsTimeout(0.1)/FATAL("it slept")/'
    judged 0 acquire-out-of-date,present-out-of-date,suboptimal,surface-lost --stage 8
    judged 1 minimised --stage 8
    says 'it slept'
}

@test "chapter 10's first step runs: the stage with the frames of stage 06" {
    solution 10 .
    cp "$ROOT"/stages/06_main_loop/frames.[ch] src/
    link_changed 10_dynamic_rendering main.c frames.c
    judged 0 plain,triangle,dynamic-rendering --stage 10
}

@test "on a 16-bit display every stage draws or names the cause" {
    for stage in 04_swapchain 08_resize; do
        run timeout 60 xvfb-run -a -s '-screen 0 800x600x16' $stage --frames 3
        ((status == 0)) || { ((status == 1)) && says 'offers no format.*16-bit'; }
    done
}

@test "a call that always fails ends the program, and is named" {
    while read -r call result; do
        echo "int $call(void) { return $result; }" | cc -shared -fPIC -x c - -o fails.so
        for stage in 08_resize 10_dynamic_rendering; do
            run -1 on_desktop env LD_PRELOAD=./fails.so $stage --frames 3 --no-validation --size 64x64
            says "error: .*$call failed with VK_ERROR_[A-Z_]* \($result\)"
        done
    done <<'TABLE'
vkGetPhysicalDeviceSurfacePresentModesKHR -1000000000
vkCreateSwapchainKHR -3
vkAcquireNextImageKHR -1000001004
TABLE
}

@test "a missing present mode falls back to FIFO, and says so" {
    run -0 on_desktop triangle-check --as fifo-only -- 08_resize --present-mode mailbox --frames 1
    says 'mailbox is not offered; using fifo'
}

@test "a validation error makes the run exit 1" {
    mutant 8 frames.c /vkDestroyFence/d
    run -1 on_desktop ./mutant --frames 1
    says 'validation: .*VkFence.*not been destroyed' 'validation reported 2 error'
}

@test "synchronisation validation is on" {
    # Two clears of the image with no barrier between them.
    mutant 8 main.c 's/vkCmdBeginRenderPass.*/for (int i = 0; i < 2; i++) vkCmdClearColorImage(commands, canvas->swapchain.images[0], VK_IMAGE_LAYOUT_GENERAL, \&dark.color, 1, \&(VkImageSubresourceRange){1, 0, 1, 0, 1}); &/'
    run -1 on_desktop ./mutant --frames 1
    says 'SYNC-HAZARD|WRITE_AFTER_WRITE hazard'
}

@test "stage 08 runs on Wayland, under Weston" {
    # Debian 12's GLFW is built for X11 or for Wayland, and the two packages conflict.
    glfw=$BUILT/tests/glfw-wayland
    if [ ! -d "$glfw" ] && ! pkg-config --atleast-version=3.4 glfw3; then
        apt-get download -qq libglfw3-wayland || { apt-get update -qq && apt-get download -qq libglfw3-wayland; } ||
            skip 'GLFW is older than 3.4, and apt cannot fetch libglfw3-wayland'
        dpkg -x libglfw3-wayland*.deb "$glfw"
    fi
    export XDG_RUNTIME_DIR=$TMPDIR XDG_SESSION_TYPE=wayland WAYLAND_DISPLAY=w
    chmod 700 "$TMPDIR"

    # GLFW 3.4 crashes where there is no keyboard or pointer, so it gets a Weston that has them.
    backend=headless
    ! pkg-config --atleast-version=3.4 glfw3 || backend=x11
    env -u WAYLAND_DISPLAY DISPLAY="$DESKTOP" weston --backend=$backend-backend.so --use-pixman --no-config --socket=w --width=1024 --height=768 >weston.log 2>&1 3>&- &
    weston=$!
    eventually test -S "$TMPDIR/w"
    LD_LIBRARY_PATH=$(echo "$glfw"/usr/lib/*) WAYLAND_DEBUG=client run -0 timeout 60 08_resize --frames 20
    says VK_KHR_wayland_surface 'Validation: on' 'Swapchain: . images, 800x600'
    never_says '^(validation|error):|not implemented'
    (($(grep -c 'wl_surface.*\.attach(wl_buffer' <<<"$output") >= 20))
}
