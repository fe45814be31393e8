#!/usr/bin/env bats
# An instructor's own lab file, from the hand-out to the marks.

load ../support/helpers

# Lab 01 with two of its four tasks, in another order. It is the example in docs/teaching/own_labs.md.
quiz() {
    sed -n '/^```text$/,/^```$/{/^```$/q;/^```/!p}' "$ROOT/docs/teaching/own_labs.md" >"${1:-quiz.lab}"
}

vet() {
    triangle-lab vet --course "$ROOT" "$@"
}

# mistake SED_SCRIPT LINE PATTERN
mistake() {
    quiz bad.lab
    edit bad.lab "$1"
    run -2 vet bad.lab
    says "^bad.lab:$2: .*$3"
}

own_hunt() {
    printf '%s\n' 'title: Exam' 'hunt: too-dark' 'symptom: It is dim' '  on my télé.' 'item: Mended' 'points: 50' \
        'cases: unorm-only, triangle' 'hint: Think.' >exam.lab
}

@test "a workspace has only the instructor's tasks, numbered alike in starter, sheet and hints" {
    quiz
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    run -0 grep -ho 'FATAL("TODO [^(]*' mine/src/window.c mine/src/main.c
    [ "$output" = $'FATAL("TODO 01.1: write on_key\nFATAL("TODO 01.2: write wait_until_closed' ]
    grep -q 'glfwCreateWindow(' mine/src/window.c
    run -0 cat mine/TASK.md
    says '^# Quiz 1: events ' '01.1 .on_key' '01.2 .wait_until_closed' '\*\*30\*\*' Experiments
    run -0 course hint LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'Next: Esc closes it TODO 01.1' 'Hint 1 of 1: Set the flag'
    run -2 course grade LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'Total: 0/30'
    cp "$(reference_of mine)/window.c" mine/src/
    run -2 course grade LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'TODO 01.2' '10/10 Esc closes it' 'Total: 10/30'
    do_lab mine
    run -0 course grade STAGE="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'Quiz 1: events' '10/10 Esc closes it' 'Total: 30/30'
}

@test "the course's sheet says nothing of the course's TODOs, and a sheet beside the file replaces it" {
    printf '%s\n' 'title: Extent' 'stage: 4' 'item: It fits' 'points: 1' 'cases: hidpi' 'todo: swapchain.c choose_extent' 'hint: Clamp.' >one.lab
    course lab LAB="$PWD/one.lab" DIR="$PWD/first"
    [ "$(grep -o '04\.[0-9]' first/TASK.md)" = 04.1 ]
    run -1 grep 'Lab 04' first/TASK.md
    grep -x 'arguments: --present-mode mailbox' "$(unpacked first)/labs/04_swapchain.lab"

    printf '# Übung\r\n\r\n<!-- points --> \r\n' | iconv -f UTF-8 -t UTF-16 >one.md
    course lab LAB="$PWD/one.lab" DIR="$PWD/second"
    run -0 cat second/TASK.md
    says '^# Übung . Points' 'It fits' 'Commands in this folder'
    never_says Experiments
    [ -f first/docs/04_swapchain.md ]
    [ ! -e second/docs ] # this sheet names no chapter
}

@test "such a workspace is never marked by the course's points, or by a file that the student sent" {
    quiz
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    for command in grade 'grade STAGE=1' hint 'lab STAGE=1'; do
        # shellcheck disable=SC2086 # a target and its variable
        run -2 course $command DIR="$PWD/mine"
        says 'own lab file, "quiz.lab"' 'Give LAB='
        never_says 'Total|Hint'
    done

    do_lab mine
    sed -i 's/^points: .*/points: 99/' mine/.lab/own/*.lab
    copy=$(unpacked mine)
    sed -i 's/^points: .*/points: 99/' "$copy"/labs/*.lab
    tar -czf mine/.lab/course/packed.tar.gz -C "$copy" .
    run -0 course grade LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'Total: 30/30'
    printf 'format: 2\nlab: %s\n' "$PWD/mine/.lab/own/01_window.lab" >mine/workspace.txt
    run -2 course grade DIR="$PWD/mine"
    never_says Total
}

