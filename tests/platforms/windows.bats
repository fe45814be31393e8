#!/usr/bin/env bats
# The stages as Windows programs: built with mingw-w64, and run under Wine on lavapipe. Run by name.
# shellcheck disable=SC2030,SC2031 # each test has its own variables

load ../support/helpers
load debian
load windows_libraries
load wine
load ../support/desktop
load ../support/pictures

CROSS=(CC="$MINGW-gcc" CFLAGS=-O1 'WARNINGS=-Wall -Wextra -Werror')

setup_file() {
    command -v wine gendef "$MINGW-gcc" "$MINGW_CXX" | wc -l | grep -qx 4 || return 0
    cd "$BATS_FILE_TMPDIR" || return
    make_libraries >libraries.log
    start_desktop "$PWD"
    export DESKTOP=$DISPLAY PKG_CONFIG_LIBDIR=$LIBRARIES/lib/pkgconfig PROGRAMS=$PWD/out/bin WINEPATH=$LIBRARIES/bin
    start_wine "$PWD"
    course -j2 stages BUILD="$PWD/out" "${CROSS[@]}"
}

teardown_file() {
    [ -n "${DESKTOP:-}" ] || return 0
    stop_wine
    stop_desktop
}

teardown() {
    [ -z "${pid:-}" ] || kill -9 "$pid" 2>/dev/null || true
    [ ! -f out ] || tail -n 15 out
}

need_wine() {
    [ -n "${DESKTOP:-}" ] || skip '"make setup test ONLY=windows" installs Wine and mingw-w64'
    export DISPLAY=$DESKTOP
}

# Wine shows a program no layers, so validation is put under it.
open() {
    VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation wine "$@" >out 2>&1 3>&- &
    pid=$!
    window=$(window_of $pid)
}

ends_cleanly() {
    eventually is_gone "$pid"
    wait "$pid"
    pid=
    # A crash in a second thread may leave the status 0. A swapchain's extent may race with a resize.
    run -1 grep -aP '^error:|^wine: Unhandled|Validation Error(?!.*(imageExtent-01274|pNext-07781))' out
}

close() {
    wmctrl -i -c "$window"
    ends_cleanly
}

@test "every stage is a Windows program, runs, and exits 0" {
    need_wine
    for stage in $(lib all_stages); do
        "$MINGW-objdump" -f "$PROGRAMS/$stage.exe" | grep -q pei-x86-64
        open "$PROGRAMS/$stage.exe"
        case $stage in
        0[1-5]*) ;;
        06*) eventually shows 'w == 800 && maxima.r < 0.1 && minima.b > 0.12' ;;
        0[78]*) eventually triangle 800 600 400 300 ;;
        *) eventually triangle 800 600 300 300 ;;
        esac
        close
        grep -q '^Window: 800x600' out
        [[ $stage == 0[12]* ]] || grep -q '^GPU 0: llvmpipe' out
    done
}

@test "stage 08 follows a resize, comes back from being minimised, and obeys Esc" {
    need_wine
    open "$PROGRAMS/08_resize.exe"
    eventually triangle 800 600 400 300
    xdotool windowsize "$window" 1000 400
    eventually triangle 1000 400 500 200
    timeout 30 xdotool windowminimize --sync "$window"
    rests() {
        local before
        before=$(cpu_ticks "$pid") && sleep 1 && (($(cpu_ticks "$pid") - before < 3))
    }
    eventually rests
    timeout 30 xdotool windowactivate --sync "$window"
    eventually triangle 1000 400 500 200
    xdotool windowsize "$window" 400 500
    eventually triangle 400 500 200 250
    xdotool key Escape
    ends_cleanly
}

@test "stage 08 can be closed while it is minimised" {
    need_wine
    open "$PROGRAMS/08_resize.exe"
    eventually triangle 800 600 400 300
    timeout 30 xdotool windowminimize --sync "$window"
    close
}

