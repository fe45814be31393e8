# make reads this file first. It adds the lab's commands to your own Makefile.

# Until the TODOs are written, their parameters and helpers are unused.
WARNINGS ?= -Wall -Wextra -Wno-unused-parameter -Wno-unused-function -Wno-unused-const-variable

include Makefile
include .lab/course/labs/workspace/rules.mk
