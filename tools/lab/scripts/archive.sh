#!/bin/sh
# make handout STAGE=n [OUT=file.zip], make gradescope STAGE=n [OUT=file.zip]. HUNT=, NAME= or LAB= works too.
set -eu
. tools/lab/scripts/lib.sh

choose_lab
case $lab in */*) name=${lab%%s/*}-${lab#*/} ;; *) name=lab-$lab ;; esac
own=$(printf %s "${lab_argument##*/}" | LC_ALL=C tr -d '\n\r')
[ -z "${LAB:-}" ] || name=${name%%-*}-${own%.*}
command -v zip >/dev/null || die "zip is missing. \"make setup $1\" installs it."
if [ -n "${OUT:-}" ]; then
    out=$(folder_argument "$OUT" "OUT=file.zip")
    [ ! -e "$out" ] || die "$out exists already. Nothing was written. Give OUT= a new file name."
else
    out=$BUILD/$1-$name.zip
fi
make_scratch
mkdir "$scratch/root"

if [ "$1" = handout ]; then
    lab_tool workspace --without-reference --lab "$lab_argument" "$scratch/root/$name" >/dev/null
else
    lab_tool grader --lab "$lab_argument" "$scratch/root/course"
    cp tools/lab/gradescope/setup.sh tools/lab/gradescope/run_autograder "$scratch/root/"
    chmod 755 "$scratch/root/setup.sh" "$scratch/root/run_autograder"
    echo "$lab" >"$scratch/root/lab.txt"
fi

(cd "$scratch/root" && zip -qr ../archive.zip .)
mkdir -p "$(dirname "$out")"
mv "$scratch/archive.zip" "$out"
echo "Wrote $out"
