# Included by the Makefile in each stage's folder. It has the course's Makefile do the work.

HERE := $(lastword $(notdir $(CURDIR)))
BUILD ?= build
MAKEFLAGS += --no-print-directory --no-builtin-rules
COURSE = $(MAKE) -C ../.. STAGE=$(HERE)
SETUP := $(filter setup,$(MAKECMDGOALS))

.PHONY: all setup run check diff
all: | $(SETUP)
	+@$(COURSE) $(BUILD)/bin/$(HERE)
	@echo 'Now try "make run".'

setup:
	+@$(COURSE) SETUP_FOR='$(or $(filter-out setup,$(MAKECMDGOALS)),run)' setup

run check diff: | $(SETUP)
	+@$(COURSE) $@

.DEFAULT:
	@echo 'Here you can make, or make run, check or diff. Run "make $@" in the top folder.' >&2; exit 2
