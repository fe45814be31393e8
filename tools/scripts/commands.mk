# The commands that are one script each.

.PHONY: help run check diff export editor lab hunt challenge next progress grade hint watch submit \
	grade-class handout gradescope test lint docs refresh pictures bench install uninstall dist clean

help:
	@sed -n 's/^| `\(make [^`]*\)` | \(.*\) |$$/\1@\2/p' docs/commands.md | tr -d '`' | \
		awk -F@ '{ printf "%-41s %s\n", $$1, $$2 }'
	@echo; echo "STAGE takes 4, 04, swapchain or 04_swapchain:"; printf '  %s\n' $(STAGES)

bench: | $(AFTER_SETUP)
	+@bash tools/bench/bench.sh

check: | $(AFTER_SETUP)
	+@sh $(if $(CHALLENGE)$(TYPED_NAME)$(DIR),tools/lab/scripts/check.sh,tools/scripts/check.sh)

run test lint refresh: | $(AFTER_SETUP)
	+@sh tools/scripts/$@.sh

docs: | $(AFTER_SETUP)
	@sh tools/scripts/docs/site.sh

pictures: | $(AFTER_SETUP)
	+@sh tools/scripts/docs/pictures.sh

diff export dist: | $(AFTER_SETUP)
	@sh tools/scripts/$@.sh

install uninstall: | $(AFTER_SETUP)
	+@sh tools/scripts/install.sh $@

lab hunt challenge: | $(AFTER_SETUP)
	@sh tools/lab/scripts/workspace.sh $@

next progress: | $(AFTER_SETUP)
	@sh tools/lab/scripts/progress.sh $@

grade hint watch submit grade-class: | $(AFTER_SETUP)
	+@sh tools/lab/scripts/grade.sh $@

handout gradescope: | $(AFTER_SETUP)
	@sh tools/lab/scripts/archive.sh $@

# KEEP_EDITOR=1 is for a build into a passing folder, which the editor should not be sent to.
editor: $(if $(KEEP_EDITOR),,compile_commands.json)
	@:
compile_commands.json: $(BUILD)/flags/lesson.cflags $(wildcard stages/* tools/*/ tools/*/*/ tools/*/*/*/) tools/scripts/editor.sh \
	| every-copy
	@sh tools/scripts/editor.sh '$(08_resize_INCLUDES)' $(foreach stage,$(STAGES),'$($(stage)_INCLUDES)') >$@

# Only what the build made: a workspace or a class's marks may be in there too.
clean:
	rm -rf $(foreach part,bin lib obj flags shaders site tests marked triangle.png,$(BUILD)/$(part)) compile_commands.json
