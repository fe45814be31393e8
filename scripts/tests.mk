# Builds the C programs of the tests and of the benchmark.

UNIT_FOLDERS := stages/03_device stages/04_swapchain stages/08_resize
UNIT_SOURCES := $(wildcard tests/unit/*.c) stages/03_device/gpu_choice.c \
	stages/04_swapchain/swapchain_choice.c stages/08_resize/resize.c

$(BUILD)/flags/tests.cflags: FORCE | $(AFTER_SETUP)
	@sh scripts/flags.sh $(basename $@) glfw3 vulkan cmocka

$(BUILD)/obj/tests/%.o: %.c $(BUILD)/flags/tests.cflags
	$(call compile,tests,-D_GNU_SOURCE -Icommon $(UNIT_FOLDERS:%=-I%))

$(BUILD)/tests/unit: $(UNIT_SOURCES:%.c=$(BUILD)/obj/tests/%.o)
	$(call link,tests)

$(BUILD)/lib/meter.so: $(BUILD)/obj/tools/bench/meter.o
	$(call link,tools,$(AS_NEEDED) -shared -ldl)

.PHONY: test-programs
test-programs: $(BUILD)/tests/unit $(BUILD)/lib/meter.so

-include $(wildcard $(BUILD)/obj/tests/*/*/*.d)
