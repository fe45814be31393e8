#!/bin/sh
# kit.sh COURSE LAB: triangle-lab runs it in a folder that holds the lab's definition.lab.
set -eu
kit=$PWD
cd "$1"
. tools/lab/scripts/lib.sh
definition=$kit/definition.lab
unset WITHOUT_REFERENCE # "make handout" sets it, and reads an own lab file by the reference
make_kit "$2" "$kit"
