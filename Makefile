# The course's commands. `make help` lists them; docs/commands.md explains them.

BUILD ?= build
CFLAGS ?= -g -O2
WARNINGS ?= -Wall -Wextra

# What a user types reaches the scripts through the environment, so that a quote, a space or a
# dollar sign in it stays text.
USER_TEXT := STAGE FROM DIR OUT HUNT ARGS
$(foreach name,$(USER_TEXT),$(eval override $(name) := $$(value $(name))))
export $(USER_TEXT) BUILD CC
export BUILD_SETTINGS = $(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(LDLIBS)

# In `make -j setup run`, everything waits for setup.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

# $(call compile,FLAG_SET,EXTRA) and $(call link,FLAG_SET,EXTRA). V=1 shows the commands.
QUIET := $(if $(V),,@)
define compile
@mkdir -p $(@D)
$(QUIET)$(CC) @$(BUILD)/flags/$1.cflags $2 $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
endef
define link
@mkdir -p $(@D)
$(QUIET)$(CC) $2 $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) @$(BUILD)/flags/$1.libs $(LDLIBS) -o $@
@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,echo) "built $@"
endef

MAKEFLAGS += --no-print-directory
.SUFFIXES:
.DELETE_ON_ERROR:
.PHONY: all FORCE
all: stages

include scripts/stages.mk
include scripts/tools.mk
