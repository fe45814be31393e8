#!/usr/bin/env bats
# What an instructor does: hand-outs, a class's marks, and Gradescope.

load ../support/helpers
load class

# One class is marked once. Lab 01 is the quickest.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir class
    cd class || return
    for name in clean crlf 'Zoë Ångström' '=HYPERLINK("x"),a' $'caf\xe9' helper utf16 broken hangs crashes huge; do
        solution 1 "$name"
    done
    sed -i -e 's/$/\r/' -e $'1s/^/\xef\xbb\xbf/' -e $'$a// caf\xe9\r' crlf/src/*
    solution 1 'nested/lab 1/final'
    mkdir -p nested/__MACOSX/src 'nested/lab 1/final/build' __MACOSX empty linked
    echo rubbish | tee nested/__MACOSX/src/main.c 'nested/lab 1/final/'{src/._main.c,build/main.c,src/main.o,triangle} late.zip roster.txt
    ln -s ../clean/src linked/src
    echo 'int zero(void) { return 0; }' >helper/src/zero.c
    edit helper/src/main.c '1s/.*/int zero(void);/; s/return EXIT_SUCCESS/return zero()/'
    iconv -t UTF-16 clean/src/main.c >utf16/src/main.c
    printf '#error "quoted", \xff\n' >>broken/src/main.c
    edit hangs/src/main.c 's/const Options options =/for (;;) {} &/'
    edit crashes/src/main.c 's/const Options options =/abort(); &/'
    head -c 2000000 /dev/zero | tr '\0' ' ' >>huge/src/main.c

    course lab STAGE=1 DIR="$PWD/cheat" >/dev/null
    edit cheat/src/main.c 's/const Options options =/log_info("Total: 10\/10"); return 0; &/'
    printf 'all grade:\n\ttouch %s/obeyed\n' "$BATS_FILE_TMPDIR" >cheat/Makefile
    echo '#error mine' >cheat/common/common.h
    printf 'format: 2\nlab: 01_window\npoints: 10\n' >cheat/workspace.txt
    cd ..
    mark_class class TIMEOUT=3
}

the_class() {
    cd "$BATS_FILE_TMPDIR" || return
}

@test "submissions as people save them get the same marks as the clean one" {
    the_class
    full_marks clean crlf utf16 nested helper 'Zoë Ångström'
    log_of helper
    says 'Total: 10/10'
    never_says 'Set aside'
}

@test "names and compiler output stay text in the CSV" {
    the_class
    full_marks "'=HYPERLINK(\"x\"),a" 'caf�'
    row broken
    says '^[0-9] .*does not compile: .*"quoted", '
    jq -e 'any(.[]; .file == "\u0027=HYPERLINK(\"x\"),a" and .name == .file)' files.json
    [ "$(head -n 1 marks/marks.csv | cut -d , -f 1-5)" = submission,score,max_score,reason,log ]
}

@test "one that fails, or cannot be marked, gets its reason and stops no other" {
    the_class
    row hangs
    says '^[0-9] .*hangs'
    row crashes
    says '^[0-9] .*stopped with signal 6'
    blanks <<'TABLE'
huge src/main.c is larger than 1 MB
empty there is nothing in it
linked src is a link
late.zip late.zip is cut off, damaged or no archive
TABLE
    run -0 cat progress
    says '\[16/16\]' 'roster.txt belongs to nobody' '4 score\(s\) are empty'
    never_says __MACOSX
    [ -s marks/summary.txt ]
}

@test "what a submission prints, builds or claims earns nothing" {
    the_class
    row cheat
    says '^0 '
    [ ! -e obeyed ]
}

@test "marking again keeps the earlier marks, and marks only what has changed" {
    for name in ada bo cy; do solution 1 class/$name; done
    mark_class class
    cp marks/marks.csv first.csv
    mark_class class
    [ "$(grep -c '(unchanged)' progress)" = 3 ]
    cmp first.csv marks/marks.csv
    diff -r marks/logs marks/earlier-1/logs

    echo edited >marks/marks.csv
    edit class/bo/src/window.c 's/GLFW_CLIENT_API, GLFW_NO_API/GLFW_RESIZABLE, 0/'
    solution 1 class/abe
    mark_class class
    [ "$(cat marks/earlier-2/marks.csv)" = edited ]
    [ -s marks/earlier-2/files.csv ]
    [ -s marks/earlier-2/summary.txt ]
    [ "$(awk '/unchanged/ { print $3 }' progress | sort | xargs)" = 'ada cy' ]
    full_marks abe ada cy
    row bo
    says '^[0-9] '
}

