#!/bin/sh
# make docs: lays out the pages as the repository has them, adds a page for each diff and each
# stage's whole program, and runs MkDocs.
set -eu
. tools/lab/scripts/lib.sh

sh tools/scripts/setup.sh docs >&2
make_scratch
export SITE_PAGES="$scratch/pages"
mkdir -p "$SITE_PAGES/docs/diffs" "$SITE_PAGES/labs/challenges" "$SITE_PAGES/stages" "$SITE_PAGES/scripts" \
    "$scratch/tools/scripts/docs" "$BUILD"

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
for page in docs/*.md labs/answers.md; do relink <"$page" >"$SITE_PAGES/$page"; done
for lab in labs/*.lab labs/challenges/*.lab; do
    lab=${lab#labs/}
    definition=labs/$lab sheet=labs/${lab%.lab}.md
    task_sheet "${lab%.lab}" >"$SITE_PAGES/$sheet"
done
for stage in $(all_stages); do
    listing "Diff of $stage" "docs/diffs/$stage.diff" >"$SITE_PAGES/docs/diffs/$stage.md"
    sh tools/scripts/docs/program.sh site "$stage" | relink >"$SITE_PAGES/stages/$stage.md"
done
listing 'Common code' common/* >"$SITE_PAGES/common.md"
listing Shaders shaders/*.vert shaders/*.frag >"$SITE_PAGES/shaders.md"
listing Packages tools/scripts/packages.txt >"$SITE_PAGES/tools/scripts/packages.md"
cp -R assets tools/scripts/docs/site.css "$SITE_PAGES/"
cp tools/scripts/docs/offline_search.py "$scratch/tools/scripts/docs/"
{
    cat mkdocs.yml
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
