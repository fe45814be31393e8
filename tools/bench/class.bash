# shellcheck shell=bash disable=SC2154 # tools/bench/bench.sh sets $scratch and $RELEASE
# The part of make bench that marks classes.

STUDENTS=30 MANY_STUDENTS=300 FAULTY_STUDENTS=12

# enrol FOLDER SOLUTION COUNT [FILES]: each student has their own words in every function of those
# files, or of all.
enrol() {
    local number
    for ((number = 1; number <= $3; number++)); do
        mkdir -p "$1/student-$number"
        cp -R "$2/src" "$1/student-$number/"
        # shellcheck disable=SC2086 # names, or a pattern
        (cd "$1/student-$number/src" && sed -i "s/^{\$/{ (void)$number;/" ${4:-*.c})
    done
}

# mark_class COURSE STAGE FOLDER: sets $seconds, and $megabytes to the most that it held at once.
mark_class() {
    local start=$EPOCHREALTIME
    make -s -C "$1" grade-class STAGE="$2" DIR="$3" OUT="$3-marks" >/dev/null &
    program=$!
    megabytes=$(python3 tests/support/peak_memory.py $program)
    wait $program
    seconds=$(awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { printf "%.0f", end - start }')
}

require_full_marks() {
    awk -F, 'NR > 1 && $2 != $3 { exit 1 }' "$1-marks/marks.csv" || die "a right solution lost points: $(cat "$1-marks/marks.csv")"
}

ratio() {
    awk -v a="$1" -v b="$2" 'BEGIN { printf "%.2fx", a / b }'
}

# A slip that one driver shows, one that stops the program, an open TODO, a compiler's error, a slip
# from an earlier lab, and two at once.
plant_slips() {
    local number slips=(
        '/glfwSetFramebufferSizeCallback/d'
        's/canvas->format = swapchain->format;//'
        's/canvas->iconified = iconified;/FATAL("TODO");/'
        's/canvas->last_result = result;/canvas->last_result = result/'
        's/\.layers = 1/.layers = 0/'
        's/ && !incurable//; s/canvas->swapchain = (Swapchain){0};//'
    )
    for ((number = 1; number <= FAULTY_STUDENTS; number++)); do
        sed -i "${slips[number % ${#slips[@]}]}" "$1/student-$number"/src/*.c
    done
}

class() {
    local old right
    make -s -C "$scratch/release" export STAGE=08 DIR="$scratch/solution-old" >/dev/null
    copy_sources 08_resize "$scratch/solution"
    enrol "$scratch/old" "$scratch/solution-old" $STUDENTS
    enrol "$scratch/right" "$scratch/solution" $STUDENTS
    enrol "$scratch/handed-out" "$scratch/solution" $STUDENTS 'main.c canvas.c'
    enrol "$scratch/faulty" "$scratch/solution" $FAULTY_STUDENTS
    plant_slips "$scratch/faulty"

    BUILD=build mark_class "$scratch/release" 08 "$scratch/old"
    require_full_marks "$scratch/old"
    old=$seconds
    mark_class . 08 "$scratch/handed-out"
    require_full_marks "$scratch/handed-out"
    echo "$STUDENTS right solutions of lab 08, from the hand-out: $seconds s, $(ratio "$seconds" "$old") $RELEASE ($old s)"
    mark_class . 08 "$scratch/right"
    require_full_marks "$scratch/right"
    right=$seconds
    echo "the same, with every file their own: $right s, $(ratio "$right" "$old") $RELEASE"
    mark_class . 08 "$scratch/faulty"
    echo "$FAULTY_STUDENTS faulty ones: $seconds s, each $(ratio $((seconds * STUDENTS)) $((right * FAULTY_STUDENTS))) a right one." \
        "Scores: $(cut -d , -f 2 "$scratch/faulty-marks/marks.csv" | sed 1d | sort -n | tr '\n' ' ')"
}

# With lab 01, whose own cases take least, so that the grader's part shows most.
growth() {
    local count before=
    copy_sources 01_window "$scratch/first"
    for count in $STUDENTS $MANY_STUDENTS; do
        enrol "$scratch/class-$count" "$scratch/first" "$count"
        mark_class . 01 "$scratch/class-$count"
        require_full_marks "$scratch/class-$count"
        echo "$count right solutions of lab 01: $seconds s${before:+, $(ratio "$seconds" "$before") the time}, and $megabytes MB at most"
        before=$seconds
    done
}
