# shellcheck shell=sh disable=SC2154 # workspace.sh sets $workspace, $base, $scratch and $was
# Brings one file of a workspace up to a new lab. There are four versions of it:
#
#   $workspace/FILE       the student's
#   $base/FILE            as it was handed out
#   $scratch/next/FILE    the new lab's, with the student's earlier TODOs still open
#   $scratch/fresh/FILE   the new lab's, with those filled in from the reference
#
# Each file is replaced by a rename, and its base after it. So an interrupted run leaves every file
# either before or after its step, and running again finishes the job.

place() {
    [ -d "${2%/*}" ] || mkdir -p "${2%/*}"
    cp "$1" "$workspace/.lab/part"
    mv -f "$workspace/.lab/part" "$2"
}

# keep_copy FILE WISHED_PATH: never overwrites, and sets $kept to the path that it used.
keep_copy() {
    kept=$2 kept_number=1
    while [ -e "$workspace/$kept" ] && ! cmp -s "$workspace/$1" "$workspace/$kept"; do
        kept_number=$((kept_number + 1))
        kept=$2-$kept_number
    done
    place "$workspace/$1" "$workspace/$kept"
}

without_cr_or_bom() {
    LC_ALL=C tr -d '\r' <"$1" | LC_ALL=C sed "1s/^$(printf '\357\273\277')//"
}

is_untouched() {
    [ -f "$base/$1" ] || return 1
    cmp -s "$workspace/$1" "$base/$1" || without_cr_or_bom "$workspace/$1" | cmp -s - "$base/$1"
}

take() {
    place "$scratch/$1/$2" "$workspace/$2"
    place "$scratch/$1/$2" "$base/$2"
}

set_aside_and_take() {
    keep_copy "$1" "$1.yours-$was"
    take fresh "$1"
    echo "  $1: replaced by this lab's version. Yours is beside it, as $kept."
}

# Writes $scratch/merged. Where both changed the same lines, the course's win, and it returns 1.
three_way() {
    without_cr_or_bom "$workspace/$1" >"$scratch/yours"
    merge_status=0
    LC_ALL=C diff3 -m -E -L "@yours" -L "@base" -L "@course" "$scratch/yours" "$base/$1" \
        "$scratch/next/$1" >"$scratch/marked" 2>/dev/null || merge_status=$?
    LC_ALL=C sed -e '/<<<<<<< @yours$/,/=======$/d' -e '/^>>>>>>> @course$/d' "$scratch/marked" >"$scratch/merged"
    return $merge_status
}

# builds FOLDER TARGET
builds() {
    MAKEFLAGS='' make -j2 -C "$1" -f Makefile CFLAGS=-Werror=implicit-function-declaration "$2" </dev/null >/dev/null 2>&1
}

# Gives $scratch/merged the line ends of the student's file.
restore_line_ends() {
    LC_ALL=C grep -q "$(printf '\r')\$" "$workspace/$1" || return 0
    LC_ALL=C awk '{ printf "%s\r\n", $0 }' "$scratch/merged" >"$scratch/marked"
    mv "$scratch/marked" "$scratch/merged"
}

# Makes $scratch/trial, the new lab with the student's own shaders too.
start_trial() {
    rm -rf "$scratch/trial"
    cp -R "$scratch/fresh" "$scratch/trial"
    mkdir -p "$scratch/trial/shaders"
    for glsl in "$workspace"/shaders/*; do
        [ ! -f "$glsl" ] || [ -e "$scratch/trial/shaders/${glsl##*/}" ] || cp "$glsl" "$scratch/trial/shaders/"
    done
}

# Takes out of $scratch/merged one static function that the student added, and that nothing calls any more.
drop_idle_helper() {
    # shellcheck disable=SC2013 # names have no spaces
    for helper in $(LC_ALL=C sed -n 's/^static [^=(]*[ *]\([A-Za-z0-9_]\{1,\}\) *(.*/\1/p' "$scratch/merged"); do
        ! grep -aqw "$helper" "$scratch/fresh/$1" || continue
        LC_ALL=C awk -v want="$helper" -v rest=1 -f tools/lab/template/function.awk "$scratch/merged" >"$scratch/marked"
        ! cmp -s "$scratch/marked" "$scratch/merged" || continue
        ! LC_ALL=C sed -e 's|//.*||' -e '/^static [^={]*$/d' "$scratch/marked" | grep -aqw "$helper" || continue
        mv "$scratch/marked" "$scratch/merged"
        return
    done
    return 1
}