@test "it moves on to the course's next lab, with finished and unfinished tasks as they were" {
    quiz
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    edit mine/src/window.c '/FATAL("TODO 01.1/s/.*/    \/\/ my own on_key/'
    cp mine/src/window.c window.c
    run -0 course lab STAGE=2 DIR="$PWD/mine"
    cmp window.c mine/src/window.c
    never_says 'kept as'
    run -0 course hint DIR="$PWD/mine"
    says 'src/main.c:[0-9]+ in wait_until_closed' 'not written yet' 'Write TODO 01.2 first'
    never_says 'mends it'

    # And from the course's lab to an own one, and on again with its TODO still open.
    printf '%s\n' 'title: Tidy' 'stage: 2' 'item: Tidy' 'points: 1' 'cases: leaks' 'todo: instance.c instance_destroy' 'hint: Two.' >two.lab
    course lab STAGE=1 DIR="$PWD/other"
    do_lab other
    course lab LAB="$PWD/two.lab" DIR="$PWD/other"
    run -0 course lab STAGE=3 DIR="$PWD/other"
    says 'Still open .*: TODO 02.1 03_device'
    grep 'TODO 02.1: write instance_destroy' other/src/instance.c
    grep 'my own on_key' other/src/window.c
}

@test "new points and text reach a workspace without touching the work, and other TODOs are refused" {
    quiz
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    do_lab mine
    before=$(digest mine/src)
    edit quiz.lab 's/points: 10/points: 12/; s/When Esc/If Esc/'
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    grep -F '**32**' mine/TASK.md
    grep -x 'points: 12' "$(unpacked mine)/labs/01_window.lab"
    edit quiz.lab 's/on_key/open_window/'
    run -2 course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'other TODOs'
    [ "$(digest mine/src)" = "$before" ]
}

