# Builds each stage from common/ and, for each file name, the highest copy up to that stage.

STAGES := $(notdir $(sort $(wildcard stages/[0-9][0-9]_*)))
COMMON_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard common/*.c))
SHADERS := $(wildcard shaders/*.vert shaders/*.frag)
EMBEDDED := $(SHADERS:%=$(BUILD)/%.inc)

$(eval $(call flag_set,lesson,glfw3 vulkan))

.SECONDARY: $(EMBEDDED)
$(BUILD)/shaders/%.inc: shaders/% $(wildcard shaders/*.spv) tools/scripts/spirv.sh | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@sh tools/scripts/spirv.sh embed $< $@

$(BUILD)/obj/common/%.o: common/%.c $(BUILD)/flags/lesson.cflags
	$(call compile,lesson)

# A stage with a needs.txt has a set of flags of its own, for those libraries and all earlier ones.
define stage_needs
NEEDS := $(NEEDS) $(shell tr -d '\r' <stages/$1/needs.txt | cut -d ' ' -f 1)
FLAG_SET := $1
$$(eval $$(call flag_set,$1,glfw3 $$(if $$(filter vulkan-%,$$(NEEDS)),,vulkan) $$(NEEDS),stage $(firstword $(subst _, ,$1))))
endef

# Stages are read in order, and each starts from the sources, folders and flags of the one before.
# A file is compiled anew for each stage, since a later stage may have revised its headers.
define stage_rules
$1_OWN := $(wildcard stages/$1/*.c)
$1_GONE := $(if $(wildcard stages/$1/removed.txt),$(shell cat stages/$1/removed.txt))
SOURCES := $$(filter-out $$(addprefix %/,$$(notdir $$($1_OWN)) $$($1_GONE)),$$(SOURCES)) $$($1_OWN)
INCLUDES := -Istages/$1 $$(INCLUDES)
$1_INCLUDES := $$(INCLUDES)
$1_FLAGS := $(FLAG_SET)
$1_OBJECTS := $$(SOURCES:stages/%.c=$(BUILD)/obj/$1/%.o)

$(BUILD)/obj/$1/%.o: stages/%.c $(BUILD)/flags/$$($1_FLAGS).cflags | $(EMBEDDED)
	$$(call compile,$$($1_FLAGS),$$($1_INCLUDES))
$(BUILD)/bin/$1: $$($1_OBJECTS) $(COMMON_OBJECTS)
	$$(call link,$$($1_FLAGS))
endef

SOURCES :=
INCLUDES := -Icommon -I$(BUILD)/shaders
NEEDS :=
FLAG_SET := lesson
$(foreach stage,$(STAGES),$(if $(wildcard stages/$(stage)/needs.txt),$(eval $(call stage_needs,$(stage)))) \
	$(eval $(call stage_rules,$(stage))))

.PHONY: every-stage stages shaders
every-stage: $(STAGES:%=$(BUILD)/bin/%)

# Those that this system has the libraries for.
BASIC_STAGES := $(foreach stage,$(STAGES),$(if $(filter lesson,$($(stage)_FLAGS)),$(stage)))
stages: $(BASIC_STAGES:%=$(BUILD)/bin/%) $(EMBEDDED)
	+@$(foreach stage,$(filter-out $(BASIC_STAGES),$(STAGES)),$(call if_possible,$($(stage)_FLAGS),$(BUILD)/bin/$(stage)) &&) :

shaders: | $(AFTER_SETUP)
	@for shader in $(SHADERS); do sh tools/scripts/spirv.sh refresh $$shader || exit 1; done

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
