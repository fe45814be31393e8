# awk -f sheet.awk LAB SHEET: prints SHEET, with what the lab's definition says filled in for the
# lines <!-- points --> and <!-- symptom -->.

FILENAME ~ /\.lab$/ {
    value = $0
    sub(/^([a-z]+: *|  )/, "", value)
    if (!/^  /)
        key = $1
    if (key == "symptom:")
        symptom = symptom "> " value "\n"
    if ($1 == "stage:")
        stage = sprintf("%02d", value)
    if ($1 == "item:")
        title[++items] = value
    if ($1 == "points:")
        total += points[items] = value
    if ($1 == "cases:")
        cases[items] = value
    if ($1 == "todo:")
        todos[items] = todos[items] (todos[items] ? ", " : "") stage "." ++number " `" $3 "` in `" $2 "`"
    next
}

$0 == "<!-- symptom -->" { printf "%s", symptom; next }

$0 == "<!-- points -->" {
    print "| Points | For | TODOs, under `src/` | Checked by |\n|---:|---|---|---|"
    for (i = 1; i <= items; i++) {
        gsub(/ /, ", ", cases[i])
        printf "| %d | %s | %s | %s |\n", points[i], title[i], todos[i], cases[i]
    }
    printf "| **%d** | **Total** | | |\n", total
    next
}

{ print }
