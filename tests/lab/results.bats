#!/usr/bin/env bats
# The folder of a class's results: what an instructor types there lasts, and no file is ever half written.

load ../support/helpers
load trouble
load class

ADA='Ada Quill_11_assignsubmission_file'
BEN='Bén Marsh_12_assignsubmission_file'

# Ada's work is right, Bén sent only a PDF, and cy's has a slip and no id.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    solution 1 "class/$ADA"
    solution 1 class/cy
    edit class/cy/src/window.c s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/
    mkdir "class/$BEN"
    echo '%PDF-1.4' >"class/$BEN/listing.pdf"
    echo 'Identifier,Full name,Grade,Maximum Grade,Feedback comments' >sheet.csv
    printf 'Participant %s,%s,,10,\n' 11 'Ada Quill' 12 'Bén Marsh' 13 'Cy Rook' >>sheet.csv
    mark_class class
}

marked_class() {
    cp -R "$BATS_FILE_TMPDIR"/{class,marks,sheet.csv} .
}

# type_in TABLE NAME HEADING TEXT: and saves it as a spreadsheet would, sorted backwards, with semicolons.
type_in() {
    python3 - "$@" <<'END'
import csv, sys
table, name, heading, text = sys.argv[1:]
lines = open(f"marks/{table}.csv", encoding="utf-8-sig", newline="").readlines()
rows = list(csv.DictReader(lines, delimiter=";" if ";" in lines[0] else ","))
[row for row in rows if row["submission"] == name][0][heading] = text
with open(f"marks/{table}.csv", "w", encoding="utf-8-sig", newline="") as file:
    writer = csv.DictWriter(file, list(dict.fromkeys([*rows[0], heading])), delimiter=";")
    writer.writeheader()
    writer.writerows(reversed(rows))
END
}

@test "marks, comments and ids that were typed outlast later runs, and reach the students" {
    marked_class
    type_in marks "$BEN" score 6,5
    type_in marks "$BEN" comment '=read from the PDF, "as is"'
    type_in marks "$ADA" reason 'Tidy work.'
    type_in files cy id 13
    edit class/cy/src/window.c s/GLFW_KEY_Q/GLFW_KEY_ESCAPE/
    for _ in 1 2; do
        mark_class class
        grep -F "given by hand: 6,5 for $BEN. The marker gives no mark." progress
        run -1 grep 'are empty' progress
        row "$BEN"
        says '^6,5 given by hand: not marked: .*listing.pdf $'
        row "$ADA"
        [ "$output" = '10 Tidy work.' ]
        full_marks cy
    done
    [ "$(jq -r '.[1].comment' marks.json)" = "'=read from the PDF, \"as is\"" ]

    course gradebook GRADEBOOK="$PWD/sheet.csv" OUT="$PWD/marks"
    diff - <(tail -n +2 marks/upload-sheet.csv) <<'TABLE'
Participant 11,Ada Quill,10,10,Tidy work.
Participant 12,Bén Marsh,6.5,10,"&#61;read from the PDF, &#34;as is&#34;"
Participant 13,Cy Rook,10,10,
TABLE
    python3 -m zipfile -e marks/feedback-files.zip feedback
    run -0 cat 'feedback/Bén Marsh_12_assignsubmission_file_/feedback.txt'
    says '^Your mark, given by hand: 6.5 of 10 =read from the PDF' 'replaces any in this automatic report.*listing.pdf'
    run -0 cat 'feedback/Cy Rook_13_assignsubmission_file_/feedback.txt'
    says '^Your mark: 10 of 10 .*Total: 10/10'
}

@test "a typed score stays when the marker comes to agree, is withheld or has no submission, until its row is deleted" {
    marked_class
    type_in marks cy score 10
    type_in marks "$ADA" score ''
    type_in marks "$BEN" score 4
    rm -r "class/$BEN"
    edit class/cy/src/window.c s/GLFW_KEY_Q/GLFW_KEY_ESCAPE/
    mark_class class
    edit class/cy/src/window.c s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/
    mark_class class
    scores <<<"$ADA|"$'\ncy|10\n'"$BEN|4"
    grep -F "4 for $BEN. No submission goes with that row." progress

    edit marks/marks.csv '/^"cy"/d'
    mark_class class
    row cy
    says '^8 escape'
}

