#!/bin/sh
# spirv.sh embed GLSL OUT.inc    writes the shader's SPIR-V as a list of C numbers
# spirv.sh stale FOLDER GLSL...  lists those whose NAME.inc in FOLDER was not made from today's files
# spirv.sh refresh GLSL          recompiles GLSL.spv, the copy kept beside the source
# spirv.sh current GLSL          exits 0 if that copy was made from today's source
# spirv.sh includes GLSL         lists the files that it may include, from its folder
#
# File times say nothing after a clone, or when an older copy is moved back. So GLSL.sha256 records which
# text GLSL.spv came from, and OUT.inc.sum which files OUT.inc came from.
# An export's spirv.cmake does the same where there is no shell.
carriage_return=
[ -z "$carriage_return" ] || exec sh -c "$(tr -d '\r' <"$0")" "$0" "$@" # it was saved with CRLF
set -eu
export LC_ALL=C

choose() {
    glsl=$1
    case $glsl in */*) folder=${glsl%/*} ;; *) folder=. ;; esac
}

# search FIND_ARGUMENTS...: in the shader's folder and below. It is for a subshell.
search() {
    CDPATH='' cd "$folder" && exec find -L . -type f ! -path '*/.*' "$@"
}

# Any .glsl file may be included. Which are is left to the compiler.
includes() {
    ! grep -q '#.*include' "$glsl" || search -name '*.glsl' | sed 's|^\./||' | sort
}

# clean_text FILE: without a byte-order mark or carriage returns, which glslangValidator and the hash would notice.
clean_text() {
    awk '{ sub(/\r$/, ""); gsub(/\r/, "\n"); print }' <"$1" | sed "1s/^$(printf '\357\273\277')//"
}

is_utf16() {
    [ "$(tr -cd '\000' <"$1" | wc -c)" -gt 0 ]
}

text_hash() {
    {
        clean_text "$glsl"
        includes | while IFS= read -r name; do printf '#include "%s"\n' "$name" && clean_text "$folder/$name"; done
    } | { sha256sum 2>/dev/null || shasum -a 256; } | cut -c 1-64
}

is_current() {
    [ -f "$glsl.spv" ] && [ -f "$glsl.sha256" ] && [ "$(text_hash)" = "$(cut -c 1-64 "$glsl.sha256")" ]
}

# Much quicker than the hash, for a build that has nothing to do.
sum_folder() {
    all_sums=$(search \( -name '*.glsl' -o -name '*.vert*' -o -name '*.frag*' \) -exec cksum {} +) || true # one may be unreadable
}

# Sets $sums to those of them that concern the shader, on one line.
pick_sums() {
    sums=
    while IFS= read -r sum; do
        case $sum in *.glsl | *" ./${glsl##*/}"*) sums="$sums$sum;" ;; esac
    done <<SUMS
$all_sums
SUMS
}