@test "a hand-out and the Gradescope zip mark by the instructor's file, without it" {
    quiz
    course handout LAB="$PWD/quiz.lab" OUT="$PWD/handout.zip"
    course gradescope LAB="$PWD/quiz.lab" OUT="$PWD/gradescope.zip"
    rm quiz.lab
    unzip -q handout.zip
    unzip -q gradescope.zip -d source
    solution 1 right
    cp right/src/* lab-quiz/src/

    # Other tests build the graders that these carry.
    run -0 triangle-lab grade --course lab-quiz/.lab/course lab-quiz
    says 'Total: 30/30'
    ln -s "$BUILT" source/course/build
    mv lab-quiz submission
    AUTOGRADER=$PWD source/run_autograder
    [ "$(jq -c '[.score, .tests[].max_score]' results/results.json)" = '[30,10,20]' ]
}

@test "an own hunt has the course's fault, and the instructor's report and points" {
    own_hunt
    course hunt LAB="$PWD/exam.lab" DIR="$PWD/mine"
    course hunt HUNT=too-dark DIR="$PWD/theirs"
    diff -r mine/src theirs/src
    run -0 cat mine/TASK.md
    says '^# Exam ' '> It is dim > on my télé.' '\*\*50\*\*'
    run -2 course hunt LAB="$PWD/exam.lab" HUNT=flicker DIR="$PWD/third"
    says 'HUNT=flicker contradicts'
}

# search COMMAND STAGE SETTING: runs holds_solution.py on the zip that the command makes.
search() {
    rm -rf right given ./*.zip
    course handout "$3" OUT="$PWD/handout.zip"
    [ "$1" = handout ] || course "$1" "$3" OUT="$PWD/$1.zip"
    unzip -q handout.zip -d given
    solution "$2" right
    run -0 python3 "$ROOT/tests/lab/holds_solution.py" right given/* "$1.zip"
    says '[1-9][0-9]* passages'
}

@test "no hand-out holds its solution outside its chapter, and the Gradescope zip does" {
    quiz
    own_hunt
    edit exam.lab 's/too-dark/stuck-size/' # too-dark only moves a line, so no passage is missing
    echo '# glfwSetWindowShouldClose, but do not tell them' >>quiz.lab
    settings=("8 LAB=$PWD/exam.lab" '8 HUNT=flicker' '8 HUNT=freeze')
    for stage in 1 2 3 4 5 6 7 8; do settings+=("$stage STAGE=$stage"); done
    for setting in "${settings[@]}" "1 LAB=$PWD/quiz.lab"; do
        search handout "${setting%% *}" "${setting#* }"
        [[ $setting == *STAGE=* || $setting == *quiz* ]] || never_says 'solution in'
        run -1 grep -vE '^solution in .*/docs/[0-9]+_[a-z_]+\.md$|^[0-9]+ passages' <<<"$output" # the chapter teaches it
        tar -xzf given/*/.lab/course/packed.tar.gz -C given
        [ -z "$(find given -name stages -o -name reference -o -name earlier -o -name '*.patch' -o -name '*.orig' -o -name answers.md)" ]
    done
    run -1 grep -r 'do not tell them' given

    for setting in '4 STAGE=4' '8 HUNT=flicker' "1 LAB=$PWD/quiz.lab"; do
        search gradescope "${setting%% *}" "${setting#* }"
        says 'solution in course/labs/kit/reference/src/'
    done
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    zip -qr mine.zip mine
    python3 "$ROOT/tests/lab/holds_solution.py" right mine mine.zip | grep packed.tar.gz/labs/kit/reference/
}

@test "a mistake of form is reported with its line" {
    mistake 's/^points: 10/pionts: 10/' 5 'no key "pionts:"'
    mistake 's/^points: 10/points 10/' 5 'no colon'
    for points in 0 -1 2.5 ten '10 points' 99999999999999999999; do
        mistake "s/^points: 10/points: $points/" 5 "whole number .*\"$points\""
    done
    mistake 's/^points: 10/  &/' 5 'is indented'
    mistake '2a points: 3' 3 'belongs to an item'
    mistake '5a stage: 1' 6 'above the first'
    mistake '/^item: It stays/d' 11 'given twice.*"item:" missing'
    mistake '/^title/d' 1 'no "title:"'
    mistake '/^stage/d' 1 'no "stage:"'
    mistake "s/^stage: 1/stage: $(($(lib all_stages | wc -l) + 1))/" 2 "from 1 to $(lib all_stages | wc -l),"
    mistake '/^points: 20/d' 11 'no "points:"'
    mistake '/^cases: escape/d' 4 'no "cases:"'
    mistake '/^hint: Set/d' 4 'no "hint:"'
    mistake 's/^item: It stays.*/item: ESC closes it/' 11 'line 4 has this title'
    mistake '5a share: 2' 6 'weight of a todo'
    mistake 's/^share: 20/share: 0/' 16 'whole number'
    mistake 's/main.c wait_until_closed/window.c on_key/' 14 'already, on line 7'
    mistake 's/ on_key$//' 7 'a file and a function'
    mistake '2a trap: hang' 3 'a pattern, then'

    quiz
    printf 'item: %s\n' {3..17} >>quiz.lab
    run -2 vet quiz.lab
    says '^quiz.lab:32: one "item:" too many'
}

@test "so is naming what the course lacks" {
    mistake 's/^cases: escape/& esacpe/' 6 '"esacpe" does not exist'
    mistake 's/^cases: escape/& resize/' 6 '"resize" is not for this stage'
    mistake 's/window.c on_key/device.c on_key/' 7 'no file "device.c"'
    mistake 's/window.c on_key/main.c on_key/' 7 'no function "on_key"'
    mistake 's/window.c on_key/window.c key/' 7 'no function "key"'
    mistake 's/window.c on_key/& please/' 7 'does not call "please"'
    mistake '/^todo\|^  \|^share/d' 4 'would be the solution'
    mistake '2a arguments: --verbose --frames 3' 3 'with "--frames 3"'
    mistake '2a arguments: --present-mode fast' 3 'with "--present-mode fast"'
    mistake '2a symptom: Slow.' 3 'for a bug hunt'
    mistake '2a revises: on_key' 3 'Leave it out'
    mistake '2s/.*/hunt: flikker/' 2 'no such hunt.* flicker'
    mistake '2a hunt: flicker' 2 'of stage 8'
}

