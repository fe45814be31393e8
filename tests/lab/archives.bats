#!/usr/bin/env bats
# One student's archive: every kind is opened, and a bad one is refused by name.

load ../support/helpers
load class

make_archive() {
    python3 -W ignore "$ROOT/tests/lab/make_archive.py" "$@"
}

@test "every kind of archive gets the marks of its folder, in any letter case and one inside another" {
    solution 1 work
    mkdir class
    zipped work class/a.ZIP
    tar -C work -cf class/b.tar .
    tar -czf class/c.Tar.GZ work
    tar -cjf class/d.tar.bz2 work
    tar -cJf class/e.txz work
    cmake -E tar cf class/f.7z --format=7zip work
    make_archive rar class/g.RAR work
    make_archive rar5 class/h.rar work
    make_archive windows class/i.zip work
    tar -czf inner.tgz -C class f.7z
    zip -q class/j.zip inner.tgz
    solution 1 'accents/Zoë 图'
    make_archive utf8 class/k.zip accents
    mark_class class
    full_marks a.ZIP b.tar c.Tar.GZ d.tar.bz2 e.txz f.7z g.RAR h.rar i.zip j.zip k.zip
}

@test "make grade takes a workspace's archive, which says its lab, and never marks the reference in it" {
    course lab STAGE=1 DIR="$PWD/mine"
    zip -qr untouched.zip mine
    run -2 course grade DIR="$PWD/untouched.zip"
    says 01_window 'Total: 0/10'
    do_lab mine
    echo old | tee mine/src/main.c.yours-01 mine/submission.zip mine/src/.main.c.swp
    tar -czf 'my work.tar.gz' mine
    run -0 course grade DIR="$PWD/my work.tar.gz"
    says 'Total: 10/10'
    never_says 'Set aside|Took'

    run -2 triangle-lab grade --course "$ROOT" --lab 02_instance 'my work.tar.gz'
    says 'No mark.*workspace of another lab.*01_window'
    head -c 1000 untouched.zip >cut.zip
    run -2 triangle-lab grade --course "$ROOT" cut.zip
    says 'cut.zip is cut off'
    run -2 course grade STAGE=1 DIR="$PWD/gone.zip"
    says 'no folder or file'
}

@test "an archive that is cut off anywhere gets no score" {
    solution 1 work
    head -c 3000 /dev/urandom >work/a-picture.png
    mkdir class whole
    zipped work whole/a.zip
    tar -b 1 -cf whole/a.tar work
    tar -czf whole/a.tgz work
    tar -cjf whole/a.tbz2 work
    tar -cJf whole/a.txz work
    cmake -E tar cf whole/a.7z --format=7zip work
    make_archive rar whole/a.rar work
    make_archive rar5 whole/b.rar work
    for archive in whole/*; do
        size=$(wc -c <"$archive")
        for cut in 0 20 512 1024 2048 $(seq 333 $((size / 9)) $((size - 1100))) $((size - 1024)); do
            head -c "$cut" "$archive" >"class/$cut-$size-${archive##*/}"
        done
    done
    head -c -1 whole/a.zip >class/last-byte.zip
    mark_class class
    run -0 jq -r '.[] | select(.score != "" or (.reason | test("cut off") | not)) | .submission + .reason' marks.json
    [ -z "$output" ]
    (($(jq length marks.json) > 90))
}

@test "nothing is written outside, and no link is followed" {
    solution 1 work
    mkdir -p class linked/src
    make_archive climbing class/climbing.zip work
    make_archive through-link class/through.tar work
    cp work/src/{main.c,window.h} linked/src/
    ln -s "$PWD/work/src/window.c" linked/src/
    zipped linked class/link.zip
    (cd work && zip -qr -P secret ../class/locked.zip .)
    make_archive twice class/twice.zip work
    zip -q0r class/flipped.zip work
    LC_ALL=C sed -i 's/GLFW_KEY_ESCAPE/GLFW_KEY_ESCAPX/' class/flipped.zip
    mark_class class
    full_marks climbing.zip
    blanks <<'TABLE'
through.tar folder with the name of a file or a link, door
link.zip src/window.c is a link
locked.zip locked.zip needs a password
twice.zip two files called src/main.c
flipped.zip damaged.*CRC
TABLE
    [ -z "$(find . -name absolute.c -o -name climbed.c -o -name through.c)" ]
    [ -z "$(ls .tmp)" ]
}

@test "past a limit, that student is refused by name, within a cap on memory, files and time" {
    solution 1 class/honest
    for kind in many large deep; do make_archive $kind class/$kind.zip; done
    make_archive endless class/endless.tar
    zipped class/honest 0.zip
    for level in 1 2 3 4; do zip -q $level.zip $((level - 1)).zip; done
    cp 3.zip class/four.zip
    cp 4.zip class/five.zip
    zipped class download.zip
    (
        ulimit -v 4000000 -f 100000
        timeout 120 triangle-lab class --course "$ROOT" --lab 01_window --timeout 30 --out marks download.zip
    )
    read_marks
    full_marks honest four.zip
    blanks <<'TABLE'
many.zip many.zip unpacks to more than 50000 files
large.zip large.zip unpacks to more than 500 MB
endless.tar endless.tar unpacks to more than 500 MB
deep.zip deep.zip has folders more than 40 deep
five.zip 0.zip is an archive more than 4 deep
TABLE

    # A refusal starts no driver, so it fits in far less.
    for name in many.zip large.zip endless.tar deep.zip five.zip; do
        run -2 bash -c 'ulimit -v 200000 -f 2000 && exec timeout 60 "$@"' sh \
            triangle-lab grade --course "$ROOT" --lab 01_window class/$name
        says "No mark.*$name.* more than"
    done
}
