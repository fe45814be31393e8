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

# A merge with a clash in it is used only if it brings back no finished TODO, and compiles.
merge_is_sound() {
    [ "$(grep -ac "FATAL(\"TODO" "$scratch/merged")" -le "$(cat "$scratch/yours" "$scratch/fresh/$1" | grep -ac "FATAL(\"TODO")" ] || return 1
    case $1 in src/*.c) ;; *) return 1 ;; esac
    rm -rf "$scratch/trial"
    cp -R "$scratch/fresh" "$scratch/trial"
    cp -R "$workspace/src/." "$scratch/trial/src/"
    cp "$scratch"/fresh/src/*.h "$scratch/trial/src/"
    cp "$scratch/merged" "$scratch/trial/$1"
    builds "$scratch/trial" "build/${1%.c}.o"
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
