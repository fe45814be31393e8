#!/usr/bin/env bats
# A class as Moodle, Canvas, Blackboard, Brightspace and GitHub Classroom give it.

load ../support/helpers
load class

# Work that is right, work with a slip, and the starter; as folders and as zips.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    solution 1 right
    solution 1 slip
    edit slip/src/window.c '/glfwSetErrorCallback/d; s/if (!glfwInit())/if (!glfwInit() \&\& 0)/'
    course lab STAGE=1 DIR="$PWD/starter" >/dev/null
    for name in right slip starter; do zip -qr $name.zip $name; done
    head -c 500 right.zip >cut.zip
    echo '%PDF-1.4' >report.pdf
}

# put WHAT PATH: one of those, as ./download/PATH.
put() {
    mkdir -p "$(dirname "download/$2")"
    cp -R "$BATS_FILE_TMPDIR/$1" "download/$2"
}

between() {
    row "$1"
    says '^[1-9] '
}

@test "Moodle: a folder for each student and kind, zipped, with its worksheet filled in" {
    put right.zip 'Zoë Example_101_assignsubmission_file_/lab 1.zip'
    put report.pdf 'Zoë Example_101_assignsubmission_onlinetext_/onlinetext.html'
    put right/src/main.c 'Ann Sample_102_assignsubmission_file_/main.c'
    put right/src/window.c 'Ann Sample_102_assignsubmission_file_/window (2).c'
    put starter.zip 'Ann Sample_103_assignsubmission_file/starter.zip'
    put report.pdf 'Bo Text_104_assignsubmission_onlinetext_/onlinetext.html'
    put report.pdf 'Cy Paper_105_assignsubmission_file_/report.pdf'
    put slip 'Di Slip_106_assignsubmission_file_'
    put right/src/main.c 'Ed Flat_107_assignsubmission_file_main.c'
    put right/src/window.c 'Ed Flat_107_assignsubmission_file_window.c'
    zipped download 'CS1-Lab 1-77.zip'
    {
        echo 'Identifier,Full name,Status,Grade,Maximum Grade,Grade can be changed'
        printf 'Participant %s,%s,Submitted,,10.00,Yes\n' 101 'Zoë Example' 103 'Ann Sample' 104 'Bo Text'
    } >worksheet.csv
    mark_class 'CS1-Lab 1-77.zip' GRADEBOOK="$PWD/worksheet.csv"

    [ "$(jq length marks.json)" = 7 ]
    full_marks {'Zoë Example_101','Ann Sample_102','Ed Flat_107'}_assignsubmission_file_
    between 'Di Slip_106_assignsubmission_file_'
    row 'Ann Sample_103_assignsubmission_file'
    says '^0 '
    row 'Bo Text_104_assignsubmission_onlinetext_'
    says '^ not marked: .*only onlinetext.html'
    row 'Cy Paper_105_assignsubmission_file_'
    says '^ not marked: .*only report.pdf'
    files <<'TABLE'
Ann Sample_102_assignsubmission_file_|Ann Sample_102_assignsubmission_file_|Ann Sample|102|marked
Ann Sample_103_assignsubmission_file|Ann Sample_103_assignsubmission_file|Ann Sample|103|marked
Bo Text_104_assignsubmission_onlinetext_|Bo Text_104_assignsubmission_onlinetext_|Bo Text|104|not work
Cy Paper_105_assignsubmission_file_|Cy Paper_105_assignsubmission_file_|Cy Paper|105|marked
Di Slip_106_assignsubmission_file_|Di Slip_106_assignsubmission_file_|Di Slip|106|marked
Ed Flat_107_assignsubmission_file_main.c|Ed Flat_107_assignsubmission_file_|Ed Flat|107|marked
Ed Flat_107_assignsubmission_file_window.c|Ed Flat_107_assignsubmission_file_|Ed Flat|107|marked
Zoë Example_101_assignsubmission_file_|Zoë Example_101_assignsubmission_file_|Zoë Example|101|marked
Zoë Example_101_assignsubmission_onlinetext_|Zoë Example_101_assignsubmission_file_|Zoë Example|101|not work
TABLE
    [ "$(awk -F, 'NR > 1 { printf "%s ", $4 == "" ? "empty" : $4 + 0 }' marks/upload-worksheet.csv)" = '10 0 empty ' ]

    run -2 course grade-class STAGE=1 DIR="$PWD/download" OUT="$PWD/other" GRADEBOOK="$PWD/gone.csv"
    says 'no file .*gone.csv'
    [ ! -e other ]
}

