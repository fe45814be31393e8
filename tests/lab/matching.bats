#!/usr/bin/env bats
# Whose row a score goes into, where an id does not settle that: groups, and Brightspace's names.

load ../support/helpers
load gradebook

# class: each line of input is "submission|name|id|score", out of 20.
class() {
    mkdir -p marks
    awk -F'|' 'BEGIN { print "submission,score,max_score" >"marks/marks.csv"; print "submission,name,id" >"marks/files.csv" }
        { printf "\"%s\",%s,20\n", $1, $4 >"marks/marks.csv"; printf "\"%s\",\"%s\",%s\n", $1, $2, $3 >"marks/files.csv" }'
}

# from_moodle: each line of input is "name|number|score".
from_moodle() {
    awk -F'|' '{ print $1 "_" $2 "_assignsubmission_file|" $0 }' | class
}

# worksheet GROUP GROUP: two students of each. Each group's number is that of a student in the other.
worksheet() {
    echo 'Identifier,Full name,Status,Group,Grade,Maximum Grade'
    printf 'Participant %s,%s,Submitted,"%s",,20\n' 8 'Ada Quill' "$1" 21 'Ben Marsh' "$1" 7 'Cara Voss' "$2" 22 'Dev Rook' "$2"
}

# grades_are COLUMN GRADES: counted from the right, in the copy, with a dash for none.
grades_are() {
    diff <(echo "$2") <(awk -F, -v n="$1" 'NR > 1 { print $(NF + 1 - n) == "" ? "-" : $(NF + 1 - n) }' marks/upload-* | xargs)
}

@test "Moodle: a group's mark goes to each member, and to nobody by the group's number" {
    from_moodle <<<$'Team Red|7|20\nTeam Blue|8|3'
    worksheet 'Team Red' 'Team Blue' >m.csv
    filled 0 m.csv
    says 'Entered 4 of 4'
    grades_are 2 '20 20 3 3'
    [ "$(unzip -p marks/feedback-files.zip 'Cara Voss_7_assignsubmission_file_/feedback.txt')" = 'Your mark: 3 of 20' ]

    # As Moodle spells a group in a folder's name, and as a spreadsheet saves the worksheet.
    from_moodle <<<$'Ramp;D one|7|20\nÉquipe ab|8|3'
    worksheet 'R&D_one' 'Équipe: "a/b"' | sed 's/"a\/b"/""a\/b""/; s/$/\r/' | iconv -f UTF-8 -t LATIN1 >m.csv
    filled 0 m.csv
    grades_are 2 '20 20 3 3'

    # In another language.
    from_moodle <<<$'Team Red|7|20\nTeam Blue|8|3'
    worksheet 'Team Red' 'Team Blue' | sed '1c ID,Name,Status,Gruppe,Bewertung,Bestwertung' >m.csv
    filled 0 m.csv --column Bewertung
    grades_are 2 '20 20 3 3'
}

@test "Moodle: a number that may be a group's enters nothing, and says why" {
    from_moodle <<<$'Team Red|7|20\nTeam Blue|8|3'
    worksheet 'Team Red' 'Renamed' >m.csv
    filled 0 m.csv
    says 'not certain whose they are: Team Blue_8.*: 3; its number is that of Ada Quill'
    grades_are 2 '20 20 - -'

    worksheet x y | cut -d, -f1-3,5- >m.csv
    filled 2 m.csv
    says 'Team Red_7.*that of Cara Voss' 'no group in the file'

    from_moodle <<<$'Team 1.1|7|20\nTeam 2|8|3'
    worksheet 'Team 1.1' 'Team 11' >m.csv
    filled 2 m.csv
    says 'it may be of "Team 1.1" or of "Team 11"'

    from_moodle <<<$'Team Red|7|20\nTeam Red|9|5\nTeam Blue|8|3'
    worksheet 'Team Red' 'Team Blue' >m.csv
    filled 0 m.csv
    says 'would also get the mark of Team Red_9' 'would also get the mark of Team Red_7'
    grades_are 2 '- - 3 3'
}

@test "Moodle: a renamed group is not taken for a student of a like name, or of none" {
    from_moodle <<<$'Team Voss|7|20\nTeam Red|9|3\nGone|99|1'
    for columns in 1-6 1,3-6; do
        worksheet 'Team Red' Renamed | cut -d, -f$columns >m.csv
        filled 0 m.csv
        says 'Gone_99.*no group has that name'
        grades_are 2 '3 3 - -'
    done
    worksheet x y | cut -d, -f1-3,5- >m.csv
    filled 2 m.csv

    edit marks/files.csv 's/,"Team Voss",/,Renamed,/'
    worksheet 'Team Red' Renamed >m.csv
    filled 0 m.csv
    grades_are 2 '3 3 20 20'
}

