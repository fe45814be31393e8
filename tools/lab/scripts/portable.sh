# shellcheck shell=sh disable=SC2154 # make_scratch sets $scratch
# triangle-lab without its marking commands. That needs no library but iconv, so workspaces can be
# made and moved where the checker cannot be built.

# compile_portable COURSE OUT. MSYS2's usual compiler is for Windows; its own has fork and locks.
compile_portable() {
    case $(uname) in
    MINGW* | MSYS*) compiler=/usr/bin/gcc ;;
    *) compiler=$(command -v cc || echo "${CC:-cc}") ;;
    esac
    command -v "$compiler" >/dev/null || die "this needs the C compiler $compiler. \"make setup\" installs it."
    iconv=
    ! echo 'int main(void) { return 0; }' | "$compiler" -x c - -liconv -o "$scratch/probe" 2>/dev/null || iconv=-liconv
    "$compiler" -std=c11 -D_GNU_SOURCE -DWITHOUT_MARKING -I"$1/tools/support" \
        "$1"/tools/lab/main.c "$1"/tools/lab/arguments.c "$1"/tools/lab/workspace_commands.c \
        "$1"/tools/lab/code/*.c "$1"/tools/lab/definition/*.c "$1"/tools/lab/workspace/*.c \
        "$1"/tools/support/*.c $iconv -o "$2.$$" || die "triangle-lab did not compile, so nothing was changed."
    mv -f "$2.$$" "$2"
}

# portable_lab COURSE BUILD COMMAND ARGS...: each system has its own, since a container may share BUILD.
portable_lab() (
    make_scratch
    course=$1 tool=$2/lib/$(uname -sm | tr ' /' __)/triangle-lab command=$3
    shift 3
    if [ ! -x "$tool" ] || [ -n "$(find "$course/tools/lab" "$course/tools/support" -type f -newer "$tool")" ]; then
        { mkdir -p "${tool%/*}" && [ -w "${tool%/*}" ]; } 2>/dev/null || tool=$scratch/triangle-lab
        compile_portable "$course" "$tool"
    fi
    TMPDIR=$scratch "$tool" "$command" --course "$course" "$@"
)

# copied_lab COURSE: the id of the one lab in a workspace's or Gradescope's copy of the course.
copied_lab() {
    (cd "$1/labs" && find . -name '*.lab' | sed -e 's|^\./||' -e 's/\.lab$//')
}
