# Gives the test file that loads it one desktop for all of its tests, named by $DESKTOP.

load ../support/desktop

setup_file() {
    start_desktop "$BATS_FILE_TMPDIR"
    export DESKTOP=$DISPLAY
}

teardown_file() {
    stop_desktop
}
