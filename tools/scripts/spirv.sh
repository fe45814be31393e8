#!/bin/sh
# spirv.sh embed GLSL OUT.inc   writes the shader's SPIR-V as a list of C numbers
# spirv.sh refresh GLSL         recompiles GLSL.spv, the copy kept beside the source
# spirv.sh current GLSL         exits 0 if that copy was made from today's source
#
# File times say nothing after a clone, so GLSL.sha256 records which text GLSL.spv came from.
carriage_return=
[ -z "$carriage_return" ] || exec sh -c "$(tr -d '\r' <"$0")" "$0" "$@" # it was saved with CRLF
set -eu
glsl=$2

# Without a byte-order mark or carriage returns, which glslangValidator and the hash would notice.
clean_text() {
    LC_ALL=C awk '{ sub(/\r$/, ""); gsub(/\r/, "\n"); print }' <"$glsl" | LC_ALL=C sed "1s/^$(printf '\357\273\277')//"
}

text_hash() {
    clean_text | { sha256sum 2>/dev/null || shasum -a 256; } | cut -c 1-64
}

is_current() {
    [ -f "$glsl.spv" ] && [ -f "$glsl.sha256" ] && [ "$(text_hash)" = "$(cut -c 1-64 "$glsl.sha256")" ]
}

compile() {
    compiler=${GLSLANG:-glslangValidator}
    if ! command -v "$compiler" >/dev/null; then
        compiler=${VULKAN_SDK:-/nonexistent}/bin/glslangValidator
        [ -x "$compiler" ] || {
            echo "error: $glsl has changed, and compiling it needs glslangValidator." \
                "Install glslang-tools or the Vulkan SDK." >&2
            exit 1
        }
    fi
    if [ "$(LC_ALL=C tr -cd '\000' <"$glsl" | wc -c)" -gt 0 ]; then
        echo "error: $glsl is saved as UTF-16. Save it as UTF-8." >&2
        exit 1
    fi
    messages=$(clean_text | "$compiler" -V --stdin -S "${glsl##*.}" -o "$1") || {
        printf '%s does not compile (stdin:N is its line N):%s\n' "$glsl" "${messages#stdin}" >&2
        exit 1
    }
}

case $1 in
current) is_current ;;
refresh) compile "$glsl.spv" && text_hash >"$glsl.sha256" ;;
embed)
    binary=$glsl.spv
    is_current || { binary=${3%.inc}.spv && compile "$binary"; }
    od -A n -v -t x4 "$binary" | sed 's/[0-9a-f]\{8\}/0x&,/g' >"$3.part"
    mv "$3.part" "$3"
    ;;
*) echo "error: unknown command '$1'" >&2 && exit 2 ;;
esac
