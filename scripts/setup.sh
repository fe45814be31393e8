#!/bin/sh
# setup.sh [GOAL...]: installs what those make goals need and this machine lacks.
set -eu
. scripts/lib.sh

groups_for() {
    case $1 in
    run)
        echo build
        has_display || echo check
        case $(stage_name "${STAGE:-08}") in 0[1-8]_*) ;; *) echo cglm ;; esac
        ;;
    test) echo build cglm check lab docs window test ;;
    lint) echo build cglm check lint ;;
    bench) echo build check window ;;
    docs) echo docs ;;
    grade | grade-class | gradebook | mutants | hint | watch | tools | install) echo build check ;;
    lab | hunt | handout | gradescope) echo build check lab ;;
    help | diff | dist | clean | uninstall) ;;
    *) echo build cglm check ;;
    esac
}

has_data() {
    for folder in /usr/share /usr/local/share /etc /opt/homebrew/share /opt/homebrew/etc \
        /usr/local/etc "${MINGW_PREFIX:-/usr}/share" "${VULKAN_SDK:-/usr}/share"; do
        # shellcheck disable=SC2086 # $1 is a pattern
        for file in "$folder"/$1; do [ ! -e "$file" ] || return 0; done
    done
    return 1
}

is_present() {
    case $1 in
    cmd:*) command -v "${1#cmd:}" >/dev/null ;;
    pc:vulkan) [ -f "${VULKAN_SDK:-/nonexistent}/include/vulkan/vulkan.h" ] || pkg-config --exists vulkan ;;
    pc:*) pkg-config --exists "${1#pc:}" ;;
    data:*) has_data "${1#data:}" ;;
    theme:*) mkdocs build --help | grep -q "${1#theme:}" ;;
    esac 2>/dev/null
}

find_manager() {
    if [ -n "${MINGW_PACKAGE_PREFIX:-}" ]; then echo msys2 && return; fi
    for candidate in apt-get dnf pacman brew; do
        if command -v "$candidate" >/dev/null; then echo "$candidate" && return; fi
    done
}

missing_packages() {
    while read -r group test apt dnf pacman brew msys2; do
        case $groups in *" $group "*) ;; *) continue ;; esac
        ! is_present "$test" </dev/null || continue
        case $manager in
        dnf) names=$dnf ;;
        pacman) names=$pacman ;;
        brew) names=$brew ;;
        msys2) names=$(echo "$msys2" | sed "s/[^,-][^,]*/$MINGW_PACKAGE_PREFIX-&/g") ;;
        *) names=$apt ;;
        esac
        [ "$names" = - ] || echo "$names" | tr , '\n'
    done <scripts/packages.txt | sort -u | tr '\n' ' '
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    else
        command -v sudo >/dev/null || die "installing needs root, and there is no sudo. As root, run: $*"
        sudo "$@"
    fi
}

[ $# -gt 0 ] || set -- all
groups=" $(for goal; do groups_for "$goal"; done | tr '\n' ' ')"
manager=$(find_manager)
packages=$(missing_packages)
if [ -z "$packages" ]; then
    echo "setup: nothing is missing."
    exit 0
fi
[ -n "$manager" ] || die "no known package manager. Install your system's equivalents of: $packages"

echo "setup: installing with $manager: $packages"
[ "$manager" = apt-get ] || echo "setup: the package list for $manager is untested; see docs/setup.md."
# shellcheck disable=SC2086 # one word per package
case $manager in
apt-get)
    as_root apt-get update -qq || echo "setup: apt-get update failed; trying the lists already here."
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
    ;;
dnf) as_root dnf install -y $packages ;;
pacman) as_root pacman -S --needed --noconfirm $packages ;;
msys2) pacman -S --needed --noconfirm $packages ;;
brew) brew install $packages ;;
esac
