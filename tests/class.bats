#!/usr/bin/env bats
# What an instructor does: hand-outs, a class's marks, and Gradescope.

load helpers

# One class is marked once. Lab 01 is the quickest.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir class
    cd class || return
    for name in clean crlf 'Zoë Ångström' '=HYPERLINK("x"),a' $'caf\xe9' helper utf16 broken hangs crashes huge cheat; do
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

    edit cheat/src/main.c 's/const Options options =/log_info("Total: 10\/10"); return 0; &/'
    mkdir cheat/common
    printf 'all grade:\n\ttouch %s/obeyed\n' "$BATS_FILE_TMPDIR" >cheat/Makefile
    echo '#error mine' >cheat/common/common.h
    printf 'format: 1\nlab: hunts/flicker\n' >cheat/workspace.txt
    cd ..
    course grade-class STAGE=1 DIR="$PWD/class" OUT="$PWD/marks" TIMEOUT=3 >progress

    # As a strict reader of CSV in UTF-8 sees it.
    python3 -c 'import csv, json; print(json.dumps(list(csv.DictReader(
        open("marks/marks.csv", encoding="utf-8", newline=""), strict=True))))' >rows.json
}

# row NAME: its score and reason.
row() {
    local rows=$BATS_FILE_TMPDIR/rows.json
    [ -s "$BATS_FILE_TMPDIR/marks/$(jq -er --arg name "$1" '.[] | select(.submission == $name) | .log' "$rows")" ]
    run -0 jq -er --arg name "$1" '.[] | select(.submission == $name) | "\(.score) \(.reason)"' "$rows"
}

@test "submissions as people save them get the same marks as the clean one" {
    for name in clean crlf nested helper 'Zoë Ångström'; do
        row "$name"
        [ "$output" = '10 ' ]
    done
}

@test "names and compiler output stay text in the CSV" {
    row "'=HYPERLINK(\"x\"),a"
    row 'caf�'
    row broken
    says '^0 does not compile: .*"quoted", '
}

@test "one that cannot be marked gets its reason, and stops no other" {
    while read -r name reason; do
        row "$name"
        says "^0 .*$reason"
    done <<'TABLE'
hangs hangs
crashes stopped with signal 6
utf16 src/main.c is saved as UTF-16
huge larger than 1 MB
empty no src/main.c
linked links and archives are not opened
late.zip unpack it
TABLE
    grep -F '[16/16]' "$BATS_FILE_TMPDIR/progress"
}

@test "what a submission prints, builds or claims earns nothing" {
    row cheat
    says '^0 .*exited with status 0'
    [ ! -e "$BATS_FILE_TMPDIR/obeyed" ]
}

@test "marking again keeps the earlier marks" {
    mkdir -p class/nobody marks
    echo edited >marks/marks.csv
    course grade-class STAGE=1 DIR="$PWD/class" OUT="$PWD/marks"
    [ "$(cat marks/earlier-1/marks.csv)" = edited ]
    grep -q nobody marks/marks.csv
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
    run -1 grep -rF 'limits->minImageCount + 1' lab-04_swapchain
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
        python3 "$ROOT/tests/peak_memory.py" $! >peak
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
    edit submission/src/instance.c '/info->flags |=/d'
    autograde
    says '^9 9 portability'
    rm -r submission/*
    autograde
    says '^0 0 .*no src/main.c'
}