@test "Moodle: in another language, a username or a student's number is not taken for a group" {
    from_moodle <<<'Anna Berg|22|20'
    printf '%s\n' ID,Name,Anmeldename,Bewertung,Bestwertung 'T21,Anna Berg,anna.berg,,20' 'T22,Anna Berg,anna.berg2,,20' >m.csv
    filled 0 m.csv --column Bewertung
    grades_are 2 '- 20'

    from_moodle <<<$'1|31|20\n2|32|3'
    printf '%s\n' ID,Name,ID-Nummer,Gruppe,Bewertung,Bestwertung T5,A,1,2,,20 T6,B,2,1,,20 >m.csv
    filled 2 m.csv --column Bewertung
    says 'under "ID-Nummer" or "Gruppe"'
    cut -d, -f1,2,4- m.csv >less.csv
    filled 0 less.csv --column Bewertung
    says 'from the column "Gruppe"'
    grades_are 2 '3 20'
}

@test "Moodle: a participant's own number counts, in an older group download and when anonymous" {
    from_moodle <<<$'Team Red-Ada Quill|8|20\nTeam Blue-Cara Voss|7|3\nMarsh Ben|21|5\nŁev Rook|22|1'
    worksheet 'Team Red' 'Team Blue' | sed 's/Dev/?ev/' >m.csv
    filled 0 m.csv
    grades_are 2 '20 5 3 1'

    from_moodle <<<'Teilnehmerin|8|20'
    printf '%s\n' ID,Status,Bewertung,Bestwertung Teilnehmer/in{7,8},abgegeben,,20 >m.csv
    filled 0 m.csv --column Bewertung
    grades_are 2 '- 20'

    # An id that the instructor has typed needs no name.
    class <<<'Team Red_7_assignsubmission_file|Team Red|22|9'
    worksheet x y >m.csv
    filled 0 m.csv
    grades_are 2 '- - - 9'
}

@test "Moodle: names that an encoding has changed go by their numbers beside one that agrees" {
    from_moodle <<<$'Ada Quill|8|20\nJose\xcc\x81 Garci\xcc\x81a|21|5\n王小明|7|3\nDev Married|22|1'
    worksheet x y | cut -d, -f1-3,5- | sed 's/Ben Marsh/José García/; s/Cara Voss/???/' >m.csv
    filled 0 m.csv
    grades_are 2 '20 5 3 1'

    from_moodle <<<$'Group A|8|20\nStudent 1|21|5\nMaría Silva|7|3'
    worksheet x y | cut -d, -f1-3,5- | sed 's/Ada Quill/Nguyễn Văn A/; s/Ben Marsh/Student 2/; s/Cara Voss/João Silva/' >m.csv
    filled 2 m.csv
}

@test "Canvas: with the roster, the mark of a file that has one member's id goes to each" {
    printf '%s\n' 'Student,ID,Lab (7)' 'Points Possible,,20' s{1,2,3,4,5,6},, | awk -F, -v OFS=, 'NR > 2 { $2 = NR - 2 } 1' >c.csv
    printf '%s\r\n' name,canvas_user_id,group_name a,1,'Équipe 1' b,2,'Équipe 1' c,3,Blue d,4,Blue e,5, f,6, >"it's.csv"
    class <<<$'équipe1_2|équipe1|2|20\nblue_3|blue|3|7\nown_5|own|5|1'
    filled 0 c.csv
    says 'give ROSTER='
    grades_are 1 '20 - 20 7 - 1 -'
    rm marks/upload-*
    run -0 course gradebook GRADEBOOK="$PWD/c.csv" OUT="$PWD/marks" ROSTER="$PWD/it's.csv"
    grades_are 1 '20 20 20 7 7 1 -'

    # It is another group set's, or the work was not done in groups.
    edit "it's.csv" s/Blue/Green/
    filled 0 c.csv --roster "it's.csv"
    says "blue_3: 7; it is not named after its student's group, \"Green\""
    grades_are 1 '20 20 20 - - 1 -'
    edit "it's.csv" 's/Green/第三组/'
    class <<<$'équipe1_2|équipe1|2|20\n第一组_3|第一组|3|7'
    filled 0 c.csv --roster "it's.csv"
    grades_are 1 '20 20 20 - - - -'
    echo a,1,Other >>"it's.csv"
    filled 2 c.csv --roster "it's.csv"
    says 'line 8: 1 is in a group already'
    filled 2 c.csv --roster c.csv
    says 'lacks the columns'
}

