#!/usr/bin/env bats
# The challenges, with the right and wrong answers in tests/fixtures/challenges/, and each command on one.

load ../support/helpers
load class

ANSWERS=$ROOT/tests/fixtures/challenges

# start NAME DIR [ANSWER]
start() {
    course challenge NAME="$1" DIR="$PWD/$2" >/dev/null
    [ -z "${3:-}" ] || patch -s -p1 --no-backup-if-mismatch -d "$2" <"$ANSWERS/$1/$3.patch"
}

# mark STATUS DIR
mark() {
    echo "marking $2"
    run "-$1" triangle-lab grade --course "$ROOT" --json marks.json "$2"
}

# The cases that its last report names, among others.
note_failed_cases() {
    sed -n 's/^case: *//p' <<<"$output" | tr -s ', ' '\n' >>failed
}

holds() {
    [[ $(tr -s ' \n' ' ' <<<"$output") == *"$1"* ]]
}

# fails_own_case NAME DIR: one of those in ./listed.
fails_own_case() {
    triangle-lab build --course "$ROOT" --out built "$2" || return 1
    run triangle-check --proven --challenge "$1" --only "$(paste -sd , listed)" --json own.json -- built/marked/triangle
    [ "$status" = 1 ] && jq -r '.cases[] | select(.status == "failed").name' own.json >>failed
}

# judge_answers NAME
judge_answers() {
    local wrong words marked_one=''
    start "$1" starter
    mark 1 starter
    says 'Total: 0/10'
    never_says 'had this right|does not compile'
    note_failed_cases
    for right in solution other; do
        start "$1" $right $right
        mark 0 $right
        says 'Total: 10/10'
    done
    sed -n 's/^cases: //p' "$ROOT/labs/challenges/$1.lab" | tr -s ', ' '\n' >listed

    # Marking runs all of the stage's cases. After two answers, failing a case that has points will do.
    for wrong in "$ANSWERS/$1"/wrong-*.patch; do
        words=$(sed -n '1s/^Says: *//p' "$wrong" | tr -s ' ')
        wrong=$(basename "$wrong" .patch)
        start "$1" "$wrong" "$wrong"
        if [ "$wrong" = wrong-fake ] || [ -z "$marked_one" ] || ! fails_own_case "$1" "$wrong" || ! holds "$words"; then
            mark 1 "$wrong"
            never_says 'does not compile'
            holds "$words" || { echo "it did not say: $words" && false; }
            note_failed_cases
            [ "$wrong" = wrong-fake ] || marked_one=yes
        fi
    done

    # Each of its own cases earns points, and has been seen to fail.
    triangle-check --list | cut -d ' ' -f 1 >of_stages
    triangle-check --list --challenge "$1" | cut -d ' ' -f 1 >known
    all_in known <listed
    grep -vxFf of_stages known | all_in listed
    grep -vxFf of_stages known | all_in failed
}

@test "low-power" { judge_answers low-power; }
@test "low-latency" { judge_answers low-latency; }
@test "multisample" { judge_answers multisample; }
@test "pulse" { judge_answers pulse; }
@test "wireframe" { judge_answers wireframe; }
@test "letterbox" { judge_answers letterbox; }
@test "arrow-keys" { judge_answers arrow-keys; }
@test "second-pass" { judge_answers second-pass; }
@test "sway" { judge_answers sway; }
@test "shader-time" { judge_answers shader-time; }

@test "a slip that breaks a rule on the ordinary driver costs only the items that it touches" {
    start low-latency mine solution
    edit mine/src/swapchain.c 's/minImageCount + 1/minImageCount - 1/'
    mark 1 mine
    says 'where minImageCount is' '4/4 It shows the newest frame' '0/2 In that mode' 'Total: [68]/10'
    start wireframe lines solution
    edit lines/src/frames.c '/\.flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT/d'
    mark 1 lines
    says 'Total: 8/10'
}

