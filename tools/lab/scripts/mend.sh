# shellcheck shell=sh disable=SC2154 # workspace.sh sets $workspace, $base, $scratch and $was
# A program that built before a move builds after it. Files that each merge well may not fit together:
# the student's own code can use a field, a function or a file that the new lab has taken away.

unmoved=$workspace/.lab/unmoved # the sources as they were, until the move is complete

# copy_program FROM TO
copy_program() {
    mkdir -p "$2"
    for folder in src shaders; do
        rm -rf "${2:?}/$folder"
        [ ! -d "$1/$folder" ] || cp -R "$1/$folder" "$2/"
    done
}

remember_program() {
    [ ! -d "$unmoved" ] || return 0
    rm -rf "$workspace/.lab/new"
    copy_program "$workspace" "$workspace/.lab/new"
    mv "$workspace/.lab/new" "$unmoved"
}

program_builds() {
    start_trial
    copy_program "$1" "$scratch/trial"
    builds "$scratch/trial" triangle
}

# Puts in $scratch/fits the student's headers, and each of their C files that compiles with those.
find_what_compiles() {
    start_trial
    cp -R "$workspace/src/." "$scratch/trial/src/"
    mkdir "$scratch/fits"
    while IFS= read -r file; do
        case $file in *.c) builds "$scratch/trial" "build/${file%.c}.o" || continue ;; esac
        mkdir -p "$scratch/fits/${file%/*}"
        cp "$workspace/$file" "$scratch/fits/$file"
    done <"$scratch/sources"
}

mend_program() {
    files_in "$workspace/src" | sed -n 's|.*\.[ch]$|src/&|p' | while IFS= read -r file; do
        cmp -s "$workspace/$file" "$scratch/fresh/$file" || echo "$file"
    done >"$scratch/sources"
    if [ ! -s "$scratch/sources" ] || program_builds "$workspace" || ! program_builds "$unmoved" ||
        ! program_builds "$scratch/fresh"; then
        return 0
    fi

    find_what_compiles
    carry_what_builds
    grep -vxFf "$scratch/carried" "$scratch/sources" | while IFS= read -r file; do
        keep_copy "$file" "$file.yours-$was"
        if [ -f "$scratch/fresh/$file" ]; then
            take fresh "$file"
            echo "  $file: does not build with this lab's changes, and is replaced. Yours is beside it, as $kept."
        else
            rm "$workspace/$file"
            echo "  $file: does not build with this lab's changes. It is now $kept."
        fi
    done
}
