# The commands of a lab workspace. They run from its top folder.

LAB_COMMAND := sh .lab/course/labs/workspace/commands.sh
export CASE TIMEOUT

.PHONY: setup grade hint watch compare check as screenshot help
setup grade hint watch compare help:
	@$(LAB_COMMAND) $@

check as screenshot: triangle
	@$(LAB_COMMAND) $@ $(ARGS)
