# awk [-v kind=challenges] -f sheet.awk LAB SHEET: prints SHEET, with what the lab's definition says filled in for the
# lines <!-- title -->, <!-- points -->, <!-- symptom --> and <!-- revises -->.

function as_text(text,    escaped) {
    for (escaped = ""; match(text, /[][\\`*_<>|&~$#]/); text = substr(text, RSTART + 1))
        escaped = escaped substr(text, 1, RSTART - 1) "\\" substr(text, RSTART, 1)
    return escaped text
}

FILENAME ~ /\.lab$/ {
    value = $0
    sub(/^([a-z]+: *|  )/, "", value)
    if (!/^  /)
        key = $1
    if (key == "symptom:")
        symptom = symptom "> " value "\n"
    if (/^  /)
        next
    if ($1 == "title:")
        heading = value
    if ($1 == "revises:")
        revises = value
    if ($1 == "stage:")
        stage = sprintf("%02d", value)
    if ($1 == "item:")
        title[++items] = as_text(value)
    if ($1 == "points:")
        total += points[items] = value
    if ($1 == "cases:")
        cases[items] = value
    if ($1 == "todo:")
        todos[items] = todos[items] (todos[items] ? ", " : "") stage "." ++number " `" $3 "` in `" $2 "`"
    next
}

{
    marker = $0
    gsub(/[ \t]/, "", marker)
}

marker == "<!--title-->" { print "# " as_text(heading); next }

marker == "<!--symptom-->" { printf "%s", symptom; next }

marker == "<!--revises-->" {
    gsub(/ /, "`, `", revises)
    if (revises != "")
        print "\nThis stage changes functions of earlier labs: `" revises "`."
    next
}

marker == "<!--points-->" && kind == "challenges" {
    print "| Points | For | Checked by |\n|---:|---|---|"
    for (i = 1; i <= items; i++) {
        gsub(/ /, ", ", cases[i])
        printf "| %d | %s | %s |\n", points[i], title[i], cases[i]
    }
    printf "| **%d** | **Total** | |\n\n", total
    print "You start from the finished stage " stage ", which earns nothing. Its own cases still apply, but for any"
    print "that this change contradicts. Each thing that you break in it costs " int((total + 4) / 5) " of your points. Unless"
    print "the task forbids it, you may change or add any file in `src/`, and any `.vert` or `.frag` in `shaders/`."
    next
}

marker == "<!--points-->" {
    print "| Points | For | TODOs, under `src/` | Checked by |\n|---:|---|---|---|"
    for (i = 1; i <= items; i++) {
        gsub(/ /, ", ", cases[i])
        printf "| %d | %s | %s | %s |\n", points[i], title[i], todos[i], cases[i]
    }
    printf "| **%d** | **Total** | | |\n", total
    next
}

{ print }
