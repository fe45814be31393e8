# shellcheck shell=sh
# The user's cache folder, which holds what workspaces unpack and build. Any of it may be deleted.

cache=${XDG_CACHE_HOME:-}
case $cache in /*) ;; *) cache=${HOME:+$HOME/.cache} ;; esac
cache=${cache:+$cache/vulkan-triangle}
{ mkdir -p "$cache" && [ -w "$cache" ]; } 2>/dev/null || cache=$PWD/.lab/build

checksums() (
    cd "$1" && find . -type f ! -name checksums ! -name .DS_Store -exec cksum {} + | LC_ALL=C sort
)

is_whole() {
    [ -f "$1/checksums" ] && [ "$(checksums "$1")" = "$(cat "$1/checksums")" ]
}

# cached NAME FUNCTION: afterwards $cache/NAME is whole. If need be, FUNCTION fills a new folder, which is then
# renamed, so commands that start at once never see half of it. What has not been used for 90 days goes.
cached() {
    if [ -d "$cache/$1" ]; then
        if is_whole "$cache/$1"; then touch "$cache/$1" 2>/dev/null || true && return; fi
        rm -rf "${cache:?}/$1"
    fi
    (
        mkdir -p "$cache" && scratch=$(mktemp -d "$cache/part.XXXXXX") || exit
        trap 'rm -rf "$scratch"' EXIT
        trap 'exit 130' INT TERM HUP
        find "$cache/." ! -name . -prune -mtime +90 -exec rm -rf {} + 2>/dev/null
        mkdir "$scratch/$1" && "$2" "$scratch/$1" && checksums "$scratch/$1" >"$scratch/$1/checksums" || exit
        mv "$scratch/$1" "$cache/" 2>/dev/null || is_whole "$cache/$1"
    ) || exit 2
}
