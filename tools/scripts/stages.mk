# Builds each stage from common/ and, for each file name, the highest copy up to that stage.

STAGES := $(notdir $(sort $(wildcard stages/[0-9][0-9]_*)))
COMMON_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard common/*.c))
SHADERS := $(wildcard shaders/*.vert shaders/*.frag)
EMBEDDED := $(SHADERS:%=$(BUILD)/%.inc)

$(eval $(call flag_set,lesson,glfw3 vulkan))
$(eval $(call flag_set,cglm,glfw3 vulkan cglm,stage 09))
$(eval $(call flag_set,modern,glfw3 vulkan-1.3 cglm,stage 10))

.SECONDARY: $(EMBEDDED)
$(BUILD)/shaders/%.inc: shaders/% $(wildcard shaders/*.spv) tools/scripts/spirv.sh | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@sh tools/scripts/spirv.sh embed $< $@

$(BUILD)/obj/common/%.o: common/%.c $(BUILD)/flags/lesson.cflags
	$(call compile,lesson)

# Stages are read in order, and each starts from the sources and folders of the one before.
# A file is compiled anew for each stage, since a later stage may have revised its headers.
define stage_rules
$1_OWN := $(wildcard stages/$1/*.c)
$1_GONE := $(if $(wildcard stages/$1/removed.txt),$(shell cat stages/$1/removed.txt))
SOURCES := $$(filter-out $$(addprefix %/,$$(notdir $$($1_OWN)) $$($1_GONE)),$$(SOURCES)) $$($1_OWN)
INCLUDES := -Istages/$1 $$(INCLUDES)
$1_INCLUDES := $$(INCLUDES)
$1_FLAGS := $$(if $$(filter %/rendering.c,$$(SOURCES)),modern,$$(if $$(filter %/transform.c,$$(SOURCES)),cglm,lesson))
$1_OBJECTS := $$(SOURCES:stages/%.c=$(BUILD)/obj/$1/%.o)

$(BUILD)/obj/$1/%.o: stages/%.c $(BUILD)/flags/$$($1_FLAGS).cflags | $(EMBEDDED)
	$$(call compile,$$($1_FLAGS),$$($1_INCLUDES))
$(BUILD)/bin/$1: $$($1_OBJECTS) $(COMMON_OBJECTS)
	$$(call link,$$($1_FLAGS))
endef

SOURCES :=
INCLUDES := -Icommon -I$(BUILD)/shaders
$(foreach stage,$(STAGES),$(eval $(call stage_rules,$(stage))))

.PHONY: every-stage stages shaders
every-stage: $(STAGES:%=$(BUILD)/bin/%)

# Those that this system has the libraries for.
BASIC_STAGES := $(foreach stage,$(STAGES),$(if $(filter lesson,$($(stage)_FLAGS)),$(stage)))
stages: $(BASIC_STAGES:%=$(BUILD)/bin/%) $(EMBEDDED)
	+@$(foreach stage,$(filter-out $(BASIC_STAGES),$(STAGES)),$(call if_possible,$($(stage)_FLAGS),$(BUILD)/bin/$(stage)) &&) :

shaders: | $(AFTER_SETUP)
	@for shader in $(SHADERS); do sh tools/scripts/spirv.sh refresh $$shader || exit 1; done

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