merged_compiles() {
    cp "$scratch/merged" "$scratch/trial/$1"
    builds "$scratch/trial" "build/${1%.c}.o"
}

# A merge with a clash in it is used only if it brings back no finished TODO, and compiles.
merge_is_sound() {
    [ "$(grep -ac "FATAL(\"TODO" "$scratch/merged")" -le "$(cat "$scratch/yours" "$scratch/fresh/$1" | grep -ac "FATAL(\"TODO")" ] || return 1
    case $1 in src/*.c) ;; *) return 1 ;; esac
    start_trial
    cp -R "$workspace/src/." "$scratch/trial/src/"
    ! merged_compiles "$1" || return 0

    # The helpers of a function that this lab replaces may use what it takes away.
    drop_idle_helper "$1" || return 1
    while drop_idle_helper "$1"; do :; done
    merged_compiles "$1"
}

merge_edited() {
    clash=0
    case $1 in *.md | *.spv) clash=2 ;; *) three_way "$1" || clash=$? ;; esac
    if [ $clash = 0 ]; then
        keep_copy "$1" ".lab/before/$was/$1"
        echo "  $1: merged. Your code is still in it."
    elif [ $clash = 1 ] && merge_is_sound "$1"; then
        keep_copy "$1" "$1.yours-$was"
        echo "  $1: merged, but this lab replaces some lines of yours. Your whole file is beside it, as $kept."
    else
        set_aside_and_take "$1"
        return
    fi
    restore_line_ends "$1"
    place "$scratch/merged" "$workspace/$1"
    place "$scratch/next/$1" "$base/$1"
}

# The quick way for a folder that has nothing yet: whole folders are renamed into place.
lay_out_new() {
    rm -rf "$workspace/.lab/new"
    mkdir "$workspace/.lab/new"
    cp -R "$scratch/fresh" "$workspace/.lab/new/base"
    cp -R "$scratch/fresh" "$workspace/.lab/new/files"
    mv "$workspace/.lab/new/base" "$base"
    mv "$workspace"/.lab/new/files/* "$workspace"/.lab/new/files/.[a-z]* "$workspace/"
    rm -r "$workspace/.lab/new"
}

# A file that the student has removed comes back.
update_file() {
    if [ ! -e "$workspace/$1" ]; then
        take fresh "$1"
    elif cmp -s "$base/$1" "$scratch/next/$1"; then
        return 0
    elif is_untouched "$1" || cmp -s "$workspace/$1" "$scratch/next/$1"; then
        take next "$1"
    elif cmp -s "$workspace/$1" "$scratch/fresh/$1"; then
        take fresh "$1"
    elif [ -f "$base/$1" ]; then
        merge_edited "$1"
    else
        set_aside_and_take "$1"
    fi
}

# is_still_included FILE: by a file that stays. A .c file goes with its header, and SPIR-V with its GLSL.
is_still_included() {
    case $1 in
    src/*) included=${1%.[ch]}.h ;;
    *) included=${1%.spv} && included=${included%.sha256}.inc ;;
    esac
    find "$workspace/src" -type f -name '*.[ch]' ! -path "*/${included%.h}.[ch]" \
        -exec grep -aF "\"${included##*/}\"" {} + | grep -q .
}

# For a file that was handed out, and that the new lab does not have.
retire_file() {
    if [ ! -f "$workspace/$1" ] || is_still_included "$1"; then
        :
    elif is_untouched "$1"; then
        rm "$workspace/$1"
    else
        keep_copy "$1" "$1.yours-$was"
        rm "$workspace/$1"
        echo "  $1: this lab does without it. Yours is kept as $kept."
    fi
    rm -f "$base/$1"
}
