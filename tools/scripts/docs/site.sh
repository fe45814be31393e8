#!/bin/sh
# make docs: lays out the pages as the repository has them, adds a page for each diff and each
# stage's whole program, and runs MkDocs.
set -eu
. tools/lab/scripts/lib.sh

sh tools/scripts/setup.sh docs >&2
make_scratch
export SITE_PAGES="$scratch/pages"
mkdir -p "$BUILD"
(mkdir "$SITE_PAGES" && cd "$SITE_PAGES" && mkdir -p docs/diffs docs/teaching docs/reference labs/challenges stages tools/scripts)

# A link to a source file, a folder or a diff leads to the page that shows it.
relink() {
    sed -E -e 's@(\]\([./]*(stages/[0-9a-z_]+|common|shaders))/([a-z_]+)\.([a-z]+)\)@\1.md#\3\4)@g' \
        -e 's@(\]\([./]*(stages/[0-9a-z_]+|common|shaders))/\)@\1.md)@g' \
        -e 's@(\]\([./a-z0-9_]+)\.(diff|txt)\)@\1.md)@g'
}

# listing TITLE FILE...
listing() {
    echo "# $1"
    shift
    for file; do
        [ $# = 1 ] || printf '\n## %s\n' "${file##*/}"
        fenced_file "$file"
    done
}

# section TITLE PAGE...: one more part of the navigation.
section() {
    echo "  - $1:"
    shift
    printf '      - %s\n' "$@"
}

relink <README.md >"$SITE_PAGES/index.md"
for page in docs/*.md docs/*/*.md labs/answers.md; do relink <"$page" >"$SITE_PAGES/$page"; done
for lab in labs/*.lab labs/challenges/*.lab; do
    lab=${lab%.lab}
    lab_tool show --key sheet "${lab#labs/}" >"$SITE_PAGES/$lab.md"
done
for stage in $(all_stages); do
    sh tools/scripts/docs/diff_page.sh "$stage" >"$SITE_PAGES/docs/diffs/$stage.md"
    sh tools/scripts/docs/program.sh site "$stage" | relink >"$SITE_PAGES/stages/$stage.md"
done
listing 'Common code' common/* >"$SITE_PAGES/common.md"
listing Shaders shaders/*.vert shaders/*.frag >"$SITE_PAGES/shaders.md"
listing Packages tools/scripts/packages.txt >"$SITE_PAGES/tools/scripts/packages.md"
cp -R assets tools/scripts/docs/site.css "$SITE_PAGES/"
cp tools/scripts/docs/offline_search.py "$scratch/"
{
    sed '/^  # Chapters/,$d' docs/mkdocs.yml
    section Chapters docs/[0-9][0-9]_*.md
    sed '1,/^  # Chapters/d' docs/mkdocs.yml
    (
        cd "$SITE_PAGES"
        section Labs labs/*.md
        section Challenges labs/challenges/*.md
        section Diffs docs/diffs/*.md
        section Code stages/*.md common.md shaders.md tools/scripts/packages.md
    )
} >"$scratch/mkdocs.yml"

site=$(cd "$BUILD" && pwd)/site
mkdocs build --strict --config-file "$scratch/mkdocs.yml" --site-dir "$site" 2>"$scratch/log" ||
    die "MkDocs failed: $(cat "$scratch/log")"
echo "Open $BUILD/site/index.html in a browser."
