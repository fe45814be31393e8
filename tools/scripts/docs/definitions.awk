# awk -v want=NAME -f definitions.awk FILE   prints that function, type or constant, with its comment
# awk -f definitions.awk FILE...             prints each function on one line: file, name and text
#
# It relies on clang-format's layout: a definition starts at the margin, and so does its last brace.

function finish(    name, file) {
    name = head
    if (head ~ /^typedef/) {
        name = $NF
        sub(/;/, "", name)
    } else {
        sub(/( =|\[|\(|;).*/, "", name)
        sub(/.*[ *]/, "", name)
    }
    if (name == want) {
        printf "%s%s", comment, text
        found = 1
    }
    if (want == "" && $0 == "}") {
        file = FILENAME
        sub(/.*\//, "", file)
        gsub(/\n/, " ", text)
        print file, name, text
    }
    head = comment = text = ""
}

text == "" && /^\/\// { comment = comment $0 "\n"; next }
text == "" && /^(#|$)/ { comment = ""; next }
{
    text = text $0 "\n"
    head = head " " $0
    sub(/^ /, "", head)
    if (/^}/ || (head !~ /[{]/ || text == $0 "\n") && /;( *\/\/.*)?$/)
        finish()
}

END { exit want != "" && !found }
