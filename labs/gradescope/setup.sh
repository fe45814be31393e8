#!/bin/sh
# Gradescope runs this once, as root, to build the autograder's image.
set -eu
cd "$(dirname "$0")/course"
sh scripts/setup.sh grade
make tools

# An image that cannot check should fail now, in front of the instructor.
build/bin/triangle-check --prove