@test "each stage from 03 has one, and each has its sheet, its answers and its test" {
    course challenge >list 2>/dev/null
    [ "$(awk '$4 == 10 { print $3 }' list | uniq | xargs)" = "$(lib all_stages | sed -e 1,2d -e 's/_.*//' | xargs)" ]
    diff <(awk '{ print $1 }' list | sort) <(find "$ANSWERS" -mindepth 1 -maxdepth 1 -printf '%f\n' | sort)
    while read -r name _; do
        grep -qx '<!-- points -->' "$ROOT/labs/challenges/$name.md"
        grep -q "{ judge_answers $name; }" "$BATS_TEST_FILENAME"
        grep -q "^| \`$name\` |" "$ROOT/docs/teaching/challenges.md"
        ls "$ANSWERS/$name"/{solution,other,wrong-fake}.patch
        run -1 cmp -s "$ANSWERS/$name"/{solution,other}.patch
        wrongs=("$ANSWERS/$name"/wrong-*.patch)
        ((${#wrongs[@]} >= 2))
        for wrong in "${wrongs[@]}"; do head -n 1 "$wrong" | grep -q '^Says: ..'; done
    done <list
}

@test "no workspace, hand-out, autograder or page holds a solution" {
    (cd "$ROOT" && zip -qr - README.md docs labs stages common shaders) >pages.zip
    for folder in "$ANSWERS"/*; do
        name=${folder##*/}
        start "$name" starter
        run -1 grep -E '/(reference|stages)/' <(tar -tzf starter/.lab/course/packed.tar.gz)
        zip -qr workspace.zip starter
        course handout NAME="$name" OUT="$PWD/handout.zip"
        course gradescope NAME="$name" OUT="$PWD/gradescope.zip"
        for right in solution other; do
            start "$name" $right $right
            zip -qr $right.zip $right
            run -0 python3 "$ROOT/tests/lab/holds_answer.py" "$folder/$right.patch" $right.zip {pages,workspace,handout,gradescope}.zip
            [ "$output" = "$right.zip" ] || { echo "$name: $output" && false; }
        done
        rm -r starter solution other {solution,other,workspace,handout,gradescope}.zip
    done
}

@test "NAME counts only on the command line, stays text, and agrees with the rest" {
    NAME=my-laptop run -0 course challenge
    says 'low-power +stage 03 +10 points'
    NAME=low-power course lab STAGE=1 DIR="$PWD/lab"
    grep -qx 'lab: 01_window' lab/workspace.txt
    NAME=my-laptop course challenge CHALLENGE=low-power STAGE=3 DIR="$PWD/mine"
    NAME=my-laptop make -s -C mine compare
    for variable in NAME CHALLENGE; do
        run -2 course challenge "$variable=\$(shell touch $PWD/x) \`touch $PWD/x\` 'a" DIR="$PWD/new"
        says 'no challenge is called "\$\(shell touch' low-latency
        run -2 make -s -C mine compare "$variable=\$(shell touch $PWD/x)"
        says 'not for the challenge'
    done
    for bad in NAME=../01_window NAME= 'NAME=low-power CHALLENGE=low-latency' 'NAME=low-power STAGE=4' 'NAME=low-power HUNT=flicker'; do
        # shellcheck disable=SC2086 # one or two variables
        run -2 course challenge $bad DIR="$PWD/new"
        says 'one of these|contradicts'
    done
    [ ! -e x ]
    [ ! -e new ]
}

@test "a challenge and a lab never move into each other, and repeating the command keeps the work" {
    start low-power mine solution
    course lab STAGE=2 DIR="$PWD/lab"
    before=$(digest mine && digest lab)
    run -0 course challenge NAME=low-power DIR="$PWD/mine"
    run -2 course challenge NAME=low-latency DIR="$PWD/mine"
    run -2 course lab STAGE=4 DIR="$PWD/mine"
    run -2 course challenge NAME=low-power DIR="$PWD/lab"
    says 'does not lead to challenges/low-power'
    run -2 course grade NAME=low-latency DIR="$PWD/mine"
    says 'No mark.*workspace of another lab'
    [ "$(digest mine && digest lab)" = "$before" ]
}

@test "the checker runs a challenge's cases only when asked, and in place of those that it contradicts" {
    run -0 triangle-check --list --stage 3
    says gpu-ranking
    never_says integrated-first
    run -0 triangle-check --list --challenge low-power
    says integrated-first cpu-first
    never_says 'gpu-ranking|newest-frame'
    run -1 triangle-check --stage 3 --only integrated-first -- 03_device
    says 'repeat: triangle-check --challenge low-power --only integrated-first'
    run -2 triangle-check --stage 4 --challenge low-power -- 03_device
    says 'is of stage 03'
    run -2 triangle-check --challenge nothing -- 03_device
    says "no challenge is called 'nothing'.* low-power"
}

@test "what the change breaks in the stage costs points once, with its reason and a hint" {
    start low-power mine wrong-stage-broken
    mark 1 mine
    says 'had this right. It costs 2 points' EXTENSION_NOT_PRESENT '-2 Broken in the finished stage Total: 8/10'
    jq -e '.score == 8 and ([.tests[].score] | add) == 8 and (.output | test("EXTENSION_NOT_PRESENT"))' marks.json
    run -0 course hint DIR="$PWD/mine"
    says 'what the finished stage had right' EXTENSION_NOT_PRESENT

    edit mine/src/main.c '/vkDestroySurfaceKHR/d'
    mark 1 mine
    says 'Total: 6/10'
}

@test "hint, check and watch take it from the course's folder" {
    start low-power mine
    run -0 course hint NAME=low-power DIR="$PWD/mine"
    says 'Next: An integrated GPU comes first' 'Hint 1 of 4'
    run -0 course hint CHALLENGE=low-power DIR="$PWD/mine"
    says 'Hint 2 of 4'
    run -2 course check NAME=low-power ONLY=plain,least-memory
    says 'the finished stage' 'pass plain' 'FAIL least-memory'

    setsid make -s -C "$ROOT" watch NAME=low-power DIR="$PWD/mine" >said 2>&1 3>&- &
    watcher=$!
    eventually grep -q 'FAIL  integrated-first' said
    patch -s -p1 -d mine <"$ANSWERS/low-power/other.patch"
    eventually grep -q 'Total: 10/10' said || eventually grep -q 'Total: 10/10' said
    run -0 course check CHALLENGE=low-power DIR="$PWD/mine" ONLY=least-memory
    says 'pass least-memory'
}

teardown() {
    [ -z "${watcher:-}" ] || kill -- -"$watcher" 2>/dev/null || true
}

@test "a hand-out works by itself, and what it submits is marked in a class, a gradebook and Gradescope" {
    course handout CHALLENGE=low-power OUT="$PWD/handout.zip"
    unzip -q handout.zip
    mv challenge-low-power mine
    run -0 make -s -C mine compare
    says 'no solution to compare with' 'not changed'
    patch -s -p1 -d mine <"$ANSWERS/low-power/other.patch"
    mkdir mine/shaders
    printf '#version 450\nvoid main() {}\n' >mine/shaders/own.vert
    printf 'const unsigned own_code[] = {\n#include "own.vert.inc"\n};\n' >>mine/src/power.c
    run -0 make -s -C mine compare
    says '\+double power_cost' '-static int rank_gpu' '\+#version 450'
    run -0 make -s -C mine check CASE=least-memory NAME=low-power
    run -0 course submit NAME=low-power DIR="$PWD/mine"
    says 'Packed for challenges/low-power' shaders/own.vert src/power.c
    run -2 course submit NAME=low-latency DIR="$PWD/mine"

    mkdir class
    cp mine/submission.zip 'class/Ada_1_assignsubmission_file_work.zip'
    start low-power broken wrong-stage-broken
    zipped broken 'class/Bo_2_assignsubmission_file_work.zip'
    printf 'Identifier,Full name,Grade,Maximum Grade\nParticipant 1,Ada,,10\nParticipant 2,Bo,,10\n' >book.csv
    course grade-class NAME=low-power DIR="$PWD/class" OUT="$PWD/marks" GRADEBOOK="$PWD/book.csv"
    read_marks
    [ "$(jq -r '.[] | "\(.score) \(.["Broken in the finished stage"])"' marks.json | xargs)" = '10 0 8 -2' ]
    grep -rh '^Participant' marks/*.csv | cut -d , -f 2,3 | xargs | grep -E '^Ada,10(\.0+)? Bo,8(\.0+)?$'

    course gradescope NAME=low-power OUT="$PWD/gradescope.zip"
    mkdir -p autograder/submission
    unzip -q gradescope.zip -d autograder/source
    unzip -q mine/submission.zip -d autograder/submission
    cp -R "$XDG_CACHE_HOME"/vulkan-triangle/tools-* autograder/source/course/build
    AUTOGRADER=$PWD/autograder autograder/source/run_autograder
    jq -e '.score == 10' autograder/results/results.json
}

@test "an instructor's own file sets a challenge with other points and cases" {
    printf 'title: Save power\nchallenge: low-power\nitem: Integrated\npoints: 20\ncases: integrated-first\nhint: Rank.\n' >own.lab
    course challenge LAB="$PWD/own.lab" DIR="$PWD/mine"
    grep -q '^# Save power' mine/TASK.md
    grep -q '^| 20 | Integrated | integrated-first |' mine/TASK.md
    run -2 course grade LAB="$PWD/own.lab" DIR="$PWD/mine"
    says 'Total: 0/20'
    patch -s -p1 -d mine <"$ANSWERS/low-power/wrong-first-heap.patch"
    run -0 triangle-lab grade --course mine/.lab/course mine
    says 'Total: 20/20'

    run -2 course grade LAB="$PWD/own.lab" NAME=low-latency DIR="$PWD/mine"
    says contradicts
    while IFS='|' read -r change words; do
        sed "$change" own.lab >bad.lab
        run -2 triangle-lab vet --course "$ROOT" bad.lab
        says "$words"
    done <<'TABLE'
s/low-power/nothing/|bad.lab:2: the course has no such challenge
s/integrated-first/gpu-ranking/|bad.lab:5: .*not for this challenge
2a stage: 4|bad.lab:3: the challenge low-power is of stage 3
2a hunt: flicker|a bug hunt or a challenge, not both
$a todo: device.c rank_gpu|a challenge has no "todo:"
TABLE
}
