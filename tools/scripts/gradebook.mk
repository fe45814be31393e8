# Carries a class's marks into its gradebook. The settings reach the script as USER_TEXT does.

GRADEBOOK_TEXT := COLUMN ROSTER SCALE REPLACE
$(foreach name,$(GRADEBOOK_TEXT),$(eval override $(name) := $$(value $(name))))
export $(GRADEBOOK_TEXT)

.PHONY: gradebook
gradebook: | $(AFTER_SETUP)
	+@sh tools/lab/scripts/gradebook.sh
