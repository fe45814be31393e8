# awk -v file=NAME -v lab=NN -v also="01.2 04.1" -f starter.awk LAB... SOURCE
#
# Prints SOURCE with the body of each of lab NN's functions replaced by its TODO, and likewise for
# the earlier TODOs listed in `also`. A TODO that names a word takes only the line with that word.
# It relies on the layout that clang-format gives a function: its braces alone on their lines, at
# the margin.
#
# A TODO that the file $AS_HANDED_OUT has keeps its words from there. New words would clash, in a merge,
# with the code that the student has put in their place.

BEGIN {
    while (ENVIRON["AS_HANDED_OUT"] != "" && (getline line <ENVIRON["AS_HANDED_OUT"]) > 0) {
        if (line ~ /^    FATAL\("TODO /)
            old_notes[line] = comment
        comment = line ~ /^    \/\/ TODO [0-9.]+, in place/ ? "" : comment line "\n"
    }
}

# Text that cannot join the next line to its comment, or pass for an open TODO.
function as_comment(text) {
    gsub(/FATAL\("TODO/, "FATAL( \"TODO", text)
    return "    // " text (text ~ /(\\|\?\?\/)$/ ? " //" : "") "\n"
}

FILENAME ~ /\.lab$/ {
    if (FNR == 1)
        number = 0
    if (/^stage:/)
        stage = sprintf("%02d", $2)
    if (/^revises:/ && stage <= lab)
        for (i = 2; i <= NF; i++)
            delete ids[$i]
    if (/^todo:/) {
        id = stage "." ++number
        reading = ($2 == file && (stage == lab || index(" " also " ", " " id " "))) ? $3 : ""
        if (reading != "") {
            ids[reading] = id
            words[reading] = $4
            notes[reading] = ""
            if (stage == lab)
                unseen[reading] = 1
        }
    } else if (!/^  /) {
        reading = ""
    } else if (reading != "") {
        notes[reading] = notes[reading] as_comment(substr($0, 3))
    }
    next
}

/^[A-Za-z_].*\(/ && !skipping {
    name = $0
    sub(/\(.*/, "", name)
    sub(/.*[ *]/, "", name)
}

function print_todo(what) {
    line = sprintf("    FATAL(\"TODO %s: %s(). See TASK.md, or try \\\"make hint\\\".\");", ids[name], what)
    printf "    // TODO %s, in place of the FATAL line:\n", ids[name]
    print (line in old_notes ? old_notes[line] : notes[name]) line
    delete unseen[name]
}

$0 == "{" && name in ids && words[name] == "" {
    print
    print_todo("write " name)
    skipping = 1
}

/^    / && name in ids && words[name] != "" && index($0, words[name]) {
    print_todo("call " words[name])
    next
}

$0 == "}" { skipping = 0 }
!skipping { print }

END {
    for (name in unseen) {
        printf "error: lab %s names %s() in %s, which has no such function\n", lab, name, file > "/dev/stderr"
        exit 1
    }
}
