# The course's commands. `make help` lists them; docs/commands.md explains them.
# The rules for each topic are in scripts/*.mk. Everything here suits GNU make 3.81.

BUILD ?= build
CFLAGS ?= -g -O1
WARNINGS ?= -Wall -Wextra
PREFIX ?= /usr/local

# What a user types reaches the scripts through the environment, so that a quote, a space or a
# dollar sign in it stays text.
USER_TEXT := STAGE FROM DIR OUT HUNT CHALLENGE LAB GRADEBOOK ARGS ONLY PREFIX DESTDIR
$(foreach name,$(USER_TEXT),$(eval override $(name) := $$(value $(name))))
export $(USER_TEXT) BUILD CC
include labs/workspace/name.mk
export BUILD_SETTINGS = $(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(LDLIBS)

# In `make -j setup run`, everything waits for setup.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

# $(call compile,FLAG_SET,EXTRA) and $(call link,FLAG_SET,EXTRA,LIBRARIES). V=1 shows the commands.
QUIET := $(if $(V),,@)
define compile
@mkdir -p $(@D)
$(QUIET)$(CC) @$(BUILD)/flags/$1.cflags $2 $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
endef
define link
@mkdir -p $(@D)
$(QUIET)$(CC) $2 $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) @$(BUILD)/flags/$1.libs $3 $(LDLIBS) -o $@
@$(if $(findstring s,$(filter-out --%,$(firstword $(MAKEFLAGS)))),:,echo) "built $@"
endef

# Scripts that build on the way call this. It runs a job per core, unless told otherwise.
export SUBMAKE = $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))
CORES = $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

MAKEFLAGS += --no-print-directory --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: all setup FORCE

# The checker needs Linux. The lessons do not.
all: stages editor $(if $(filter Linux,$(shell uname)),tools)

setup:
	@sh scripts/setup.sh $(filter-out setup,$(MAKECMDGOALS))

include $(wildcard scripts/*.mk)
