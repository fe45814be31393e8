# The commands of a lab workspace. They run from its top folder.

LAB_COMMAND := sh .lab/course/tools/lab/template/commands.sh
override CHALLENGE := $(value CHALLENGE)
export CASE TIMEOUT ALL CHALLENGE
include .lab/course/tools/lab/template/name.mk

# A file's variables may be there for a TODO that is not written yet.
build/src/%.o: WARNINGS += $(shell grep -qs 'FATAL."TODO ' $< && echo -Wno-unused-variable)

.PHONY: setup grade hint watch compare submit check as screenshot help
setup grade hint watch compare submit help:
	@$(LAB_COMMAND) $@

ifeq ($(shell uname)$(DISPLAY)$(WAYLAND_DISPLAY),Linux)
run: no-display
endif
.PHONY: no-display
no-display:
	@echo 'There is no display here. "make screenshot" runs the program without one.'

check as screenshot: triangle
	@$(LAB_COMMAND) $@ $(ARGS)
