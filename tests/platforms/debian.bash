# Other Debian releases, from the mirror that apt already uses. Nothing is installed on this system.

debian_mirror() {
    # shellcheck disable=SC2016 # apt expands it
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1
}

# from_debian deb|deb-src RELEASE APT_ARGUMENTS...: apt-get, with lists of its own.
from_debian() {
    local work=$BATS_FILE_TMPDIR/apt
    local options=(-qq -o "Dir::Etc::SourceList=$work/list" -o Dir::Etc::SourceParts=/nonexistent -o "Dir::State::Lists=$work/lists"
        -o "Dir::Cache=$work" -o Acquire::Check-Valid-Until=false -o Acquire::Retries=3)
    mkdir -p "$work/lists/partial" &&
        echo "$1 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror) $2 main" >"$work/list" &&
        apt-get "${options[@]}" update && apt-get "${options[@]}" "${@:3}"
}

can_chroot() {
    [ "$(id -u)" = 0 ] && command -v debootstrap >/dev/null && unshare --mount true
}

# bare_system RELEASE: sets $SYSTEM to a new one, with as little in it as a container's image has.
bare_system() {
    export SYSTEM=$BATS_FILE_TMPDIR/system
    chmod go+x "$BATS_RUN_TMPDIR"
    unshare --mount debootstrap --variant=minbase "$1" "$SYSTEM" "$(debian_mirror)" >"$BATS_FILE_TMPDIR/debootstrap.log" ||
        { tail "$BATS_FILE_TMPDIR/debootstrap.log" && return 1; }
    cp /etc/hosts /etc/resolv.conf "$SYSTEM/etc/"
    {
        apt-config dump | grep -iE '^Acquire::(https?::Proxy|Check-)' || true
        echo 'Acquire::Retries "3";'
    } >"$SYSTEM/etc/apt/apt.conf.d/from-host"
    echo force-unsafe-io >"$SYSTEM/etc/dpkg/dpkg.cfg.d/quick"
}

# inside FOLDER COMMAND...: in $SYSTEM, with a bare environment. Its mounts and processes end with it.
inside() {
    # shellcheck disable=SC2016 # for the inner shell
    unshare --mount --pid --fork sh -c 'mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && exec chroot "$0" "$@"' \
        "$SYSTEM" /usr/bin/env -i -C "$1" PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root ${http_proxy:+"http_proxy=$http_proxy"} \
        "${@:2}" </dev/null
}
