# The course's commands. `make help` lists them; docs/commands.md explains them.
# The rules for each topic are in tools/scripts/*.mk. Everything here suits GNU make 3.81.

BUILD ?= build
CFLAGS ?= -g -O1
WARNINGS ?= -Wall -Wextra
PREFIX ?= /usr/local

# What a user types reaches the scripts through the environment, so that a quote, a space or a
# dollar sign in it stays text.
USER_TEXT := STAGE FROM DIR OUT HUNT CHALLENGE LAB GRADEBOOK ARGS ONLY PREFIX DESTDIR
$(foreach name,$(USER_TEXT),$(eval override $(name) := $$(value $(name))))
export $(USER_TEXT) BUILD CC
include tools/lab/template/name.mk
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

# $(eval $(call flag_set,NAME,LIBRARIES,WHO_NEEDS_THEM)) makes the rule for one set of flags.
define flag_set
FIND_$1 := NEEDED_BY='$3' sh tools/scripts/flags.sh $(BUILD)/flags/$1 $2
$(BUILD)/flags/$1.cflags: FORCE | $(AFTER_SETUP)
	@$$(FIND_$1)
endef

# $(call if_possible,FLAG_SET,TARGET) builds it, or says in one line what it lacks and goes on.
if_possible = if SEVERITY=note $(FIND_$1); then $(MAKE) $2; fi

# Scripts that build on the way call this. It runs a job per core, unless told otherwise.
export SUBMAKE = $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))
CORES = $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

MAKEFLAGS += --no-print-directory --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: all setup FORCE

# The checker needs Linux. The lessons do not.
ON_LINUX := $(filter Linux,$(shell uname))
all: stages editor $(filter tools,$(MAKECMDGOALS))
	+@$(if $(ON_LINUX),$(call if_possible,tools,tools))

setup:
	@sh tools/scripts/setup.sh $(filter-out setup,$(MAKECMDGOALS)) $(SETUP_FOR)

include $(wildcard tools/scripts/*.mk)