@test "Brightspace: a name that only one student has finds their row, and any other needs an id" {
    brightspace() {
        echo 'OrgDefinedId,Username,Last Name,First Name,Quiz Points Grade <PassFail MaxPoints:1>,Lab 3 Points Grade <Numeric MaxPoints:20 Weight:5>,End-of-Line Indicator'
        printf '#90%s,#u%s,%s,%s,,,#\n' 1 1 "O'Quill" Zoë 2 2 Marsh Ben 3 3 Marsh Ben 4 4 Voss Cara
    }
    brightspace >b.csv
    class <<<$'41-7 - Zoë OQuill|Zoë OQuill||20\n42-7 - Ben Marsh|Ben Marsh||7\n43-7 - Carrie Voss|Carrie Voss||3'
    filled 0 b.csv
    says 'Ben Marsh: 7; several students have that name' 'Carrie Voss: 3; no student has that name' 'Upload this to Brightspace'
    grades_are 2 '20 - - -'
    edit marks/files.csv '/Marsh/s/$/#U3/; /Voss/s/$/u4/'
    filled 0 b.csv --column 'lab 3'
    grades_are 2 '20 - 7 3'

    class <<<$'41-7 - Cara Voss|Cara Voss||20\n42-7 - Cara Voss|Cara Voss||7\nZoë OQuill|Zoë OQuill||3'
    filled 2 b.csv
    says 'Cara Voss \(#u4\) would also get' 'no id for a submission spelled like this: Zoë'
    brightspace | sed 's/MaxPoints:20/MaxPoints:50/' >b.csv
    filled 2 b.csv
    says 'out of 50.* in Brightspace'
}

@test "Brightspace: a new name may be typed, and two names with one number are not two students" {
    printf '%s\n' 'Username,Last Name,First Name,Lab Points Grade <Numeric MaxPoints:20>,End-of-Line Indicator' \
        '#av,Voss,Ada,,#' '#bm,Marsh,Ben,,#' >b.csv
    class <<<$'41-7 - Ada Quill|Ada Voss||4\n42-7 - Ben Marsh|Ben Marsh||7'
    filled 0 b.csv
    grades_are 2 '4 7'
    class <<<$'41-7 - Ada Quill|Ada Quill||4\n41-7 - Ada Voss|Ada Voss||20\n42-7 - Ben Marsh|Ben Marsh||7'
    filled 0 b.csv
    says 'Ada Voss: 20; 41-7 - Ada Quill has the same number'
    grades_are 2 '- 7'
}

@test "a username that may have been cut short gives nobody else the mark" {
    printf '%s\n' 'Username,Lab [Total Pts: 20 Score] |1' anna-lee, anna_lee, lee, >b.csv
    for sent in 'lab1-anna-lee,lab1-anna-lee' 'Lab 1_anna_lee_attempt_2030-01-05-10-00-00_a.zip,lee'; do
        class <<<"${sent#*,}|||20"
        printf '%s\n' file,submission,name,id "$sent,,lee" >marks/files.csv
        mkdir -p marks/.marker
        cp marks/{files,marks}.csv marks/.marker/
        filled 2 b.csv
        says 'its username may be lee or anna[-_]lee'
        edit marks/files.csv 's/,lee$/,anna_lee/'
        filled 0 b.csv
        grades_are 1 '- 20 -'
    done
}

@test "a name that a Mac has spelled with separate accents is that name, and no other" {
    names=('Zoë Éluard' 'Lê Văn Hùng' 'Lê Văn Hưng' 'Nguyễn Thị Diệu' 'İpek Çağlar' 'Dvořák Žofie' 'Йосип Семёнов'
        'Νίκος Ψάλτης' 'ゴトウ じゅんぺい' '김 민수' '김 민숙' 'Zoe Eluard')
    for form in NFD:NFC NFC:NFD; do
        spelled() { printf '%s\n' "${names[@]}" | python3 -X utf8 -c "import sys, unicodedata; print(unicodedata.normalize('$1', sys.stdin.read()), end='')"; }
        spelled "${form%:*}" | awk '{ print NR "-7 - " $0 "|" $0 "||" NR }' | class
        echo 'Username,First Name,Last Name,Lab Points Grade <Numeric MaxPoints:20>,End-of-Line Indicator' >b.csv
        spelled "${form#*:}" | awk '{ sub(/ /, ","); print "#u" NR "," $0 ",,#" }' >>b.csv
        filled 0 b.csv
        grades_are 2 '1 2 3 4 5 6 7 8 9 10 11 12'
    done
}
