# For the tests that fill in a gradebook.

unset COLUMN ROSTER SCALE REPLACE

# marks ID ID ID ID: a class of four out of 20, with 20, 7, 0 and no mark.
marks() {
    mkdir -p marks
    printf '%s\n' submission,score,max_score,reason,log '"Zoë",20,20,"",a.log' '"b",7,20,"x: one, ""two""; 3",b.log' \
        "\"'=c\",0,20,\"\",c.log" '"d",,20,"only a PDF",d.log' >marks/marks.csv
    printf '%s\n' file,submission,name,id,use "1.c,Zoë,,$1," "2.c,Zoë,,$1," "3.c,b,,$2," "4.c,'=c,,$3," "5.pdf,d,,$4," \
        index.html,,,, >marks/files.csv
}

# Each of these prints a system's file with those four grades in it. A fifth student sent nothing.
# In Moodle's, the second has COMMENT, or else with a grade the marker's reason.
moodle() {
    printf '\xef\xbb\xbfIdentifier,"Full name",Status,Grade,"Maximum Grade","Grade can be changed","Online text","Last modified (grade)","Feedback comments"\n'
    printf '"Participant %s","%s",Submitted,%s,'"${MOST:-20.00}"',Yes,%s,-,%s\n' 11 'Zoë One' "$1" $'"two\r\nlines, ""quoted"""' '' \
        112 'B Two' "$2" '' "${COMMENT-${2:+\"x: one, &#34;two&#34;; 3\"}}" 13 'C Three' "$3" '' '' 14 'D Four' "$4" '' '' 1 'E Five' '' '' ''
}

canvas() {
    printf '%s\r\n' 'Student,ID,SIS Login ID,Section,Lab 3 (70),"Lab 4, swapchain (71)",Current Score (2030),Final Score' \
        ',,,,,Manual Posting,,' '    Points Possible,,,,10.00,20.00,(read only),(read only)' \
        "\"One, Zoë\",11,z,A,9.00,$1,90,90" "\"Two, B\",112,b,A,EX,$2,," "\"Three, C\",13,c,A,,$3,," \
        "\"Four, D\",14,d,A,,$4,," '"Five, E",1,e,A,,,,'
}

blackboard() {
    printf '"%s"\t"%s"\t"%s"\t"%s"\t"%s"\r\n' 'Last Name' 'First Name' Username 'Total [Total Pts: up to 20 Score] |5' \
        'Lab 4 [Total Pts: 20 Score] |6' One 'Zoë ĉഊ' Z_one '' "$1" Two B b2 '' "$2" Three C c3 '' "$3" Four D d4 '' "$4" Five E e5 '' ''
}

# filled STATUS FILE [FLAG...]
filled() {
    rm -f marks/{upload,feedback}-*
    run "-$1" triangle-lab gradebook --out marks "${@:2}"
    (($1 == 0)) || [ -z "$(find marks -name 'upload-*' -o -name 'feedback-*')" ]
}
