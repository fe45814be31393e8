# The commands of a lab workspace. They run from its top folder, and their script is in the archive.

LAB_COMMAND := script=$$(tar -xzOf - tools/lab/template/commands.sh <.lab/course/packed.tar.gz) || { \
	echo 'error: .lab/course/packed.tar.gz cannot be unpacked. "make lab" in the course, or a new copy of the hand-out, has it.' >&2; \
	exit 2; }; exec sh -c "$$script" commands.sh
override CHALLENGE := $(value CHALLENGE)
export CASE TIMEOUT ALL CHALLENGE

# A file's variables may be there for a TODO that is not written yet.
build/src/%.o: WARNINGS += $(shell grep -qs 'FATAL."TODO ' $< && echo -Wno-unused-variable)

.PHONY: setup grade hint watch compare submit next progress check as screenshot help
setup:
	@$(LAB_COMMAND) setup $(filter next,$(MAKECMDGOALS))

grade hint watch compare submit progress help: | $(filter setup,$(MAKECMDGOALS))
	@$(LAB_COMMAND) $@

next: | $(filter setup grade submit,$(MAKECMDGOALS))
	@$(LAB_COMMAND) $@

ifeq ($(shell uname)$(DISPLAY)$(WAYLAND_DISPLAY),Linux)
run: no-display
endif
.PHONY: no-display
no-display:
	@echo 'There is no display here. "make screenshot" runs the program without one.'

check as screenshot: triangle
	@$(LAB_COMMAND) $@ $(ARGS)
