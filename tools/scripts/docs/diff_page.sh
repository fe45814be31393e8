#!/bin/sh
# diff_page.sh STAGE: prints the site's page for that stage's diff, file by file.
set -eu
. tools/scripts/lib.sh

echo "# Diff of $1

What this step changes in the whole program. [The chapter](../$1.md) explains it, and
\`make diff STAGE=${1%%_*}\` prints it for \`patch\`.
"
awk -v program="../../stages/$1.md" '
    function anchor(path) { sub(/.*\//, "", path); gsub(/\./, "", path); return path }
    left > 0 {
        body[n] = body[n] $0 "\n"
        added[n] += /^\+/
        removed[n] += /^-/
        left -= /^ / ? 2 : 1
        next
    }
    /^--- / { old = $2; n++ }
    /^\+\+\+ / {
        state[n] = old == "/dev/null" ? "new" : $2 == "/dev/null" ? "removed" : "revised"
        path[n] = substr($2 == "/dev/null" ? old : $2, 3)
    }
    /^@@ / {
        body[n] = body[n] $0 "\n"
        left = (split($2, range, ",") > 1 ? range[2] : 1) + (split($3, range, ",") > 1 ? range[2] : 1)
    }
    END {
        for (i = 1; i <= n; i++)
            printf "- [`%s`](#%s), %s: +%d -%d\n", path[i], anchor(path[i]), state[i], added[i], removed[i]
        for (i = 1; i <= n; i++) {
            printf "\n## %s { #%s }\n\nThis file is %s.", path[i], anchor(path[i]), state[i]
            if (state[i] != "removed")
                printf " [See the whole of it](%s#%s).", program, anchor(path[i])
            printf "\n\n```diff\n%s```\n", body[i]
        }
    }' "docs/diffs/$1.diff"
