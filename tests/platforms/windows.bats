#!/usr/bin/env bats
# The stages as Windows programs: built with mingw-w64, and run under Wine on lavapipe. Run by name.
# shellcheck disable=SC2030,SC2031 # each test has its own variables

load ../support/helpers
load debian
load ../support/desktop
load ../support/pictures

MINGW=x86_64-w64-mingw32
LIBRARIES=$BUILT/tests/windows
CROSS=(CC="$MINGW-gcc" CFLAGS=-O1 'WARNINGS=-Wall -Wextra -Werror')
FOR_WINDOWS=(-DCMAKE_SYSTEM_NAME=Windows "-DCMAKE_C_COMPILER=$MINGW-gcc" "-DCMAKE_RC_COMPILER=$MINGW-windres")

# describe NAME LIBS: for pkg-config.
describe() {
    printf '%s\n' "Name: $1" "Description: $1" 'Version: 3.3' "Cflags: -I\"$LIBRARIES/include\"" "Libs: -L\"$LIBRARIES/lib\" $2" \
        >"$LIBRARIES/lib/pkgconfig/$1.pc"
}

# GLFW from Debian's source package, an import library for Wine's loader, and this system's headers.
make_libraries() {
    rm -rf "$LIBRARIES"
    from_debian deb-src "$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" source --download-only glfw3
    mkdir glfw
    tar -xf glfw3_*.orig.tar.* -C glfw --strip-components=1
    cmake -S glfw -B glfw/out "${FOR_WINDOWS[@]}" -DCMAKE_INSTALL_PREFIX="$LIBRARIES" -DBUILD_SHARED_LIBS=ON \
        -DGLFW_BUILD_{EXAMPLES,TESTS,DOCS}=OFF
    cmake --build glfw/out -j 2 --target install
    gendef /usr/lib/*/wine/x86_64-windows/vulkan-1.dll
    $MINGW-dlltool -d vulkan-1.def -l "$LIBRARIES/lib/libvulkan-1.a"
    cp -R /usr/include/{vulkan,vk_video,cglm} "$LIBRARIES/include/"
    describe glfw3 -lglfw3dll
    describe vulkan -lvulkan-1
    describe cglm ''
    cmake -S glfw -B glfw/static "${FOR_WINDOWS[@]}" -DGLFW_BUILD_{EXAMPLES,TESTS,DOCS}=OFF
    cmake --build glfw/static -j 2
    install -D glfw/static/src/libglfw3.a "$LIBRARIES/static/libglfw3.a"
}

setup_file() {
    command -v wine gendef $MINGW-gcc | wc -l | grep -qx 3 || return 0
    cd "$BATS_FILE_TMPDIR" || return
    [ -f "$LIBRARIES/static/libglfw3.a" ] || make_libraries >libraries.log
    start_desktop "$PWD"
    export DESKTOP=$DISPLAY PKG_CONFIG_LIBDIR=$LIBRARIES/lib/pkgconfig PROGRAMS=$PWD/out/bin
    export WINEPREFIX=$PWD/wine WINEPATH=$LIBRARIES/bin WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    mkdir wine
    wineserver -p >/dev/null 2>&1 3>&-
    wineboot -i >/dev/null 2>&1 3>&-
    course -j2 stages BUILD="$PWD/out" "${CROSS[@]}"
}

teardown_file() {
    [ -n "${DESKTOP:-}" ] || return 0
    wineserver -k || true # that of this test's own prefix
    wineserver -w
    stop_desktop
}

teardown() {
    [ -z "${pid:-}" ] || kill -9 "$pid" 2>/dev/null || true
    [ ! -f out ] || cat out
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
    # A swapchain's extent may race with a resize.
    run -1 grep -P '^error:|Validation Error(?!.*(imageExtent-01274|pNext-07781))' out
}

close() {
    wmctrl -i -c "$window"
    ends_cleanly
}

@test "all ten stages are Windows programs, run, and exit 0" {
    need_wine
    for stage in $(lib all_stages); do
        $MINGW-objdump -f "$PROGRAMS/$stage.exe" | grep -q pei-x86-64
        open "$PROGRAMS/$stage.exe"
        case $stage in
        06*) eventually shows 'w == 800 && maxima.r < 0.1 && minima.b > 0.12' ;;
        0[78]*) eventually triangle 800 600 400 300 ;;
        09* | 10*) eventually triangle 800 600 300 300 ;;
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

@test "a failure prints its message and exits 1, and a bad flag exits 2" {
    need_wine
    VK_ICD_FILENAMES=/gone.json VK_DRIVER_FILES=/gone.json run -1 wine "$PROGRAMS/08_resize.exe"
    says 'error: stages/02_instance/instance.c:[0-9]+: no Vulkan driver that can draw to a window'
    run -2 wine "$PROGRAMS/08_resize.exe" --size big
    says "bad value 'big' for --size"

    # Windows' printf has its own ideas of %zu.
    course export STAGE=1 DIR="$PWD/mine"
    edit mine/src/main.c '/^{$/a allocate(SIZE_MAX / 2, 4);'
    make -s -j2 -C mine CC=$MINGW-gcc
    run -1 wine mine/triangle.exe
    says 'out of memory for 9223372036854775807 items of 4 bytes'
}

@test "an export builds through its Makefile and its CMakeLists.txt, in a path with spaces" {
    need_wine
    course export STAGE=10 DIR="$PWD/My Projects/triangle é"
    cd 'My Projects/triangle é'
    make -s -j2 "${CROSS[@]}"
    cmake -S . -B 'cmake out' "${FOR_WINDOWS[@]}" -DCMAKE_PREFIX_PATH="$LIBRARIES" -DCMAKE_FIND_ROOT_PATH="$LIBRARIES" >/dev/null
    cmake --build 'cmake out' -j 2 >/dev/null
    for program in triangle.exe 'cmake out/triangle.exe'; do
        open "$PWD/$program"
        eventually triangle 800 600 300 300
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
    cp -Rn "$LIBRARIES"/include/{vulkan,vk_video} sdk/Include/
    cp "$LIBRARIES/lib/libvulkan-1.a" sdk/Lib/
    VULKAN_SDK=$PWD/sdk cmake -S 'my project' "${FOR_WINDOWS[@]}" -DCMAKE_IGNORE_PREFIX_PATH='/usr;/' "$@"
}

@test "CMake builds an export from the zips of GLFW and cglm, and asks for each until it is there" {
    need_wine
    course export STAGE=10 DIR="$PWD/my project"
    run -1 with_sdk -B built
    says 'needs GLFW 3.3' 'my project/libraries'
    glfw_zip 'my project/libraries/glfw-3.4.bin.WIN64/glfw-3.4.bin.WIN64'
    run -1 with_sdk -B built
    says 'needs cglm' 'my project/libraries'
    mkdir -p 'my project/libraries/cglm-0.9.6/include'
    cp -R "$LIBRARIES/include/cglm" 'my project/libraries/cglm-0.9.6/include/'
    with_sdk -B built
    cmake --build built -j 2 >/dev/null
    WINEPATH='' open built/triangle.exe # with no glfw3.dll in reach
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
    course export STAGE=8 DIR="$PWD/mine"
    mkdir -p fakes only-glfw 'mine/C:/Vulkan SDK/1.3'
    printf '#!/bin/sh\necho MINGW64_NT-10.0\n' >fakes/uname
    chmod +x fakes/uname
    ln -s "$LIBRARIES/include" 'mine/C:/Vulkan SDK/1.3/Include'
    ln -s "$LIBRARIES/lib" 'mine/C:/Vulkan SDK/1.3/Lib'
    printf 'Name: a\nDescription: a\nVersion: 3.3\nLibs: -lglfw3dll\n' >only-glfw/glfw3.pc
    PATH=$PWD/fakes:$PATH PKG_CONFIG_LIBDIR=$PWD/only-glfw VULKAN_SDK='C:\Vulkan SDK\1.3' make -s -j2 -C mine "${CROSS[@]}"
    wine mine/triangle.exe --frames 3
}

@test "lint refuses C that gcc accepts and MSVC does not" {
    need_wine
    course export STAGE=10 DIR="$PWD/mine"
    cp -R "$LIBRARIES/include" .
    cp "$BUILT"/shaders/*.inc include/
    msvc() { (cd "$ROOT" && sh tools/scripts/msvc.sh "$BATS_TEST_TMPDIR/mine" "$BATS_TEST_TMPDIR/include"); }
    msvc
    rm mine/src/*.c
    while IFS= read -r code; do
        printf '#include "common.h"\n%s\n' "$code" >mine/src/extra.c
        $MINGW-gcc -std=c11 -Wall -Wpedantic -Werror -Wno-unused -isystem include -Imine/common -fsyntax-only mine/src/extra.c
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
