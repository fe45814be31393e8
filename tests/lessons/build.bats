#!/usr/bin/env bats
# Building, setting up and installing, in copies of the course.

load ../support/helpers

# Installs from the folder "$1", deletes that, and runs what was installed.
install_and_run() {
    make -s -C "$1" install DESTDIR="$PWD/staged" PREFIX='/opt/my tools' "${@:2}"
    rm -rf "$1"
    mv staged/opt/* .
    'my tools/bin/triangle-check' --stage 8 --only triangle -- 'my tools/bin/vulkan-triangle'
}

@test "a clone with a space in its path builds with clang and no glslang, changes nothing, and installs" {
    copy_course origin
    git -C origin init -q
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@invalid commit -qm course
    git clone -q "file://$PWD/origin" 'my clone é'
    settings=(CC=clang "${QUICK[@]}")
    PATH=$(without glslangValidator) run -0 make -s -C 'my clone é' run "${settings[@]}"
    says 'No display here' 'build/triangle.png'
    [ "$(convert 'my clone é/build/triangle.png' -format '%wx%h %[fx:p{400,300}.r > 0.5]' info:)" = '800x600 1' ]
    [ -z "$(git -C 'my clone é' status --porcelain)" ]
    install_and_run 'my clone é' "${settings[@]}"
}

@test "compile_commands.json finds each stage's headers" {
    jq -r '.[] | select(.file | test("^stages/.*/main.c")) | .command' "$ROOT/compile_commands.json" >commands
    [ "$(wc -l <commands)" = "$(lib all_stages | wc -l)" ]
    sed 's/^cc/clang -fsyntax-only -Wall -Wextra -Werror/' commands | (cd "$ROOT" && sh -e)
}

@test "the source archive builds, installs and uninstalls" {
    course dist BUILD="$PWD/out"
    tar -xzf out/vulkan-triangle.tar.gz
    copy_course whole
    diff -r -x .cache whole vulkan-triangle
    install_and_run vulkan-triangle "${QUICK[@]}"
    course uninstall PREFIX="$PWD/my tools"
    [ -z "$(find 'my tools' -type f)" ]
}

@test "a header, a flag or a shader rebuilds what depends on it" {
    copy_course copy
    cd copy
    compiled() { make -j2 V=1 build/bin/08_resize "${QUICK[@]}" "$@" | grep -c ' -c ' || true; }
    all=$(compiled)
    [ "$(compiled)" = 0 ]
    touch common/srgb.h
    [ "$(compiled)" = 3 ]
    edit shaders/triangle.frag 's/: color, 1.0/: color.rrr, 1.0/'
    PATH=$(without glslangValidator) run -2 make build/bin/08_resize "${QUICK[@]}"
    says 'needs glslangValidator'
    [ "$(compiled)" = 1 ]
    run -1 triangle-check --stage 8 --only triangle -- build/bin/08_resize
    cmp shaders/triangle.frag.spv "$ROOT/shaders/triangle.frag.spv"
    run -1 sh tools/scripts/spirv.sh current shaders/triangle.frag
    [ "$(compiled LDFLAGS=-Wl,-Map=map)" = "$all" ]
    [ -s map ]
}

@test "the committed SPIR-V is valid, and was made from today's GLSL" {
    for glsl in "$ROOT"/shaders/*.vert "$ROOT"/shaders/*.frag; do
        spirv-val --target-env vulkan1.0 "$glsl.spv"
        sh "$ROOT/tools/scripts/spirv.sh" current "$glsl"

        # Other versions than the one that made the committed copy give other bytes.
        (cd "$ROOT" && glslangValidator -V -g "shaders/${glsl##*/}" -o "$BATS_TEST_TMPDIR/new.spv")
        if glslangValidator --version | grep -q ':12\.0\.0'; then cmp new.spv "$glsl.spv"; fi
    done
}

@test "a shader's line ends and byte-order mark do not make it stale" {
    cp "$ROOT"/shaders/triangle.frag* .
    tr '\n' '\r' <"$ROOT/shaders/triangle.frag" >triangle.frag
    sh "$ROOT/tools/scripts/spirv.sh" current triangle.frag
    sed -e 's/$/\r/' -e $'1s/^/\xef\xbb\xbf/' "$ROOT/shaders/triangle.frag" >triangle.frag
    sh "$ROOT/tools/scripts/spirv.sh" current triangle.frag
}

@test "no stage is compiled against a header that a later one has replaced" {
    for stage in $(lib all_stages); do
        lib stage_files "$stage" >current
        cat "$BUILT/obj/$stage"/*/*.d | grep -o 'stages/[^ :]*\.h' | all_in current
    done
}

@test "a stage holds no unchanged copy, and the lessons know nothing of the checker or the labs" {
    [ -z "$(cksum "$ROOT"/stages/*/*.[ch] | cut -d ' ' -f 1,2 | sort | uniq -d)" ]
    run -1 grep -rniE 'triangle-check|TODO|tools/check/|labs/' "$ROOT/stages" "$ROOT/common"
}

@test "a file is built with its stage's headers, and not with an older one that lies beside it" {
    copy_built_course copy
    edit copy/stages/08_resize/swapchain.h 's/VkSwapchainKHR handle;/char moves_the_rest[24]; &/'
    edit copy/stages/06_main_loop/frames.c '1s/^/\xef\xbb\xbf/'
    make -s -j2 -C copy build/bin/08_resize
    triangle-check --stage 8 --only plain -- copy/build/bin/08_resize
    edit copy/stages/06_main_loop/frames.c '3s/^/mistake /'
    run -2 make -s -C copy build/bin/08_resize
    says 'stages/06_main_loop/frames.c:3:'
}

@test "no lesson holds a function pointer or a void pointer of its own" {
    # A library's callbacks take one, and so does mapped memory.
    own() {
        sed 's|//.*||' | grep -E 'void \*|\(\*\w*\) *\(|typedef [^{]*\(|GLFW\w+fun' |
            grep -vE 'void \*(user_data|mapped)|void write_memory\('
    }
    cat "$ROOT"/stages/*/*.[ch] >lessons.c
    run -1 own <lessons.c
    for line in 'typedef void Recorder(int);' 'const void *context;' 'int (*call)(void);' 'static GLFWkeyfun other;'; do
        own <<<"$line"
    done
}

@test "a plain make names a missing package" {
    PKG_CONFIG_LIBDIR=/nonexistent run -2 course stages BUILD="$PWD/out"
    says 'missing: glfw3 \(package libglfw3-dev\)' 'make setup'
}

@test "setup installs only what its goal lacks, says so, and uses sudo when not root" {
    PATH=$PWD/fakes:$(without Xvfb mkdocs)
    mkdir fakes
    printf '#!/bin/sh\necho 1000\n' >fakes/id
    printf '#!/bin/sh\necho "sudo $*"\n' >fakes/sudo
    touch fakes/apt-get
    chmod +x fakes/*
    DISPLAY=:0 run -0 sh -c "cd '$ROOT' && sh tools/scripts/setup.sh run"
    says 'nothing is missing'
    run -0 sh -c "cd '$ROOT' && sh tools/scripts/setup.sh run"
    says 'installing with apt-get: xvfb sudo' 'sudo .*apt-get install .* xvfb ?$'
}
