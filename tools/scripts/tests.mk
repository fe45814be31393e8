# Builds the C programs of the tests and of the benchmark.

# The unit tests #include the lesson files that they test, and link the rest of stage 08.
UNIT_REST = $(filter %/render_pass.o %/frames.o %/pipeline.o,$(08_resize_OBJECTS)) $(COMMON_OBJECTS)

$(eval $(call flag_set,tests,glfw3 vulkan cmocka))

$(BUILD)/obj/tests/%.o: %.c $(BUILD)/flags/tests.cflags | $(08_resize_COPIES)
	$(call compile,tests,-D_GNU_SOURCE $(08_resize_INCLUDES))

$(BUILD)/tests/unit: $(patsubst %.c,$(BUILD)/obj/tests/%.o,$(wildcard tests/lessons/unit/*.c)) $(UNIT_REST)
	$(call link,tests)

$(BUILD)/lib/meter.so: $(BUILD)/obj/tools/tools/bench/meter.o
	$(call link,tools,$(AS_NEEDED) -shared -ldl)

$(BUILD)/lib/first_picture: $(BUILD)/obj/tools/tools/bench/first_picture.o
	$(call link,tools,$(AS_NEEDED))

.PHONY: test-programs
test-programs: $(BUILD)/tests/unit $(BUILD)/lib/meter.so $(BUILD)/lib/first_picture

-include $(wildcard $(BUILD)/obj/tests/tests/*/*/*.d)