@test "all that was typed outlasts a run on part of the class, and an id outlasts another attempt" {
    marked_class
    mkdir late
    mv class/cy $'class/cy\xe9'
    mark_class class
    mv "class/$BEN" 'late/41-7 - Ann Lee - Jan 5, 2030 1015 AM'
    type_in marks "$ADA" score ''
    type_in marks cy� penalty -2
    type_in files cy� id 13
    echo 'Paper Pat;8;10' >>marks/marks.csv
    echo ';Paper Pat;Pat;24' >>marks/files.csv
    mark_class late
    type_in files '41-7 - Ann Lee' id alee2
    mv late/* 'class/41-7 - Ann Lee - Jan 6, 2030 1015 AM'
    mark_class class
    scores <<<$'41-7 - Ann Lee|\n'"$ADA|"$'\ncy�|8\nPaper Pat|8'
    [ "$(jq -r '.[2].penalty' marks.json)" = -2 ]
    [ "$(jq -r '[.[].id] | join(" ")' files.json)" = 'alee2 11 13 24' ]
}

@test "a spreadsheet that saves an earlier run's marks, renames a column or loses a letter changes no mark" {
    marked_class
    mv class/cy class/Łucy
    mark_class class
    cp marks/marks.csv open.csv
    edit class/Łucy/src/window.c s/GLFW_KEY_Q/GLFW_KEY_ESCAPE/
    mark_class class
    cp marks/marks.csv latest.csv
    cp open.csv marks/marks.csv
    type_in marks Łucy reason 'Nearly.'
    run -2 triangle-lab gradebook --out marks sheet.csv
    says "line 2: that row is an earlier run's"
    cut -d, -f1-3 open.csv >marks/marks.csv
    run -2 triangle-lab gradebook --out marks sheet.csv
    says "line 4: that row is an earlier run's"
    for heading in submission score; do
        sed "1s/$heading/other/" latest.csv >marks/marks.csv
        run -2 triangle-lab class --course "$ROOT" --lab 01_window --out marks class
        says "no column called \"$heading\""
    done

    sed 's/Ł/?/; /ucy/s/,10,10,/,7,10,/' latest.csv | cut -d, -f1-3 | iconv -f UTF-8 -t CP1252 >marks/marks.csv
    type_in files Łucy id 13
    run -0 triangle-lab gradebook --out marks sheet.csv
    says 'Given by hand: Cy Rook \(Participant 13\): 7'
    unzip -p marks/feedback-files.zip 'Cy*' | grep 'Total: 10/10'
    mark_class class
    scores <<<"$ADA|10"$'\n'"$BEN|"$'\nŁucy|7'

    type_in marks "$BEN" score 4
    edit marks/marks.csv 's/^Bén/BÃ©n/'
    mark_class class
    scores <<<"$ADA|10"$'\n'"$BEN|4"$'\nŁucy|7'
}

@test "a score typed beside an earlier release's results is kept, and the marker's own is not" {
    marked_class
    rm -r marks/.marker
    type_in marks "$ADA" score 9
    type_in marks "$BEN" score 4
    type_in marks "$ADA" penalty -1
    type_in marks cy penalty 1
    type_in files cy id 13
    type_in files "$ADA" id 99
    edit class/cy/src/window.c s/GLFW_KEY_Q/GLFW_KEY_ESCAPE/
    mark_class class
    scores <<<"$ADA|9"$'\n'"$BEN|4"$'\ncy|10'
    [ "$(jq -r '[.[].id] | join(" ")' files.json)" = '99 12 13' ]
}

@test "what was typed for one lab is not carried into another, and a damaged marks.csv is refused first" {
    marked_class
    type_in marks "$BEN" score 4
    cp marks/marks.csv typed.csv
    echo '"never closed' >>marks/marks.csv
    run -2 triangle-lab class --course "$ROOT" --lab 01_window --out marks class
    says 'marks.csv, line 5: a quote is never closed'
    never_says Marking

    rm -r class/cy "class/$ADA"
    cp typed.csv marks/marks.csv
    run -0 triangle-lab class --course "$ROOT" --lab 02_instance --out marks class
    says 'Nothing typed into marks/marks.csv is carried over'
    cmp typed.csv marks/earlier-1/marks.csv
    read_marks
    scores <<<"$BEN|"

    # Nor from an earlier release's results of another lab. The lab's own come back.
    rm -r marks/.marker
    type_in marks "$BEN" score 9
    cp marks/marks.csv other.csv
    run -0 triangle-lab class --course "$ROOT" --lab 01_window --out marks class
    says 'Nothing typed into marks/marks.csv is carried over' 'taken from marks/earlier-1/marks.csv'
    cmp other.csv marks/earlier-2/marks.csv
    read_marks
    scores <<<"$BEN|4"
}

@test "an id that is corrected in one of a student's rows is corrected in all" {
    marked_class
    mv "class/$BEN" 'class/41-7 - Sam Lee - Jan 5, 2030 1015 AM'
    cp -R class/41-7* 'class/41-7 - Sam Lee - Jan 6, 2030 1015 AM'
    mark_class class
    for id in slee1 slee2 ''; do
        type_in files '41-7 - Sam Lee' id "$id"
        mark_class class
        [ "$(jq -r '[.[] | select(.name == "Sam Lee") | .id] | join(" ")' files.json)" = "$id $id" ]
    done
    type_in files '41-7 - Sam Lee' id slee1
    type_in files '41-7 - Sam Lee' id slee2 # which is the other row by now
    run -2 triangle-lab class --course "$ROOT" --lab 01_window --out marks class
    says 'has the id slee1, and above it has slee2|has the id slee2, and above it has slee1'
}

@test "the marker's reason from an earlier run is not sent as the instructor's comment" {
    marked_class
    type_in files cy id 13
    cp marks/marks.csv open.csv
    edit class/cy/src/window.c 's/GLFW_KEY_Q/GLFW_KEY_ESCAPE/; /glfwSetErrorCallback/d'
    mark_class class
    cp open.csv marks/marks.csv
    triangle-lab gradebook --out marks sheet.csv
    grep '^Participant 13,Cy Rook,8,10,"\?no-display' marks/upload-sheet.csv
}

@test "a comment keeps its lines, and one that is not in UTF-8 comes with a warning" {
    marked_class
    type_in marks "$ADA" comment $'Très bien:\r\n// first\r\n  check();'
    type_in marks "$ADA" score 9
    type_in marks "$ADA" reason $'One.\nTwo.'
    mark_class class
    mark_class class
    run -0 triangle-lab gradebook --out marks sheet.csv
    never_says UTF-8
    grep -F 'Tr&#232;s bien:<br>// first<br>  check(); One.<br>Two.' marks/upload-sheet.csv
    unzip -p marks/feedback-files.zip 'Ada*' | grep -x '// first'

    iconv -f UTF-8 -t MACINTOSH marks/marks.csv >mac.csv
    cp mac.csv marks/marks.csv
    run -0 triangle-lab gradebook --out marks sheet.csv
    says 'marks.csv is not UTF-8'
    mark_class class
    grep 'marks.csv is not UTF-8' progress
}

@test "whichever write fails or is the last, marks.csv is the old one or the new, and the next run mends all" {
    marked_class
    rm -r class/cy
    type_in marks "$BEN" score 4
    mv marks before
    cp -R before marks
    command=(triangle-lab class --course "$ROOT" --lab 01_window --out marks class)
    "${command[@]}"
    mv marks after
    for fault in error=ENOSPC:{write,rename,mkdir} signal=KILL:{write,rename,link}; do
        for ((n = 1; ; n++)); do
            rm -rf marks
            cp -R before marks
            with_fault "${fault%:*}" "${fault#*:}" $n "${command[@]}" || break
            cmp -s {before,marks}/marks.csv || cmp {after,marks}/marks.csv
            "${command[@]}" >said
            diff -r -x .cache -x 'earlier-*' after marks
            diff -r -x .cache before marks/earlier-1
        done
        ((n > 3))
    done
}

@test "whichever write fails or is the last, a gradebook's copy and the feedback are whole or not there" {
    marked_class
    command=(triangle-lab gradebook --out marks sheet.csv)
    "${command[@]}"
    mv marks/upload-sheet.csv whole.csv
    for fault in {error=ENOSPC,signal=KILL}:{write,rename,fsync}; do
        for ((n = 1; ; n++)); do
            rm -f marks/{upload,feedback}-*
            with_fault "${fault%:*}" "${fault#*:}" $n "${command[@]}" || break
            [ ! -e marks/upload-sheet.csv ] || cmp whole.csv marks/upload-sheet.csv
            [ ! -e marks/feedback-files.zip ] || unzip -tq marks/feedback-files.zip
            [ -e marks/upload-sheet.csv ] || [[ $fault == signal* ]] || grep 'No space left' said
        done
        ((n > 2))
    done
}