# One item, whose two TODOs have three hints and two.
hinted() {
    printf '%s\n' 'title: Hinted' 'stage: 7' 'item: Drawn' 'points: 2' 'cases: triangle' \
        'todo: pipeline.c pipeline_draw' '  Draw.' 'todo-hint: Bind.' 'todo-hint: Set' '  both.' 'todo-hint: Draw three.' \
        'todo: triangle.vert main' '  Place it.' 'todo-hint: Two outputs.' 'share: 3' 'todo-hint: Index both.' >hinted.lab
}

@test "a todo-hint stays with its todo, and an item whose todos all have some needs no hint" {
    hinted
    vet --out first hinted.lab
    run -0 grep -E '^(todo|todo-hint|hint):' first/own.lab
    [ "${lines[*]}" = 'todo: pipeline.c pipeline_draw todo-hint: Bind. todo-hint: Set both. todo-hint: Draw three. todo: triangle.vert main todo-hint: Two outputs. todo-hint: Index both.' ]
    vet --out second first/own.lab
    cmp first/own.lab second/own.lab

    echo 'hint: Look at the picture.' >>hinted.lab
    edit hinted.lab '/^todo-hint: \(Two\|Index\)/d'
    vet --out third hinted.lab
    [ "$(grep -c '^todo-hint:' third/own.lab)" = 3 ]
    [ "$(grep '^hint:' third/own.lab)" = 'hint: Look at the picture.' ]
}

@test "a todo-hint in the wrong place, or a todo with no hint at all, is reported with its line" {
    mistake '2a todo-hint: Think.' 3 'belongs to an item'
    mistake '12a todo-hint: Think.' 13 '"todo-hint:" is a hint for a todo, and this item has none above it'
    mistake '8a todo-hint:' 9 'nothing after it'
    mistake 's/^hint: Set/  todo-&/' 9 '"todo-hint:" is indented'
    mistake 's/^hint: Set.*/todo-&\ntodo: window.c start_glfw/' 10 'no "todo-hint:", and its item has no "hint:"'

    hinted
    printf 'todo-hint: %s\n' {3..8} >>hinted.lab
    vet hinted.lab
    echo 'todo-hint: 9' >>hinted.lab
    run -2 vet hinted.lab
    says '^hinted.lab:23: one "todo-hint:" too many. A todo can have 8'
}

