# Mocks of other systems' commands. They go in ./fakes, which is first on the PATH.

export KEEP_EDITOR=1 # these tests build into folders of their own

# fake NAME CODE
fake() {
    mkdir -p "$BATS_TEST_TMPDIR/fakes"
    rm -f "$BATS_TEST_TMPDIR/fakes/$1"
    printf '#!/bin/sh\n%s\n' "$2" >"$BATS_TEST_TMPDIR/fakes/$1"
    chmod +x "$BATS_TEST_TMPDIR/fakes/$1"
    [[ $PATH == "$BATS_TEST_TMPDIR/fakes:"* ]] || PATH=$BATS_TEST_TMPDIR/fakes:$PATH
}

# hide_libraries PATTERN: pkg-config no longer knows those.
hide_libraries() {
    fake pkg-config "for word; do case \$word in $1) exit 1 ;; esac; done; exec /usr/bin/pkg-config \"\$@\""
}

# fake_manager NAME [UNKNOWN]: adds what it installs to ./installed. Like the real ones, it installs
# nothing if one name is unknown.
fake_manager() {
    touch "$BATS_TEST_TMPDIR/installed"
    fake "$1" "[ \"\$1\" != --prefix ] || exec echo \"\$BREW_PREFIX\"
        case \" \$* \" in *' ${2:-none} '*) echo 'no such package: ${2:-}' >&2 && exit 1 ;; esac
        for word; do case \$word in -* | install | update) ;; *) echo \"\$word\" ;; esac; done >>'$BATS_TEST_TMPDIR/installed'"
}

# setup_for GOAL...
setup_for() {
    (cd "$ROOT" && sh tools/scripts/setup.sh "$@")
}

# on_mac COMMAND...: with only the commands that a Mac with Homebrew has, and macOS's options for them.
on_mac() {
    local tool tools=$BATS_TEST_TMPDIR/mac
    if [ ! -d "$tools" ]; then
        mkdir "$tools"
        for tool in sh awk wc find sed cp mv ln rm mkdir rmdir mktemp grep sort uniq head tail cut tr od cmp diff patch tar \
            install cat cksum basename dirname; do
            ln -s "$ROOT/tests/platforms/bsd_tool.sh" "$tools/$tool"
        done
        for tool in make chmod touch env id getconf shasum zip gzip glslangValidator true test printf echo; do
            ln -s "$(type -P "$tool")" "$tools/"
        done

        # These two call others of their own: Homebrew's diff3 comes with GNU's diff.
        for tool in cc diff3; do
            printf '#!/bin/sh\nPATH=%q exec %s "$@"\n' "${PATH#*:}" $tool >"$tools/$tool"
            chmod +x "$tools/$tool"
        done
    fi
    PATH=$BATS_TEST_TMPDIR/fakes:$tools REFUSED=$BATS_TEST_TMPDIR/refused "$@"
}