# glslangValidator would follow a circle of #include for ever. These lines count how often the file is
# open: twice is right for one with an include guard, and a third time is a circle.
copy_includes() {
    number=0
    includes | while IFS= read -r name; do
        number=$((number + 1))
        once=INCLUDED_${number}_ONCE twice=INCLUDED_${number}_TWICE
        case $name in */*) mkdir -p "$copies/shaders/${name%/*}" ;; esac
        {
            printf '%s\n' "#if defined $twice" '#line 1' '#error this file includes itself' \
                "#elif defined $once" "#define $twice" '#endif' "#define $once" '#line 1'
            if is_utf16 "$folder/$name"; then echo '#error "save this file as UTF-8"'; else clean_text "$folder/$name"; fi
            printf '%s\n' '' "#ifdef $twice" "#undef $twice" '#else' "#undef $once" '#endif'
        } >"$copies/shaders/$name"
    done
}

# A shader that includes nothing is left as it is, since an extension shows in the SPIR-V.
with_extension() {
    grep -q '#.*include' "$glsl" || { cat && return; }
    awk '{ print } /^[ \t]*#[ \t]*version/ { print "#extension GL_GOOGLE_include_directive : enable\n#line " NR + 1 }'
}

# Reads glslangValidator's messages, and words them as a C compiler would, each with its line's text.
explain() {
    GLSL=$glsl FOLDER=$folder awk '
        /^shaders\/[^:]*$|^$|compilation terminated|compilation errors|SPIR-V is not generated/ { next }
        { kind = sub(/^WARNING: /, "") ? "warning" : "error"; sub(/^ERROR: /, ""); sub(/[ \r]+$/, "") }
        !match($0, /:[0-9]+: /) { if (!has_line) print ENVIRON["GLSL"] ": " kind ": " $0; next }
        { file = substr($0, 1, RSTART - 1); line = substr($0, RSTART + 1, RLENGTH - 3); message = substr($0, RSTART + RLENGTH)
          sub(/^(\.\/)?shaders\//, "", file); file = ENVIRON["FOLDER"] "/" file
          is_missing = sub(/.*not process include directive for header name: /, "", message)
          if (is_missing) message = message ": No such file or directory"
          print file ":" line ": " kind ": " message
          for (at = 1; message !~ /#error/ && at <= line + 0 && (getline text <file) > 0; at++)
              if (at == line + 0) { sub(/\r.*/, "", text); printf "%5d | %s\n", at, text }
          close(file)
          if (is_missing)
              print "note: an included file must be in " ENVIRON["FOLDER"] "/ or below, and end in .glsl."
          if (kind == "error") has_line = 1 }'
}

# compile OUT.spv: among clean copies of the files that it may include. -g keeps the text and its lines,
# for the checker and for debuggers, under the name shaders/NAME wherever the file is.
compile() {
    compiler=$(command -v "${GLSLANG:-glslangValidator}") || compiler=${VULKAN_SDK:-/nonexistent}/bin/glslangValidator
    case $compiler in /* | ?:*) ;; *) compiler=$PWD/$compiler ;; esac
    [ -x "$compiler" ] || {
        echo "error: $glsl has changed, and compiling it needs glslangValidator." \
            "Install glslang-tools or the Vulkan SDK." >&2
        exit 1
    }
    if is_utf16 "$glsl"; then
        echo "error: $glsl is saved as UTF-16. Save it as UTF-8." >&2
        exit 1
    fi
    copies=$(mktemp -d "${TMPDIR:-/tmp}/triangle.XXXXXX")
    trap 'rm -rf "$copies"' EXIT
    trap 'exit 130' INT TERM HUP
    mkdir "$copies/shaders"
    copy_includes
    clean_text "$glsl" | with_extension >"$copies/shaders/${glsl##*/}"
    messages=$(CDPATH='' cd "$copies" && "$compiler" -V -g "shaders/${glsl##*/}" -o out.spv) || {
        printf '%s\n' "$messages" | explain >&2
        exit 1
    }
    mv "$copies/out.spv" "$1"
}

# The sums are taken first and written last, so a save or a failure on the way leaves it stale.
embed() {
    sum_folder
    pick_sums
    binary=$glsl.spv
    rm -f "$1.sum"
    is_current || { binary=${1%.inc}.spv && compile "$binary"; }
    od -A n -v -t x4 "$binary" | sed 's/[0-9a-f]\{8\}/0x&,/g' >"$1.part"
    mv "$1.part" "$1"
    printf '%s\n' "$sums" >"$1.sum"
}

# The shaders are all in one folder.
stale() {
    built=$1
    shift
    [ $# -gt 0 ] || return 0
    choose "$1"
    sum_folder
    for glsl; do
        list=$built/${glsl##*/}.inc
        pick_sums
        { [ -f "$list" ] && [ -f "$list.sum" ] && IFS= read -r made_from <"$list.sum" && [ "$made_from" = "$sums" ]; } ||
            printf '%s\n' "$glsl"
    done
}

command=$1
shift
choose "$1"
case $command in
embed) embed "$2" ;;
stale) stale "$@" ;;
refresh) compile "$glsl.spv" && text_hash >"$glsl.sha256" ;;
current) is_current ;;
includes) includes ;;
*) echo "error: unknown command '$command'" >&2 && exit 2 ;;
esac
