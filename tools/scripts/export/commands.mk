# make help, and make check.

# The checker expects what that stage does. With none, it judges any program that draws.
STAGE := $(shell sed -n '1s|.*// Stage \([0-9][0-9]\):.*|\1|p' src/main.c 2>/dev/null)
override COURSE := $(or $(value COURSE),$(shell cat .course 2>/dev/null))
export COURSE CASE STAGE

.PHONY: help check
help:
	@echo 'make                    builds ./triangle'
	@echo 'make run [ARGS=...]     builds and runs it; ARGS=--help lists its flags'
	@echo 'make check [CASE=name]  runs it on each simulated driver, or on one; needs Linux'
	@echo '                        It is held to the stage in the first line of src/main.c, or with STAGE= to none.'
	@echo 'make clean              removes what was built'

check: triangle
	@if [ -f "$$COURSE/tools/scripts/tools.mk" ]; then \
		MAKEFLAGS='' make -s -j4 -C "$$COURSE" BUILD=build tools || exit; checker=$$COURSE/build/bin/triangle-check; \
	elif ! checker=$$(command -v triangle-check); then \
		echo "error: the checker is in the course. Give COURSE= its folder, or run \"make install\" there." >&2; exit 2; \
	fi; \
	"$$checker" $${STAGE:+--stage "$$STAGE"} $${CASE:+--only "$$CASE"} -- ./triangle $(ARGS)
