# Builds triangle-check with its parts, and triangle-lab. Lab workspaces carry this file too.

TOOL_FLAGS := -D_GNU_SOURCE -Icommon -Itools/support -Itools/support/linux -fPIC -fvisibility=hidden
tool_objects = $(patsubst %.c,$(BUILD)/obj/tools/%.o,$(wildcard $1))
TOOL_BASE := $(call tool_objects,common/check.c common/names.c)
SUPPORT := $(call tool_objects,tools/support/*.c tools/support/*/*.c)
INSIDE := $(call tool_objects,tools/check/shared/*.c) $(TOOL_BASE)
SIMULATOR := $(call tool_objects,tools/check/driver/*.c) $(INSIDE)
PARTS := $(BUILD)/lib/triangle-check

$(eval $(call flag_set,tools,glfw3 vulkan-1.3 xcb stb libcjson libdw libarchive,the checker))
$(eval $(call flag_set,camera,glfw3 vulkan xcb stb libcjson,running without a display))
$(BUILD)/flags/tools.cflags: | on-linux
on-linux:
	@$(if $(ON_LINUX),,sh -c '. tools/scripts/lib.sh && require_linux')

$(BUILD)/obj/tools/%.o: %.c $(BUILD)/flags/tools.cflags
	$(call compile,tools,$(TOOL_FLAGS))

# Each links only the libraries that it calls. What runs inside the program stays loaded between
# instances, and calls its own functions even where the program has some of the same names.
AS_NEEDED := -Wl,--as-needed -pthread
LIBRARY_FLAGS := $(AS_NEEDED) -shared -Wl,-z,nodelete -Wl,-Bsymbolic
TOOL_LIBRARIES := -ldl
$(PARTS)/simulator.so: $(SIMULATOR)
	$(call link,tools,$(LIBRARY_FLAGS),$(TOOL_LIBRARIES))

$(PARTS)/rules.so: $(call tool_objects,tools/check/rules/*.c) $(INSIDE)
	$(call link,tools,$(LIBRARY_FLAGS),$(TOOL_LIBRARIES))

$(PARTS)/triangle-glfw.so: $(call tool_objects,tools/check/glfw/*.c $(addprefix tools/check/shared/,link.c table.c trace.c)) $(TOOL_BASE)
	$(call link,tools,$(LIBRARY_FLAGS),$(TOOL_LIBRARIES))

$(PARTS)/control: $(call tool_objects,tools/check/control/*.c common/names.c)
	$(call link,tools,$(AS_NEEDED))

$(BUILD)/bin/triangle-check: $(call tool_objects,tools/check/command/*.c tools/check/command/*/*.c \
		$(addprefix tools/check/shared/,description.c finding.c hooks.c shared.c) common/srgb.c) $(SUPPORT) $(TOOL_BASE) \
		| $(addprefix $(PARTS)/,simulator.so rules.so triangle-glfw.so control)
	$(call link,tools,$(AS_NEEDED),$(TOOL_LIBRARIES))

$(BUILD)/bin/triangle-lab: $(call tool_objects,tools/lab/*.c tools/lab/*/*.c) $(SUPPORT) | $(BUILD)/bin/triangle-check
	$(call link,tools,$(AS_NEEDED))

# It needs no part of Vulkan 1.3, so it builds where the checker does not.
CAMERA := $(wildcard tools/check/camera/*.c tools/support/*.c tools/support/*/*.c) common/check.c common/names.c \
	$(addprefix tools/check/command/,run/desktop.c setup/display.c pictures/png.c)
$(PARTS)/camera: $(CAMERA) $(BUILD)/flags/camera.cflags
	@mkdir -p $(@D)
	$(QUIET)$(CC) @$(BUILD)/flags/camera.cflags $(TOOL_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(CAMERA) \
		@$(BUILD)/flags/camera.libs $(LDLIBS) -o $@

-include $(wildcard $(addprefix $(BUILD)/obj/tools/,*/*.d */*/*.d */*/*/*.d */*/*/*/*.d */*/*/*/*/*.d))

.PHONY: tools on-linux
tools: $(BUILD)/bin/triangle-check $(BUILD)/bin/triangle-lab
