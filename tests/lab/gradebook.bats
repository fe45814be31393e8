#!/usr/bin/env bats
# From a class's marks to its gradebook, and the summary for the next lecture.

load ../support/helpers
load gradebook

@test "a Moodle worksheet gets the scores, why points were lost, and no other change, and a blank is not a 0" {
    marks 11 112 13 14
    moodle '' '' '' 3.00 >"it's \$a é.csv"
    run -0 course gradebook GRADEBOOK="$PWD/it's \$a é.csv" OUT="$PWD/marks"
    says 'Entered 3 of 4' 'no row for them: E Five \(Participant 1\)' 'is empty: D Four'
    cmp <(moodle 20 7 0 3.00) "marks/upload-it's \$a é.csv"
    cmp <(moodle '' '' '' 3.00) "it's \$a é.csv"
}

@test "nothing is overwritten" {
    marks 11 112 13 14
    moodle '' '' '' '' >m.csv
    echo mine >marks/upload-m.csv
    run -0 triangle-lab gradebook --out marks m.csv
    says 'Upload this to Moodle: marks/upload-2-m.csv'
    [ "$(cat marks/upload-m.csv)" = mine ]
    cmp <(moodle 20 7 0 '') marks/upload-2-m.csv
}

@test "of Canvas's several assignments none is guessed, and one is chosen by name or number" {
    marks 11 112 13 14
    canvas '' '' '' '' >c.csv
    filled 2 c.csv
    says 'COLUMN=' 'Lab 3 \(70\) Lab 4, swapchain \(71\) $'
    for wrong in Lab 7 'Current Score' 2030; do filled 2 c.csv --column "$wrong"; done
    for column in 71 'lab 4, swapchain' 'Lab 4, swapchain (71)'; do
        rm -f marks/upload-*
        course gradebook GRADEBOOK="$PWD/c.csv" OUT="$PWD/marks" COLUMN="$column"
        cmp <(canvas 20 7 0 '') marks/upload-c.csv
    done
}

@test "Blackboard's file keeps its encoding, whichever that is" {
    marks z_one b2 c3 d4
    for encoding in UTF-16 UTF-16LE UTF-16BE UTF-8 LATIN1//TRANSLIT; do
        blackboard 'Needs Grading' 'In Progress' '' 'Needs Grading' | iconv -f UTF-8 -t $encoding >b.xls
        filled 0 b.xls
        cmp <(blackboard 20 7 0 'Needs Grading' | iconv -f UTF-8 -t $encoding) marks/upload-b.xls
    done
    blackboard '' '' '' '' | sed 's/Pts: 20 Score/Pts: 20 Percentage/' >b.xls
    filled 2 b.xls
    says 'does not hold points'
}

@test "a gradebook that a spreadsheet has saved again keeps its shape" {
    resaved() { echo 'sep=;' && blackboard "$@" | tr -d '"\n' | tr '\t' ';' | sed -e 's/;*\r/\r/g' -e 's/\r$//'; }
    marks z_one b2 c3 d4
    resaved '' '' '' '' >b.csv
    filled 0 b.csv
    cmp <(resaved 20 7 0 '') marks/upload-b.csv
}

@test "another maximum is refused, or scaled on request" {
    marks 11 112 13 14
    MOST=12.50 moodle '' '' '' '' >m.csv
    filled 2 m.csv
    says 'out of 20' 'out of 12.5' SCALE=yes
    run -2 course gradebook GRADEBOOK="$PWD/m.csv" OUT="$PWD/marks" SCALE=no
    run -0 course gradebook GRADEBOOK="$PWD/m.csv" OUT="$PWD/marks" SCALE=yes
    cmp <(MOST=12.50 moodle 12.5 4.38 0 '') marks/upload-m.csv
    MOST=0 moodle '' '' '' '' >m.csv
    filled 2 m.csv --scale
    moodle '' '' '' '' | sed 's/"Maximum Grade"/Scale/' >m.csv
    filled 2 m.csv
    says 'on a scale'
}