@test "stage 12 shows an edit to a shader and to a file that it includes, and keeps its picture after an error" {
    need_wine
    mkdir -p 'my shaders/lib'
    cp "$ROOT"/shaders/{vertex_buffer.vert,triangle.frag} 'my shaders/'
    open "$PROGRAMS/12_live_shaders.exe" --on-demand --shaders "$(wine winepath -w "$PWD/my shaders")"
    eventually triangle 800 600 300 300

    printf '\xef\xbb\xbfconst vec3 paint = vec3(0, 1, 0);\r\n' >'my shaders/lib/paint.glsl'
    edit 'my shaders/triangle.frag' 's/: color, 1.0/: paint, 1.0/; s/$/\r/; /^#version/a #include "lib/paint.glsl"'
    eventually shows 'p{400,200}.g > 0.9 && p{400,200}.r < 0.1'
    printf '\r\nconst vec3 paint = nothing;\r\n' >'my shaders/lib/paint.glsl'
    eventually grep -q "paint.glsl:2: error: 'nothing'" out
    shows 'p{400,200}.g > 0.9'
    echo 'const vec3 paint = vec3(0, 0, 1);' >'my shaders/lib/paint.glsl'
    eventually shows 'p{400,200}.b > 0.9 && p{400,200}.g < 0.1'
    close
}

@test "a failure prints its message and exits 1, and a bad flag exits 2" {
    need_wine
    VK_ICD_FILENAMES=/gone.json VK_DRIVER_FILES=/gone.json run -1 wine "$PROGRAMS/08_resize.exe"
    says 'error: stages/02_instance/instance.c:[0-9]+: no Vulkan driver that can draw to a window'
    run -2 wine "$PROGRAMS/08_resize.exe" --size big
    says "bad value 'big' for --size"

    # Windows' printf has its own ideas of %zu.
    course export STAGE=1 DIR="$PWD/mine"
    edit mine/src/main.c '/^{$/a allocate(SIZE_MAX / 2, 4);'
    make -s -j2 -C mine CC="$MINGW-gcc"
    run -1 wine mine/triangle.exe
    says 'out of memory for 9223372036854775807 items of 4 bytes'
}

@test "an export builds through its Makefile and its CMakeLists.txt, in a path with spaces" {
    need_wine
    course export STAGE=12 DIR="$PWD/My Projects/triangle é"
    cd 'My Projects/triangle é'
    make -s -j2 "${CROSS[@]}"
    cmake -S . -B 'cmake out' "${FOR_WINDOWS[@]}" -DCMAKE_PREFIX_PATH="$LIBRARIES" -DCMAKE_FIND_ROOT_PATH="$LIBRARIES" >/dev/null
    cmake --build 'cmake out' -j 2 >/dev/null
    for program in triangle.exe 'cmake out/triangle.exe'; do
        open "$PWD/$program"
        eventually triangle 800 600 300 300
        grep -q '^Shaders loaded' out
        close
    done
}

# glfw_zip FOLDER: laid out as GLFW's Windows binaries are. Only mingw's static library is real.
glfw_zip() {
    mkdir -p "$1"/{include,lib-mingw-w64,lib-static-ucrt,lib-vc20{17,19,22}}
    cp -R "$LIBRARIES/include/GLFW" "$1/include/"
    cp "$LIBRARIES/static/libglfw3.a" "$1/lib-mingw-w64/"
    touch "$1"/lib-mingw-w64/{glfw3.dll,libglfw3dll.a} "$1"/lib-static-ucrt/glfw3{.dll,dll.lib}
    touch "$1"/lib-vc20{17,19,22}/glfw3{.dll,.lib,_mt.lib,dll.lib}
}

# with_sdk CMAKE_ARGUMENTS...: configures ./my project where only the Vulkan SDK is installed.
with_sdk() {
    mkdir -p sdk/{Include,Lib}
    cp -Rn "$LIBRARIES"/include/{vulkan,vk_video,shaderc,spirv_cross} sdk/Include/
    cp "$LIBRARIES"/lib/lib{vulkan-1,shaderc_shared.dll,spirv-cross-c-shared.dll}.a sdk/Lib/
    VULKAN_SDK=$PWD/sdk cmake -S 'my project' "${FOR_WINDOWS[@]}" -DCMAKE_IGNORE_PREFIX_PATH='/usr;/' "$@"
}