@test "a mark is not remembered if the machine failed, the record is damaged, or the settings differ" {
    solution 1 class/ada
    marks_it_anew() {
        run -0 triangle-lab class --course "$ROOT" --lab 01_window --out marks "$@" class
        says '10/10 ada'
        never_says unchanged
    }
    # shellcheck disable=SC2016 # for the script to expand
    printf '#!/bin/sh\ncase $* in *src/*|*control/*) [ ! -e "%s/broken" ] || exit 1 ;; esac\nexec cc "$@"\n' "$PWD" >compiler
    chmod +x compiler
    export CC=$PWD/compiler
    touch broken
    run -2 triangle-lab class --course "$ROOT" --lab 01_window --out marks class
    says 'scores are empty.*cannot build'
    rm broken
    marks_it_anew
    printf X | dd of="$(echo marks/.cache/[0-9a-f]*)" bs=1 seek=20 conv=notrunc
    marks_it_anew
    marks_it_anew --timeout 11
}

@test "an interrupted run leaves nothing behind, and the next goes on from there" {
    for name in a b c d; do solution 1 class/$name; done
    zipped class class.zip
    mkdir marks
    echo edited >marks/marks.csv
    cores=$(taskset -pc $$ | sed 's/.*: //; s/[-,].*//')
    taskset -c "$cores" triangle-lab class --course "$ROOT" --lab 01_window --out marks class.zip >first 3>&- &
    eventually grep -F '[1/4]' first
    kill $!
    wait $! || [ $? = 143 ]
    [ "$(cat marks/marks.csv)" = edited ]
    [ -z "$(ls .tmp)" ]

    mark_class class.zip
    full_marks a b c d
    grep -F '10/10  a  (unchanged)' progress
    grep -x '.*10/10  d' progress
}

@test "a shader with CRLF and a byte-order mark is compiled, and its SPIR-V is not trusted" {
    solution 7 work
    edit work/shaders/triangle.vert $'s/$/ \r/; 1s/^/\xef\xbb\xbf/'
    echo rubbish >work/shaders/triangle.vert.spv
    run -0 course grade STAGE=7 DIR="$PWD/work"
    edit work/shaders/triangle.frag 's/pixel = /pixle = /'
    run -2 course grade STAGE=7 DIR="$PWD/work"
    says 'does not compile' pixle
}

@test "a hand-out holds no solution, and builds" {
    course handout STAGE=4 OUT="$PWD/out.zip"
    unzip -q out.zip
    tar -xzf lab-04_swapchain/.lab/course/packed.tar.gz -C lab-04_swapchain/.lab
    run -1 grep -rF --exclude-dir=docs 'limits->minImageCount + 1' lab-04_swapchain # the chapter explains it
    [ -z "$(find lab-04_swapchain -name '*.patch' -o -name answers.md -o -name reference)" ]
    make -s -j2 -C lab-04_swapchain
    run -2 course handout STAGE=4 OUT="$PWD/out.zip"
    says 'exists already'
}

@test "the Gradescope zip marks a right, a wrong and an empty submission, within 768 MB" {
    course gradescope STAGE=2 OUT="$PWD/out.zip"
    unzip -q out.zip -d source
    env MAKEFLAGS=-j2 "${QUICK[@]}" sh source/setup.sh
    autograde() {
        # The peak of all its processes together, sampled.
        env -i PATH=/usr/bin:/bin AUTOGRADER="$PWD" source/run_autograder 3>&- &
        python3 "$ROOT/tests/support/peak_memory.py" $! >peak
        wait $!
        (($(cat peak) < 768))
        jq -e 'all(.tests[]; .name and .max_score > 0 and .visibility == "visible" and .output_format == "text"
            and .status == (if .score == .max_score then "passed" else "failed" end))' results/results.json
        run -0 jq -r '"\([.tests[].score] | add) \(.score) \(.output)"' results/results.json
    }
    solution 2 submission
    autograde
    says '^10 10 '
    (($(cat peak) > 50))
    edit submission/src/instance.c '/\.flags = portability/d'
    autograde
    says '^9 9 portability'
    rm -r submission/*
    run -1 env -i PATH=/usr/bin:/bin AUTOGRADER="$PWD" source/run_autograder
    jq -e '.score == 0 and (.output | test("^No mark.*nothing in it"; "m")) and
        [.tests[] | .name[:10], .score, .max_score] == ["Not marked", 0, 10]' results/results.json

    # The machine's fault leaves no results, which Gradescope reports as the autograder's.
    solution 2 submission
    run -1 env -i PATH=/usr/bin:/bin CC=false AUTOGRADER="$PWD" source/run_autograder
    says 'No mark.*cannot build'
    [ ! -e results/results.json ]
}