@test "a worksheet in another language needs its column named, and keeps its decimal comma" {
    marks 11 112 13 14
    german() {
        echo 'ID,Name,Status,Bewertung,Bestwertung,Feedback'
        printf 'Teilnehmer/in%s,N,abgegeben,%s,"10,00",\n' 11 "$1" 112 "$2"
    }
    german '' '' >m.csv
    filled 2 m.csv
    says 'another language'
    filled 2 m.csv --column Status --scale
    filled 0 m.csv --column Bewertung --scale
    cmp <(german 10 '"3,5"') marks/upload-m.csv
}

@test "a grade that is there stays unless asked, and an excused or locked one stays anyway" {
    marks 11 112 13 14
    canvas 20.00 9.00 EX 5.00 >c.csv
    filled 2 c.csv --column 71
    says 'REPLACE=yes enters them\): Two, B \(112\): "9.00" there, 7 here' 'Entered 0 of 4' '1 had that grade'
    run -0 course gradebook GRADEBOOK="$PWD/c.csv" OUT="$PWD/marks" COLUMN=71 REPLACE=yes
    says 'Replaced: Two, B' 'other than points: Three, C'
    cmp <(canvas 20.00 7 EX 5.00) marks/upload-c.csv

    moodle '' '' '' '' | sed '/B Two/s/Yes/No/' >m.csv
    filled 0 m.csv --replace
    says 'locked .*: B Two'
    cmp <(moodle 20 '' 0 '' | sed '/B Two/s/Yes/No/') marks/upload-m.csv
}

@test "each system's words for no grade are an empty cell" {
    marks z_one b2 c3 d4
    blackboard 'Needs Marking' 'needs marking(5.00)' 'Needs Grading (5.00)' '' >b.xls
    filled 0 b.xls
    says 'REPLACE=yes enters them\): B Two .* C Three'
    filled 0 b.xls --replace
    cmp <(blackboard 20 7 0 '') marks/upload-b.xls
    marks 11 112 13 14
    canvas N/A n/a - N/A >c.csv
    filled 0 c.csv --column 71
    cmp <(canvas 20 7 0 N/A) marks/upload-c.csv
}

@test "it is a failure if no score could be entered, but not if all were there" {
    marks 11 112 13 14
    canvas EX EX EX '' >c.csv
    filled 2 c.csv --column 71
    says 'other than points: One' 'no score could be entered'
    never_says Upload
    canvas 20 7 0 '' >c.csv
    filled 0 c.csv --column 71
    says 'has these grades already'
    never_says Upload
    sed -i '2,$s/,[0-9]*,20,/,,20,/' marks/marks.csv
    filled 2 c.csv --column 71
    says 'score in marks.csv is empty: One' 'no score could be entered'
}

