#!/usr/bin/env bats
# TODOs in GLSL: handed out, marked and moved on as those in C are.

load ../support/helpers

lab() {
    course lab STAGE="$1" DIR="$PWD/mine"
}

@test "make run, hint, progress, compare and submit name an open TODO in a shader, after those in C" {
    lab 7
    [ "$(cd mine/shaders && echo *)" = 'triangle.frag triangle.vert' ]
    run -0 make -s -j2 -C mine shader-todos
    [ -z "$output" ]
    do_lab mine 'pipeline_|create_module'
    line=$(grep -n 'Open TODO' mine/shaders/triangle.vert | cut -d : -f 1)
    run -2 make -s -C mine run
    says "error: shaders/triangle.vert:$line: TODO 07.4: write main\(\)"
    run -0 course hint DIR="$PWD/mine"
    says "TODO 07.4 is still open, at shaders/triangle.vert:$line" 'Hint 1 of'
    run -0 course progress DIR="$PWD/mine"
    says 'write TODO 07.4 07.5 '
    marked 1 7 mine
    says 'Not written yet: TODO 07.4, 07.5' 'Total: 7/10'

    do_lab mine vert
    run -0 make -s -C mine compare
    says "your triangle.frag.*\+ pixel = "
    run -0 triangle-lab submit --course "$ROOT" mine
    says 'Still open: TODO 07.5, at shaders/triangle.frag:'
    marked 1 7 mine/submission.zip
    says 'Total: 9/10'

    # What was not sent is the starter's, and not the course's.
    rm -r mine/shaders
    marked 1 7 mine
    says 'Taken from the starter: triangle.vert, triangle.frag' 'Total: 7/10'
}

@test "a slip or a syntax error in a shader costs only its task, whatever else the student added to it" {
    solution 7 work
    edit work/shaders/triangle.frag 's/^vec3 srgb_encode/vec3 mine/; s/srgb_encode(/mine(/; s/$/\r/'
    edit work/shaders/triangle.vert 's/corners/places/; s/^void main/vec4 place(vec2 at) { return vec4(at, 0, 1) }\n&/
        s/= vec4(\(.*\), 0.0, 1.0)/= place(\1)/'
    marked 1 7 work
    says 'In TODO 07.4, triangle.vert, at a cost of 2 points: found: does not compile: shaders/triangle.vert:[0-9]+:' 'Total: 8/10'
    edit work/shaders/triangle.vert 's/1) }/1); }/'
    edit work/shaders/triangle.frag 's/encode_srgb ?/!&/'
    marked 1 7 work
    says 'In TODO 07.5, triangle.frag' 'Total: 9/10'
    run -0 course hint STAGE=7 DIR="$PWD/work"
    says 'Hint 1 of .: Start in main, at shaders/triangle.frag:'
}

@test "a hand-out has neither the GLSL of its TODOs nor their SPIR-V, and its own grader agrees" {
    for pair in 7:triangle.vert 7:triangle.frag 9:transform.vert 11:vertex_buffer.vert; do
        [ -d "${pair%:*}" ] || triangle-lab workspace --course "$ROOT" --without-reference \
            --lab "$(lib stage_name "${pair%:*}")" "${pair%:*}"
        find "${pair%:*}" "$(unpacked "${pair%:*}")" -type f ! -path '*/docs/*' >files
        xargs cksum <files | cut -d ' ' -f 1,2 >sums
        for secret in "$ROOT/shaders/${pair#*:}"{,.spv,.sha256}; do run -1 grep -x "$(cksum <"$secret")" sums; done
        run -123 xargs grep -lF "$(grep -A 2 '^void main' "$ROOT/shaders/${pair#*:}" | tail -1)" <files
        [ -z "$output" ]
    done
    solution 7 right
    cp right/src/* 7/src/
    rm -r 7/shaders
    run -1 triangle-lab grade --course 7/.lab/course 7
    says 'FAIL The triangle is shown'
}

@test "a student's shaders, and a file that they include, go from lab 07 to the last" {
    lab 7
    do_lab mine
    echo 'vec3 same(vec3 c) { return c; }' >mine/shaders/same.glsl
    edit mine/shaders/triangle.vert 's/^#version.*/&\n#include "same.glsl"/
        s/= \(colors.*\);/= same(\1);/; s/vec3(1.0, 0.0, 0.0)/vec3(1.0, 0.77, 0.0)/; s/$/\r/'
    before=$(digest mine/shaders)
    lab 8
    [ "$(digest mine/shaders)" = "$before" ]
    do_lab mine
    run -0 lab 9
    says 'shaders/transform.vert: is your shaders/triangle.vert'
    grep -A 4 'Stand-in for TODO 09.5' mine/shaders/transform.vert | grep 'same(colors'
    run -1 grep -v $'\r$' mine/shaders/transform.vert
    run -0 make -s -j2 -C mine shader-todos
    says '^note: shaders/transform.vert:[0-9]+: TODO 09.5 is open'
    do_lab mine 'transform_|update_turns|on_key'
    edit mine/shaders/transform.vert '/Stand-in for/d; s/gl_Position = /&transform * /'
    marked 0 9 mine
    says 'earlier lab, at no cost'

    before=$(digest mine/shaders)
    lab 10
    [ "$(digest mine/shaders)" = "$before" ]
    do_lab mine
    run -0 lab 11
    grep -F 'vec3(1.0, 0.77, 0.0)' mine/shaders/vertex_buffer.vert
    do_lab mine
    before=$(digest mine/shaders)
    lab 12
    [ "$(digest mine/shaders)" = "$before" ]
    grep -q 'my own triangle.frag' mine/shaders/triangle.frag
    make -s -j2 -C mine
}

@test "an instructor's file can set any function of a shader, but only one" {
    printf '%s\n' 'title: Curve' 'stage: 8' 'item: Encoded' 'points: 4' 'cases: unorm-only' \
        'todo: triangle.frag srgb_encode' '  Open TODO 1: encode it.' 'stand-in:' '  return linear;' 'hint: A curve.' >curve.lab
    course lab LAB="$PWD/curve.lab" DIR="$PWD/mine"
    run -1 triangle-lab grade --course "$ROOT" --lab curve.lab mine
    says 'Not written yet: TODO 08.1 ' 'Total: 0/4'
    for mistake in 'triangle.frag main|has a todo already' 'transform.vert main|no file "transform.vert" in its shaders/' \
        'triangle.vert main vec4|a whole function'; do
        { cat curve.lab && echo "todo: ${mistake%|*}"; } >wrong.lab
        run -2 triangle-lab vet --course "$ROOT" wrong.lab
        says "wrong.lab:11: .*${mistake#*|}"
    done
}