@test "Canvas: one flat folder, with late work and files that were sent again" {
    put right.zip exampleann_11_900_lab_1_2_final.zip
    put report.pdf exampleann_11_901_report.pdf
    put slip.zip exampleann_12_902_lab.zip
    put right/src/main.c latebo_LATE_13_903_main-1.c
    put right/src/window.c latebo_LATE_13_904_window-2.c
    put starter/workspace.txt latebo_LATE_13_905_workspace-1.txt
    put starter.zip againcy_14_99_lab.zip
    put right.zip againcy_14_100_lab-1.zip
    put report.pdf linkdi_15_link.html
    put cut.zip cuted_16_906_lab.zip
    put right.zip twofay_17_907_one.zip
    put slip.zip twofay_17_908_two.zip
    put right/src/main.c stray.c
    mark_class download

    [ "$(jq length marks.json)" = 7 ]
    full_marks exampleann_11 latebo_13 againcy_14
    between exampleann_12
    blanks <<'TABLE'
linkdi_15 only link.html
cuted_16 lab.zip is cut off
twofay_17 more than one program: one.zip/.* and two.zip/.* differ in window.c
TABLE
    log_of againcy_14
    says 'the latest counts' 'earlier attempt againcy_14_99_lab.zip'
    log_of latebo_13
    says 'it was late' 'Took window-2.c as src/window.c'
    grep 'stray.c belongs to nobody' progress
    files <<'TABLE'
againcy_14_100_lab-1.zip|againcy_14|againcy|14|marked
againcy_14_99_lab.zip|againcy_14|againcy|14|earlier attempt
cuted_16_906_lab.zip|cuted_16|cuted|16|marked
exampleann_11_900_lab_1_2_final.zip|exampleann_11|exampleann|11|marked
exampleann_11_901_report.pdf|exampleann_11|exampleann|11|marked
exampleann_12_902_lab.zip|exampleann_12|exampleann|12|marked
latebo_LATE_13_903_main-1.c|latebo_13|latebo|13|marked
latebo_LATE_13_904_window-2.c|latebo_13|latebo|13|marked
latebo_LATE_13_905_workspace-1.txt|latebo_13|latebo|13|marked
linkdi_15_link.html|linkdi_15|linkdi|15|not work
twofay_17_907_one.zip|twofay_17|twofay|17|marked
twofay_17_908_two.zip|twofay_17|twofay|17|marked
stray.c||||belongs to nobody
TABLE

    # Zipped, in a folder of its own, it is the same class.
    mv marks.json unpacked.json
    mkdir outer
    zip -qr outer/submissions.zip download
    mark_class outer
    cmp unpacked.json marks.json
    [ "$(grep -c '(unchanged)' progress)" = 7 ]
}

