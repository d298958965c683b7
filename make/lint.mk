# ONLY=text limits these to the files with that text in their path.

C_FILES := $(call find,core cli tests,*.[ch]) $(call find,core,*.cc)
SHADERS := $(filter-out %.glsl,$(call find,shaders,*))
SCRIPTS := $(shell grep -rlE '^\#!/(bin/|usr/bin/env )(ba)?sh|^\# shellcheck shell=' \
	$(wildcard .ci tools tests recipes packaging) </dev/null)
check_each = $(if $(call only,$(2)),$(1) $(call only,$(2)))

.PHONY: lint lint-format lint-tidy lint-shaders lint-scripts lint-python lint-manuals format
lint: lint-format lint-tidy lint-shaders lint-scripts lint-python lint-manuals

format:
	@$(call check_each,clang-format -i,$(C_FILES) $(call find,shaders,*))

lint-format:
	@$(call check_each,clang-format --dry-run --Werror,$(C_FILES) $(call find,shaders,*))

# At its usual depth the analyser takes five times as long, which CI cannot spare.
ANALYSIS := -Xclang -analyzer-config -Xclang max-nodes=40000

lint-tidy: $(addprefix tidy/,$(call only,$(filter %.c,$(C_FILES)) $(CXX_SOURCES)))
tidy/%: always
	@report=$$(clang-tidy --quiet $* -- $(if $(filter %.cc,$*),$(PREPROCESS_CXX),$(PREPROCESS)) \
		-Itests $(ANALYSIS) 2>&1) || \
		 { echo "$$report"; exit 1; }

lint-shaders:
	@$(call check_each,tools/check-shader,$(SHADERS))

lint-scripts:
	@$(call check_each,shellcheck -x,$(SCRIPTS))

lint-python:
	@$(call check_each,mypy --config-file tests/bench/mypy.ini,$(call find,tests tools,*.py))

lint-manuals: $(if $(ONLY),,manuals)
	@$(call check_each,mandoc -T lint -W warning,$(call find,man,*.1) $(BUILD)/proctex.5)

# The code that stands in for optional libraries, which only a build WITHOUT them compiles.
.PHONY: check-syntax
check-syntax:
	@$(COMPILE) -fsyntax-only $$(grep -rl --include='*.c' PT_HAVE_ core cli)
