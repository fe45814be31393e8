#!/bin/sh
# program.sh readme STAGE   prints stages/STAGE/README.md: a link to each file of the whole program
# program.sh site STAGE     prints the site's page for the stage: the same, with each file's text
set -eu
. tools/scripts/lib.sh

form=$1 stage=$2

program_files() {
    [ -z "$1" ] || { stage_files "$1" && stage_shaders "$1" && printf '%s\n' common/*.[ch] | LC_ALL=C sort; }
}

# Prints "MARK PATH" for each file, the step's own first, and then for each that the step removes.
marked_files() {
    { program_files "$(stage_before "$stage")" && echo && program_files "$stage"; } | awk -F/ '
        $0 == "" { now = 1; next }
        !now { earlier[$NF] = $0; next }
        { print (!($NF in earlier) ? "1 new" : earlier[$NF] != $0 ? "2 revised" : "3 unchanged"), $0
          delete earlier[$NF] }
        END { for (name in earlier) print "4 removed", earlier[name] }' |
        awk '{ print ($3 ~ /^common/), $0 }' | LC_ALL=C sort | cut -d ' ' -f 3-
}

if [ "$form" = readme ]; then top=../..; else top=..; fi
adds=$(sed -n '1s|^// Stage [0-9]*: ||p' "stages/$stage/main.c")
marked=$(marked_files)

[ "$form" != readme ] || echo '<!-- Written by "make refresh". -->'
echo "# Stage $stage

This step: $adds

Read [the chapter]($top/docs/$stage.md) or [the diff]($top/docs/diffs/$stage.diff).
\`make export STAGE=${stage%%_*} DIR=folder\` copies out the whole program, which is these files:

| File | In this step | Kept in |
|---|---|---|"
echo "$marked" | while read -r mark path; do
    name=${path##*/}
    if [ "$form" = readme ]; then link=$top/$path; else link="#$(echo "$name" | tr -d .)"; fi
    case $mark in
    removed) ;;
    unchanged) echo "| [\`$name\`]($link) | $mark | \`${path%/*}/\` |" ;;
    *) echo "| [\`$name\`]($link) | **$mark** | \`${path%/*}/\` |" ;;
    esac
done
removed=$(echo "$marked" | sed -n 's|^removed .*/\(.*\)|`\1`,|p' | tr '\n' ' ')
[ -z "$removed" ] || printf '\nThis step removes %s.\n' "${removed%, }"

[ "$form" = readme ] || echo "$marked" | while read -r mark path; do
    [ "$mark" = removed ] || printf '\n## %s\n\nFrom `%s/`; %s in this step.\n%s\n' "${path##*/}" "${path%/*}" "$mark" "$(fenced_file "$path")"
done