@test "CMake builds an export from the SDK and the zips of GLFW and cglm, and asks for each zip until it is there" {
    need_wine
    course export STAGE=12 DIR="$PWD/my project"
    run -1 with_sdk -B built
    says 'needs GLFW 3.3' 'my project/libraries'
    glfw_zip 'my project/libraries/glfw-3.4.bin.WIN64/glfw-3.4.bin.WIN64'
    run -1 with_sdk -B built
    says 'needs cglm' 'my project/libraries'
    mkdir -p 'my project/libraries/cglm-0.9.6/include'
    cp -R "$LIBRARIES/include/cglm" 'my project/libraries/cglm-0.9.6/include/'
    with_sdk -B built
    cmake --build built -j 2 >/dev/null
    mkdir sdk/Bin
    cp "$LIBRARIES"/bin/*s{haderc,pirv}*.dll sdk/Bin/
    WINEPATH=$PWD/sdk/Bin open built/triangle.exe # with no glfw3.dll in reach
    eventually triangle 800 600 300 300
    close
}

@test "told that its compiler is MSVC, CMake takes that version's library from GLFW's zip" {
    need_wine
    course export STAGE=1 DIR="$PWD/my project"
    glfw_zip glfw
    for pair in 1928:2019 1944:2022 1950:2022; do
        printf 'set(MINGW "")\nset(MSVC_VERSION %s)\n' "${pair%:*}" >msvc.cmake
        with_sdk -B built -UGLFW_LIBRARY -DCMAKE_PROJECT_INCLUDE="$PWD/msvc.cmake" -DCMAKE_PREFIX_PATH="$PWD/glfw"
        grep -xF "GLFW_LIBRARY:FILEPATH=$PWD/glfw/lib-vc${pair#*:}/glfw3.lib" built/CMakeCache.txt
    done
}

@test "in a mock of MSYS2, an export links against an SDK whose path has backslashes and a space" {
    need_wine
    course export STAGE=12 DIR="$PWD/mine"
    mkdir -p fakes only-glfw 'mine/C:/Vulkan SDK/1.3'
    printf '#!/bin/sh\necho MINGW64_NT-10.0\n' >fakes/uname
    chmod +x fakes/uname
    ln -s "$LIBRARIES/include" 'mine/C:/Vulkan SDK/1.3/Include'
    ln -s "$LIBRARIES/lib" 'mine/C:/Vulkan SDK/1.3/Lib'
    printf 'Name: a\nDescription: a\nVersion: 3.3\nLibs: -lglfw3dll\n' | tee only-glfw/cglm.pc >only-glfw/glfw3.pc
    PATH=$PWD/fakes:$PATH PKG_CONFIG_LIBDIR=$PWD/only-glfw VULKAN_SDK='C:\Vulkan SDK\1.3' make -s -j2 -C mine "${CROSS[@]}"
    wine mine/triangle.exe --frames 3
}

@test "lint refuses C that gcc accepts and MSVC does not" {
    need_wine
    course export STAGE=12 DIR="$PWD/mine"
    cp -R "$LIBRARIES/include" .
    cp "$BUILT"/shaders/*.inc include/
    msvc() { (cd "$ROOT" && sh tools/scripts/msvc.sh "$BATS_TEST_TMPDIR/mine" "$BATS_TEST_TMPDIR/include"); }
    msvc
    rm mine/src/*.c
    while IFS= read -r code; do
        printf '#include "common.h"\n%s\n' "$code" >mine/src/extra.c
        "$MINGW-gcc" -std=c11 -Wall -Wpedantic -Werror -Wno-unused -isystem include -Imine/common -fsyntax-only mine/src/extra.c
        run -2 msvc
        says 'extra.c:2' MSVC
    done <<'CODE'
static const VkMemoryBarrier2 barrier = {.srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT};
static const int one = 1; static int two = one + 1;
int first(int count) { int list[count]; list[0] = 1; return list[0]; }
int first(int list[static 1]) { return list[0]; }
#include <unistd.h>
int same(const char *a) { return strcasecmp(a, "a"); }
__attribute__((unused)) int spare;
int bits(unsigned a) { return __builtin_popcount(a); }
CODE
}
