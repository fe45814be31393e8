# For the tests that mark a class. Lab 01 is the quickest; its tasks are in window.c and main.c.
# shellcheck disable=SC2154 # bats sets $output

# mark_class DOWNLOAD [VARIABLE=VALUE...]: into ./marks, with what it printed in ./progress.
mark_class() {
    course grade-class STAGE=1 DIR="$PWD/$1" OUT="$PWD/marks" "${@:2}" >progress
    read_marks
}

read_marks() {
    local table
    for table in marks files; do
        # As a strict reader of CSV in UTF-8 sees it.
        python3 -c 'import csv, json, sys; print(json.dumps(list(csv.DictReader(
            open(sys.argv[1], encoding="utf-8", newline=""), strict=True))))' marks/$table.csv >$table.json
    done
}

# row NAME: its score and reason.
row() {
    run -0 jq -er --arg name "$1" '.[] | select(.submission == $name) | "\(.score) \(.reason)"' marks.json
    [ "${#lines[@]}" = 1 ]
}

log_of() {
    run -0 cat "marks/$(jq -er --arg name "$1" '.[] | select(.submission == $name) | .log' marks.json)"
}

full_marks() {
    local name
    for name; do
        row "$name"
        [ "$output" = '10 ' ] || { echo "$name: $output" && return 1; }
    done
}

# blanks: each line of input is a name, and a pattern for why its score is empty.
blanks() {
    local name reason
    while read -r name reason; do
        row "$name"
        says "^ not marked: .*$reason" || { echo "$name: $output" && return 1; }
    done
}

# scores: the input is every row's "submission|score", in order.
scores() {
    diff - <(jq -r '.[] | "\(.submission)|\(.score)"' marks.json)
}

# files: the input is all of files.csv, with "|" between its cells.
files() {
    diff - <(jq -r '.[] | [.file, .submission, .name, .id, .use] | join("|")' files.json)
}

# zipped FOLDER ZIP: what is in that folder.
zipped() {
    (cd "$1" && zip -qry - .) >"$2"
}
