# make reads this file first. It adds the lab's commands to your own Makefile.

ifeq ($(wildcard .lab/course/labs/workspace/rules.mk),)
$(error The hidden folder .lab is missing or damaged. Copy it from the hand-out, or give this \
	folder to "make lab" in the course. Meanwhile, "make -f Makefile" builds your program)
endif

# Until the TODOs are written, their parameters and helpers are unused.
WARNINGS ?= -Wall -Wextra -Wno-unused-parameter -Wno-unused-function -Wno-unused-const-variable

include Makefile
include .lab/course/labs/workspace/rules.mk
