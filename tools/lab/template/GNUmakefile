# make reads this file first. It adds the lab's commands to your own Makefile.

# Until the TODOs are written, their parameters and helpers are unused.
WARNINGS ?= -Wall -Wextra -Wno-unused-parameter -Wno-unused-function -Wno-unused-const-variable

include Makefile
ifeq ($(wildcard .lab/course/labs/workspace/rules.mk),)
$(warning The lab's commands are in the hidden folder .lab, which is missing or damaged. Copy it \
	from the hand-out, or give this folder to "make lab" in the course.)
endif
-include .lab/course/labs/workspace/rules.mk
