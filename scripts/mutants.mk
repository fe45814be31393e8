# How fair the labs' marks are. docs/mutants.md explains it.

.PHONY: mutants
mutants: | $(AFTER_SETUP)
	+@sh scripts/mutants.sh