@test "a comment is text in a page and in a spreadsheet, and one that is there stays" {
    marks 11 112 13 14
    printf '%s\n' submission,score,max_score,reason,comment 'Zoë,20,20,,"=1+1 <b>très</b> & 好"' "b,7,20,$(printf 'é%.0s' {1..150})" \
        =c,0,20,why >marks/marks.csv
    moodle '' '' '' '' | sed '/C Three/s/$/mine/' >m.csv
    filled 0 m.csv
    says 'another comment .*: C Three'
    run -0 python3 -c 'import csv, sys
for row in csv.DictReader(open(sys.argv[1], encoding="utf-8-sig")): print(row["Feedback comments"])' marks/upload-m.csv
    [ "${lines[0]}" = '&#61;1+1 &#60;b&#62;tr&#232;s&#60;/b&#62; &#38; &#22909;' ]
    [[ ${lines[1]} =~ ^(\&#233\;){90,100}\.\.\.$ ]]
    [ "${lines[2]}" = mine ]
}

@test "marks.csv may be edited and saved by a spreadsheet" {
    marks 11 112 13 14
    printf '%s\r\n' 'score;submission;max_score;note' '20;Zoë;20' '7,5;b;20;"a;b"' ';;;' '0;=c;20' '12;d;20,0;by hand, late' |
        iconv -f UTF-8 -t LATIN1 >marks/marks.csv
    moodle '' '' '' '' >m.csv
    filled 0 m.csv
    cmp <(COMMENT='' moodle 20 7.5 0 12) marks/upload-m.csv
}

@test "a score that is no score is refused with its line" {
    moodle '' '' '' '' >m.csv
    for score in 21 -1 7/20 nan 1e1 '7,5'; do
        marks 11 112 13 14
        edit marks/marks.csv "3s|,7,|,$score,|"
        filled 2 m.csv
        says 'marks.csv, line 3'
    done
    marks 11 11 13 14
    filled 2 m.csv
    says 'both have the id 11'
    echo b,1,20 >>marks/marks.csv
    filled 2 m.csv
    says 'two rows for "b"'
}

@test "students who are in only one of the files are named, and another class is refused" {
    marks 11 999 '' 14
    moodle '' '' '' '' >m.csv
    filled 0 m.csv
    says 'gradebook has no row for them: b: 7' 'no id for a submission spelled like this: =c: 0' 'marks.csv has no row for them: B Two .* C Three .* E Five'
    cmp <(moodle 20 '' '' '') marks/upload-m.csv
    marks 21 22 23 24
    filled 2 m.csv
    says 'another class'
}

@test "a student's formula becomes text, and nothing that the upload reads is touched" {
    marks 11 112 13 14
    worded() { sed -e "s/B Two/$1=1+1/" -e "/C Three/s/Yes,/&$1@SUM(A1)/" -e '/D Four/s/$/- good/' -e '/E Five/s/Yes,/&-3/'; }
    moodle '' '' '' '' | worded '' >m.csv
    filled 0 m.csv
    says 'apostrophe.*: line 4: Full name line 5: Online text' 'line 6: Feedback comments'
    cmp <(moodle 20 7 0 '' | worded "'") marks/upload-m.csv

    named() { sed -e 's/Two, B/=""=safe""/' -e "s/Three, C/$1=\"\"=\"\"\\&A1\\&\"\"\"\"/"; }
    canvas '' '' '' '' | named '' >c.csv
    filled 0 c.csv --column 71
    cmp <(canvas 20 7 0 '' | named "'") marks/upload-c.csv
}

@test "what is not a gradebook is refused by name" {
    marks 11 112 13 14
    refused() { filled 2 "$1"; says "$2"; }
    zip -q book.xlsx marks/marks.csv
    refused book.xlsx 'is an .xlsx'
    printf '\xd0\xcf\x11\xe0\xa1\xb1' >book.xls
    refused book.xls 'binary .xls'
    refused marks/marks.csv 'no header of a Moodle'
    refused marks 'is a folder'
    refused absent.csv 'No such file'
    : >empty.csv
    refused empty.csv 'is empty'
    moodle '' '' '' '' | head -n 2 >cut.csv
    refused cut.csv 'line 2: a quote is never closed'
    canvas '' '' '' '' | sed 's/"Two, B"/Two, B/; s/,EX,,,/,EX,,1,1/' >shifted.csv
    refused shifted.csv 'line 5: .*out of step'
    truncate -s 33M huge.csv
    refused huge.csv 'larger than 32 MB'
    { echo Identifier,Grade && head -c 3000000 /dev/zero | tr '\0' ,; } >wide.csv
    refused wide.csv 'more than 2000000 cells'
    moodle '' '' '' '' >m.csv
    rm marks/files.csv
    refused m.csv 'no marks/files.csv. Run "make grade-class"'
}

@test "twenty thousand students each get their own score" {
    mkdir marks
    { echo submission,score,max_score && seq 20000 | awk '{ print "s" $1 "," $1 % 21 ",20" }'; } >marks/marks.csv
    { echo submission,id && seq 20000 | awk '{ print "s" $1 "," $1 }'; } >marks/files.csv
    sheet() { echo 'Identifier,Grade,Maximum Grade' && seq 20000 | awk -v on="$1" '{ print "Participant " $1 "," (on ? $1 % 21 : "") ",20" }'; }
    sheet 0 >m.csv
    filled 0 m.csv
    cmp <(sheet 1) marks/upload-m.csv
}

@test "the summary counts each cause by what it is, and a blank apart" {
    cc @"$BUILT/flags/tools.cflags" -D_GNU_SOURCE -I"$ROOT"/tools/support{,/linux} "$ROOT/tests/fixtures/programs/sum_up.c" \
        "$BUILT"/obj/tools/tools/{lab/{class/summary,checking/failure},support/{text,files,list,linux/{diagnosis,json,place}}}.o \
        @"$BUILT/flags/tools.libs" -o sum_up
    run -0 ./sum_up summary.txt
    [ "$output" = "$(cat summary.txt)" ]
    says '13 students, 12 marked, 1 with no mark' 'mean 14.6, median 15.5, lowest 0, highest 20' \
        '20 3 ### 15-19 6 ###### 10-14 1 # 5-9 1 # 1-4 0 0 1 #' \
        '3 12 TODO 04.3, count: fails few-images \(docs/04_swapchain.md\) asked for 3 2 25 TODO 04.1, format: not written' \
        '2 10 TODO 04.2, mode: a mistake of C' '1 12 the whole program: fails plain' '1 5 TODO 04.3, count: fails many-images' \
        '1 1 other cause' 'no cost here 2 0 TODO 03.1, surface'
    ((${#lines[@]} <= 24))
    [ -z "$(awk 'length > 100' summary.txt)" ]
}

@test "a download of each system goes through grade-class into its gradebook, with a summary" {
    solution 1 right
    solution 1 slip
    edit slip/src/window.c s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/
    (cd right && zip -qr ../right.zip src)
    (cd slip && zip -qr ../slip.zip src)
    echo '%PDF-1.4' >report.pdf

    # send SYSTEM RIGHT SLIP PDF: those names in that download.
    send() {
        install -D right.zip "$1/$2"
        install -D slip.zip "$1/$3"
        install -D report.pdf "$1/$4"
        run -0 course grade-class STAGE=1 DIR="$PWD/$1" OUT="$PWD/marks-$1" TIMEOUT=4
        says '3 students, 2 marked, 1 with no mark' 'mean 9.0' ' 1 2 .*: fails escape \(docs/01_window.md\)'
        grep -q 'fails escape' "marks-$1/summary.txt"
    }
    # back SYSTEM [SETTING]: these gradebooks are out of 20, and the lab is out of 10.
    back() {
        "$1" '' '' '' '' >"$1.csv"
        course gradebook GRADEBOOK="$PWD/$1.csv" OUT="$PWD/marks-$1" SCALE=yes "${@:2}"
        cmp <(COMMENT=why "$1" 20 16 '' '') <(sed -E 's/,"?escape: .*/,why/' "marks-$1/upload-$1.csv")
    }
    send moodle {'Zoë One_11','=B Two_112'}_assignsubmission_file_/lab.zip 'D Four_14_assignsubmission_file_/report.pdf'
    back moodle
    send canvas onezoe_11_501_lab.zip twob_LATE_112_502_lab.zip fourd_14_503_report.pdf
    back canvas COLUMN=71
    send blackboard 'Lab 1_'{z_one,b2}_attempt_2030-01-31-10-00-00_lab.zip 'Lab 1_d4_attempt_2030-01-31-10-00-00_report.pdf'
    back blackboard
}
