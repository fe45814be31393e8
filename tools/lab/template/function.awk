# awk -v want=NAME -f function.awk FILE: prints that function's definition, however it is laid out.
# With -v rest=1, it prints all of the file but that.

# The line without its comments and quoted text.
function code_of(line,    code, end) {
    for (code = ""; line != "";) {
        if (in_comment) {
            end = index(line, "*/")
            in_comment = !end
            line = end ? substr(line, end + 2) : ""
        } else if (!match(line, /\/\/.*|\/\*|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/)) {
            return code line
        } else {
            code = code substr(line, 1, RSTART - 1) " "
            in_comment = substr(line, RSTART, 2) == "/*"
            line = substr(line, RSTART + RLENGTH)
        }
    }
    return code
}

{
    code = code_of($0)
    if (depth == 0 && text == "" && code ~ /^[ \t]*(#|$)/) {
        if (rest)
            print
        next
    }
    text = text $0 "\n"
    if (depth == 0)
        head = head " " code
    depth += gsub(/[{]/, "{", code) - gsub(/[}]/, "}", code)
    if (depth > 0 || code !~ /[;}]/)
        next
    is_wanted = head ~ "^[^{=(]*[^A-Za-z0-9_]" want "[ \t]*[(][^;]*[{]"
    if (rest ? !is_wanted : is_wanted)
        printf "%s", text
    depth = 0
    text = head = ""
}

END {
    if (rest)
        printf "%s", text
}
