#!/usr/bin/env bats
# Beginners' mistakes, planted and labelled by models that had not seen the checker. Each patch in
# mistakes/ begins with the lines to which a report may point: the faulty one, and the calls it feeds.

load ../support/helpers

# wanted PATCH DIR: those lines, as FILE:NUMBER.
wanted() {
    sed -n -E 's/^(faulty|feeds): ([^:]*): /\2 /p' "$1" | while read -r file text; do
        grep -nF -- "$text" "$2/$file" | sed "s|:.*||; s|^|$file:|"
    done
}

leads_to_its_line() {
    local patch name failed=0
    for patch in "$ROOT/tests/fixtures/mistakes/$1"-*.patch; do
        name=$(basename "$patch" .patch)
        solution "$1" "$name"
        patch -s -p1 -d "$name" <"$patch"
        marked 1 "$1" --timeout 5 "$name"
        grep -E '^(at|and): ' <<<"$output" | grep -oE '(src|shaders)/[a-z_.]+:[0-9]+' >shown || true

        # The first cause is all on the first screen.
        if ! grep -qFxf shown <(wanted "$patch" "$name") || ! head -n 24 <<<"$output" | grep -q '^more:'; then
            printf '%s\n%s\n' "$name" "$output"
            failed=1
        fi
    done
    return $failed
}

@test "lab 02: each leads to its line" { leads_to_its_line 02; }
@test "lab 03: each leads to its line" { leads_to_its_line 03; }
@test "lab 04: each leads to its line" { leads_to_its_line 04; }
@test "lab 05: each leads to its line" { leads_to_its_line 05; }
@test "lab 06: each leads to its line" { leads_to_its_line 06; }
@test "lab 07: each leads to its line" { leads_to_its_line 07; }
@test "lab 08: each leads to its line" { leads_to_its_line 08; }
@test "lab 09: each leads to its line" { leads_to_its_line 09; }
@test "lab 10: each leads to its line" { leads_to_its_line 10; }
@test "lab 11: each leads to its line" { leads_to_its_line 11; }
@test "lab 12: each leads to its line" { leads_to_its_line 12; }
