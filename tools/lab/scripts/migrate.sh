# shellcheck shell=sh disable=SC2154 # workspace.sh sets $workspace, $base, $scratch, $lab and $was
# Moves src/ from the layout of format 1 to that of format 2, whose files are mostly others.
#
# The old folder is kept whole, under a new name. The new one is the lab's starter, with the
# student's own version of each file that still fits. All of this is got ready in .lab/migration/,
# and then put in place by renames, so that an interrupted run is finished by the next.

migration=$workspace/.lab/migration

# Puts in $scratch/fits the student's C files that are their own, or that merge without a clash.
find_what_fits() {
    mkdir "$scratch/fits"
    [ -d "$base/src" ] || return 0 # nothing tells their files from the course's
    while IFS= read -r file; do
        if [ ! -e "$base/$file" ]; then
            [ ! -e "$scratch/next/$file" ] || continue
            cp "$workspace/$file" "$scratch/merged"
        elif cmp -s "$base/$file" "$scratch/next/$file"; then
            cp "$workspace/$file" "$scratch/merged"
        elif [ -f "$scratch/next/$file" ] && three_way "$file"; then
            restore_line_ends "$file"
        else
            continue
        fi
        mkdir -p "$scratch/fits/${file%/*}"
        cp "$scratch/merged" "$scratch/fits/$file"
    done <"$scratch/sources"
}

# try_files LIST: adds those files to $scratch/src, if the program still builds with them.
try_files() {
    rm -rf "$scratch/trial/src" "$scratch/trial/build/src"
    cp -R "$scratch/src" "$scratch/trial/src"
    printf '%s\n' "$1" | while IFS= read -r tried; do
        mkdir -p "$scratch/trial/${tried%/*}"
        cp "$scratch/fits/$tried" "$scratch/trial/$tried"
    done
    builds "$scratch/trial" triangle || return 1
    cp -R "$scratch/trial/src/." "$scratch/src/"
    printf '%s\n' "$1" >>"$scratch/carried"
}

# Leaves the new src/ in $scratch/src, and the names of the student's files in it in $scratch/carried.
carry_what_builds() {
    start_trial
    cp -R "$scratch/fresh/src" "$scratch/src"
    : >"$scratch/carried"
    fitting=$(files_in "$scratch/fits")
    if [ -n "$fitting" ] && ! try_files "$fitting"; then
        # Headers first, since the others need them.
        for kind in h c; do
            printf '%s\n' "$fitting" | sed -n "/\\.$kind\$/p" | while IFS= read -r one; do try_files "$one" || true; done
        done
    fi
    rm -rf "$scratch/trial"
}

tell_of_each_file() {
    echo "The files of src/ are laid out anew, with the course's code for the earlier labs."
    echo "Your whole src/ is kept, unchanged, as $1/."
    while IFS= read -r file; do
        if is_untouched "$file"; then
            continue
        elif grep -qxF "$file" "$scratch/carried"; then
            echo "  $file: carried over. Your code is still in it."
        else
            echo "  $file: does not fit the new layout. Yours is $1/${file#src/}."
        fi
    done <"$scratch/sources"
}

prepare_migration() {
    # Lab 01 has the same TODOs in both formats. The other labs do not.
    make_starter "$lab" "$scratch/next" "$(open_todos "$base" | grep '^01' || true)" "$base"
    mkdir -p "$workspace/src"
    files_in "$workspace/src" | sed -n 's|.*\.[ch]$|src/&|p' >"$scratch/sources"
    find_what_fits
    carry_what_builds

    part=$workspace/.lab/new
    rm -rf "$part"
    mkdir "$part"
    cp -R "$scratch/src" "$part/src"
    cp -R "$scratch/fresh/src" "$part/base"
    while IFS= read -r file; do
        [ ! -f "$scratch/next/$file" ] || cp "$scratch/next/$file" "$part/base/${file#src/}"
    done <"$scratch/carried"
    rm -rf "$scratch/next"

    kept=src.yours-$was kept_number=1
    while [ -e "$workspace/$kept" ] || [ -L "$workspace/$kept" ]; do
        kept_number=$((kept_number + 1))
        kept=src.yours-$was-$kept_number
    done
    printf 'lab: %s\nkept: %s\n' "$lab" "$kept" >"$part/plan"
    tell_of_each_file "$kept" >"$part/told"
    mv "$part" "$migration"
}

# workspace.sh removes $migration once it has recorded the new format.
migrate_sources() {
    [ -d "$migration" ] || prepare_migration
    if [ -d "$migration/src" ]; then
        kept=$workspace/$(field "$migration/plan" kept)
        [ -e "$kept" ] || mv "$workspace/src" "$kept"
        [ ! -e "$workspace/src" ] || die "$workspace/src is in the way, and so is $kept. Move one of them, and run this again."
        mv "$migration/src" "$workspace/src"
    fi
    if [ -d "$migration/base" ]; then
        rm -rf "$base/src" "$workspace/.lab/build"
        mkdir -p "$base"
        mv "$migration/base" "$base/src"
    fi
    cat "$migration/told"
}
