# shellcheck shell=sh disable=SC2154 # commands.sh sets the variables
# make submit: part of commands.sh.

ZIP=submission.zip
LAST_SUM=.lab/submitted

# Only the checker knows which files are marked. Without it they all go in, and marking chooses.
pack_whole_folders() {
    command -v zip >/dev/null || die "neither the checker nor zip is here, so nothing was packed.
Install zip (in MSYS2: pacman -S zip), or put src, workspace.txt and any shaders into a zip yourself."
    [ -f src/main.c ] || die "there is no src/main.c here, so nothing was packed."
    set -- workspace.txt src
    [ ! -d shaders ] || set -- "$@" shaders
    zip -qrDy "$scratch/$ZIP" "$@" -x '*/.*' '*/build/*' '*.o' '*.exe' '*.spv' '*.sha256'
    echo "The checker cannot be built here, so whole folders are packed. Their C and GLSL is marked:"
    zip -sf "$scratch/$ZIP" | grep '^  '
    find src -name '*.c' -type f -exec env LC_ALL=C grep -an '^[[:space:]]*FATAL("TODO ' /dev/null {} + |
        LC_ALL=C sed 's/^\(.*:[0-9]*\):[[:space:]]*FATAL("\(TODO [0-9.]*\).*/Still open: \2, at \1/' | LC_ALL=C sort
}

is_earlier_submit() {
    [ -f $ZIP ] && [ ! -L $ZIP ] && [ "$(cksum <$ZIP)" = "$(cat $LAST_SUM 2>/dev/null)" ]
}

exists() {
    [ -e "$1" ] || [ -L "$1" ]
}

submit() {
    make_scratch
    if [ "$(uname)" = Linux ] && (build_tools); then
        (lab_tool submit --out "$scratch/$ZIP")
    else
        pack_whole_folders
    fi
    if exists $ZIP && ! is_earlier_submit; then
        number=1
        while exists submission-yours-$number.zip; do number=$((number + 1)); done
        mv $ZIP submission-yours-$number.zip
        echo "The $ZIP that was here is not from \"make submit\". It is now submission-yours-$number.zip."
    fi
    mv "$scratch/$ZIP" $ZIP
    cksum <$ZIP >$LAST_SUM
    echo "Wrote $ZIP. Hand that in; nothing has been sent."
}