@test "the check of the course's texts holds a todo's own hints to the same rules" {
    solution 7 right
    cp "$ROOT/labs/07_triangle.lab" spoilt.lab
    edit spoilt.lab '/^todo: pipeline.c create_module/,/^item:/s/^todo-hint:/hint:/
        /^todo: triangle.vert/,/^item:/{/^todo-hint: The shader\|^todo-hint: A position/s/^todo-//}
        s/vkCmdDraw(/draw(/'
    run -0 python3 "$ROOT/tests/lab/task_texts.py" spoilt.lab right
    says 'create_module: shares its item' 'pipeline_draw: its last hint lacks vkCmdDraw' 'main: has no nudge'
    [ "${#lines[@]}" = 3 ]
}

@test "every command finds a mistake before it writes anything" {
    quiz
    solution 1 class/one
    run -2 course lab LAB="$PWD/quiz.lab" STAGE=2 DIR="$PWD/out"
    says 'STAGE=2 contradicts'
    run -2 course lab LAB="$PWD/lost.lab" DIR="$PWD/out"
    says 'cannot read .*lost.lab'
    run -2 course lab LAB=4 DIR="$PWD/out"
    says 'ends in .lab'
    head -c 70000 /dev/zero | tr '\0' '#' >long.lab
    run -2 vet long.lab
    says 'limit of 64 KB'

    edit quiz.lab 's/^cases: escape/cases: esc/'
    for command in lab:out handout:out gradescope:out grade:class/one hint:class/one grade-class:class; do
        run -2 course "${command%:*}" LAB="$PWD/quiz.lab" DIR="$PWD/${command#*:}" OUT="$PWD/out"
        says "^$PWD/quiz.lab:6: "
        [ ! -e out ]
    done
    run -2 triangle-lab grade --course "$ROOT" --lab quiz.lab --json out class/one
    says '^quiz.lab:6: '
    [ ! -e out ]
    [ -z "$(ls -A "$TMPDIR")" ]
}

@test "the course's own labs pass as an instructor's, and need no marking tool to be handed out" {
    for lab in "$ROOT"/labs/*.lab; do vet "$lab"; done
    course lab LAB=labs/08_resize.lab DIR="$PWD/own"
    course lab STAGE=8 DIR="$PWD/plain" BUILD="$PWD/unbuilt"
    course handout STAGE=8 OUT="$PWD/out.zip" BUILD="$PWD/unbuilt"
    diff <(digest own | grep -v workspace.txt) <(digest plain | grep -v workspace.txt)
    [ "$(find unbuilt -type f)" = "$(echo unbuilt/lib/*/triangle-lab)" ] # the one without marking
}

@test "a lab file is read however it was saved, and a mistake keeps its line" {
    quiz
    edit quiz.lab 's/When Esc/écoutez: Esc/; s/^title: .*/title: Révision/'
    vet --out clean quiz.lab
    grep -x '  écoutez: Esc.*' clean/own.lab
    saved() {
        case $1 in
        crlf) sed -e 's/$/ \r/' -e $'1s/^/\xef\xbb\xbf/' ;;
        cr) tr '\n' '\r' ;;
        tabs) sed -e 's/^  /\t/' -e 's/^\([a-z]*:\) /\u\1\t/' ;;
        *) iconv -f UTF-8 -t "$1" ;;
        esac
    }
    for way in crlf cr tabs UTF-16 UTF-16BE LATIN1; do
        saved $way <quiz.lab >"Zoë's $way.lab"
        vet --out $way "Zoë's $way.lab"
        cmp clean/own.lab $way/own.lab
        sed 's/^points: 20/points: x/' quiz.lab | saved $way >bad.lab
        run -2 vet bad.lab
        says '^bad.lab:12: '
    done
    course handout LAB="$PWD/Zoë's UTF-16.lab" OUT="$PWD/out.zip"
    unzip -q out.zip
    grep '// écoutez: Esc' lab-Zo*/src/window.c
}

# shellcheck disable=SC1003 # those backslashes are the point
@test "an instructor's text stays text in C, Markdown, CSV and JSON" {
    quiz
    title='=SUM("a", b) | <é> *x* \'
    {
        head -n 3 quiz.lab
        printf '%s\n' "item: $title" 'points: 10' 'cases: escape' 'todo: window.c on_key' '  */ #error %s' \
            '  Not FATAL("TODO 01.2: x").' '  Really??/' '  See C:\' 'hint: %n'
    } >odd.lab
    course lab LAB="$PWD/odd.lab" DIR="$PWD/class/mine"
    run -0 make -s -j2 -C class/mine
    [ -z "$output" ]
    cc -fpreprocessed -E -std=c11 class/mine/src/window.c | grep 'FATAL("TODO 01.1'
    [ "$(grep -c 'FATAL("TODO' class/mine/src/window.c)" = 1 ]
    grep -F '| =SUM("a", b) \| \<é\> \*x\* \\ |' class/mine/TASK.md

    do_lab class/mine
    triangle-lab grade --course "$ROOT" --lab odd.lab --json marks.json class/mine
    [ "$(jq -r '.tests[0].name' marks.json)" = "$title" ]
    course grade-class LAB="$PWD/odd.lab" DIR="$PWD/class" OUT="$PWD/marks"
    run -0 python3 -c 'import csv
head, row = csv.reader(open("marks/marks.csv", encoding="utf-8-sig"))
print(head[-1], *row[1:3])'
    [ "$output" = "'$title 10 10" ]
}
