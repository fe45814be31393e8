# How fair the labs' marks are. docs/reference/mutants.md explains it.

.PHONY: mutants
mutants: | $(AFTER_SETUP)
	+@sh tools/mutants/mutants.sh