@test "Blackboard: the latest attempt counts, even if an earlier one was better" {
    # attempt USER DAY [WHAT NAME]...
    attempt() {
        local start=Lab_1_2_window_$1_attempt_2030-01-$2-10-00-00
        mkdir -p download
        printf 'Name: Student %s (%s)\r\nAssignment: Lab_1_2_window\r\n' "${1^^}" "$1" >"download/$start.txt"
        for ((shift = 3; shift < $#; shift += 2)); do put "${!shift}" "${start}_${*:shift+1:1}"; done
    }
    attempt s_ann 09 starter.zip lab.zip
    attempt s_ann 10 right/src/main.c main.c right/src/window.c window.c
    attempt s_bo 09 right.zip first.zip
    attempt s_bo 11 slip.zip second.zip
    attempt s_cy 09
    attempt s_di 09 right.zip lab.zip
    attempt s_di 10 report.pdf report.pdf
    zipped download gradebook.zip
    mark_class gradebook.zip

    [ "$(jq length marks.json)" = 4 ]
    full_marks s_ann
    between s_bo
    blanks <<'TABLE'
s_cy no C source
s_di only report.pdf
TABLE
    log_of s_di
    says 'the latest counts' 'earlier attempt [^ ]*01-09-10-00-00_lab.zip'
    [ "$(jq length files.json)" = "$(find download -type f | wc -l)" ]
    run -0 jq -r '.[] | select(.id == "s_bo") | "\(.name): \(.use),"' files.json
    [ "${lines[*]}" = "$(printf 'Student S_BO: %s, ' 'earlier attempt' 'earlier attempt' 'not work')Student S_BO: marked," ]
}

@test "Brightspace: the latest attempt counts by its date, and none is guessed if that cannot be read" {
    put starter '41-7 - Ann Early - Jan 5, 2030 1015 AM'
    put right '41-7 - Ann Early - Jan 12, 2030 905 AM'
    put starter.zip '42-7 - Bo-Jo Noon - Dec 31, 2029 1159 PM/lab.zip'
    put starter.zip '42-7 - Bo-Jo Noon - Feb 1, 2030 1259 AM/lab.zip'
    put slip.zip '42-7 - Bo-Jo Noon - Feb 1, 2030 1159 AM/lab.zip'
    put right.zip '42-7 - Bo-Jo Noon - Feb 1, 2030 1200 PM/lab.zip'
    put right.zip '43-7 - Cy Flat - 9 April 2030 9_05 - lab_1_2_first.zip'
    put slip/src/window.c '43-7 - Cy Flat - 2030-04-10 0805 - window.c'
    put right/src/main.c '43-7 - Cy Flat - 2030-04-10 0805 - main.c'
    put right.zip '44-7 - Di Abroad - 5 févr. 2030 1015/lab.zip'
    put slip.zip '44-7 - Di Abroad - 5 mars 2030 1015/lab.zip'
    put right/src/window.c '45-7 - Ed Abroad - 5 févr. 2030 1015 - window.c'
    put slip/src/window.c '45-7 - Ed Abroad - 5 mars 2030 1015 - window.c'
    put right.zip '46-7 - Fay Once - 5 mars 2030 1015 - lab.zip'
    put report.pdf index.html
    zipped download 'Lab 1 Download Jan 13, 2030 900 AM.zip'
    mark_class 'Lab 1 Download Jan 13, 2030 900 AM.zip'

    [ "$(jq length marks.json)" = 6 ]
    full_marks '41-7 - Ann Early' '42-7 - Bo-Jo Noon' '46-7 - Fay Once'
    between '43-7 - Cy Flat'
    for name in '44-7 - Di Abroad' '45-7 - Ed Abroad'; do
        row "$name"
        says '^ not marked: .*more than one program'
    done
    [ "$(jq '[.[] | select(.use == "earlier attempt")] | length' files.json)" = 5 ]
    [ "$(jq -r '[.[].name] | unique | join(",")' files.json)" = ',Ann Early,Bo-Jo Noon,Cy Flat,Di Abroad,Ed Abroad,Fay Once' ]
}

@test "GitHub Classroom: a clone for each, inside enclosing folders" {
    clones=classroom/lab-1-submissions
    put right $clones/lab-1-team-ann
    put starter $clones/lab-1-team-bo
    put starter $clones/lab-1-team-cy
    put starter $clones/lab-1-team-di
    put report.pdf roster.csv
    do_lab download/$clones/lab-1-team-cy
    cp "$BATS_FILE_TMPDIR"/right/src/*.c download/$clones/lab-1-team-di/ # uploaded beside src/
    for clone in download/"$clones"/*; do git init -q "$clone"; done
    tar -czf clones.tar.gz download
    mark_class clones.tar.gz

    scores <<'TABLE'
lab-1-team-ann|10
lab-1-team-bo|0
lab-1-team-cy|10
lab-1-team-di|10
TABLE
    files <<'TABLE'
lab-1-team-ann|lab-1-team-ann|lab-1-team-ann|team-ann|marked
lab-1-team-bo|lab-1-team-bo|lab-1-team-bo|team-bo|marked
lab-1-team-cy|lab-1-team-cy|lab-1-team-cy|team-cy|marked
lab-1-team-di|lab-1-team-di|lab-1-team-di|team-di|marked
download/roster.csv||||belongs to nobody
TABLE
}

@test "a folder for each: a class of one is a class, and a zip goes with its unpacked folder" {
    put right ann_2030_1_lab/week/one
    put report.pdf ann_2030_1_lab/notes/report.pdf
    mark_class download
    scores <<<'ann_2030_1_lab|10'
    put right bo
    put right.zip bo.zip
    mark_class download
    scores <<<$'ann_2030_1_lab|10\nbo|10'

    # These only look like Brightspace's.
    rm -r download
    put starter '2030-101 - Ann'
    put right '2030-102 - Bo'
    mark_class download
    scores <<<$'2030-101 - Ann|0\n2030-102 - Bo|10'
}

@test "what is no class is refused, and earlier marks stay" {
    mkdir marks empty
    echo edited >marks/marks.csv
    while read -r path reason; do
        run -2 triangle-lab class --course "$ROOT" --lab 01_window --out marks "$path"
        says "$reason"
    done <<TABLE
empty holds no submissions
gone cannot read
$BATS_FILE_TMPDIR/cut.zip cut off.*Nobody was marked
$BATS_FILE_TMPDIR/report.pdf no archive
$BATS_FILE_TMPDIR/starter one student's work
TABLE
    [ "$(cat marks/marks.csv)" = edited ]
    [ -z "$(ls .tmp)" ]
}

@test "a download that was saved again: names in capitals match, and names in another encoding say so" {
    put right.zip 'TEAM RED_7_ASSIGNSUBMISSION_FILE/LAB.ZIP'
    put right.zip $'\x90quipe_8_assignsubmission_file/lab.zip'
    printf '%s\n' 'Identifier,Full name,Status,Group,Grade,Maximum Grade' \
        'Participant 8,Ada Quill,Submitted,Team Red,,10' 'Participant 7,Cara Voss,Submitted,Équipe,,10' >worksheet.csv
    run -0 course grade-class STAGE=1 DIR="$PWD/download" OUT="$PWD/out" GRADEBOOK="$PWD/worksheet.csv"
    says 'Entered 1 of 2' 'quipe_8.* not in UTF-8'
    grep -E 'Team Red,10(.00)?,' out/upload-worksheet.csv
    grep 'Équipe,,' out/upload-worksheet.csv
}
