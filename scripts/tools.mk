# Builds triangle-check with its layer, and triangle-lab. Lab workspaces carry this file too.

TOOL_FLAGS := -D_GNU_SOURCE -Icommon -Ichecker/support -fPIC -fvisibility=hidden
tool_objects = $(patsubst %.c,$(BUILD)/obj/tools/%.o,$(wildcard $1))
TOOL_BASE := $(call tool_objects,common/check.c common/names.c)
SUPPORT := $(call tool_objects,checker/support/*.c) $(TOOL_BASE)
LAYER := $(BUILD)/lib/triangle-check/simulator.so

$(BUILD)/flags/tools.cflags: FORCE | $(AFTER_SETUP)
	@sh scripts/flags.sh $(basename $@) glfw3 vulkan xcb stb libcjson

$(BUILD)/obj/tools/%.o: %.c $(BUILD)/flags/tools.cflags
	$(call compile,tools,$(TOOL_FLAGS))

# Each links only the libraries that it calls. The layer stays loaded between instances.
AS_NEEDED := -Wl,--as-needed
LAYER_FLAGS := $(AS_NEEDED) -shared -pthread -Wl,-z,nodelete
$(LAYER): $(call tool_objects,checker/layer/*.c) $(TOOL_BASE)
	$(call link,tools,$(LAYER_FLAGS))

$(BUILD)/bin/triangle-check: $(call tool_objects,checker/command/*.c) $(SUPPORT) | $(LAYER)
	$(call link,tools,$(AS_NEEDED))

$(BUILD)/bin/triangle-lab: $(call tool_objects,labs/tool/*.c) $(SUPPORT) | $(BUILD)/bin/triangle-check
	$(call link,tools,$(AS_NEEDED))

-include $(wildcard $(BUILD)/obj/tools/*/*.d $(BUILD)/obj/tools/*/*/*.d)

.PHONY: tools
tools: $(BUILD)/bin/triangle-check $(BUILD)/bin/triangle-lab
