# Each tests/**/test_*.c is one cmocka program, and each tests/**/test_*.sh one script. The other C
# files under tests/ are helpers that any of them may use.

TEST_C := $(filter-out tests/bench/% tests/fuzz/%,$(call find,tests,*.c))
TEST_SOURCES := $(call find,tests,test_*.c)
TEST_HELPERS := $(BUILD)/libtesthelpers.a
TEST_RUNS := $(addprefix run/,$(call only,$(filter-out tests/long/%,$(TEST_SOURCES) $(call find,tests,test_*.sh))))
# LeakSanitizer can crash on the thread-local storage of libraries that were loaded late.
TEST_ENVIRONMENT := PROCTEX=$(abspath $(PROGRAM)) ASAN_OPTIONS=intercept_tls_get_addr=0 \
	LSAN_OPTIONS=suppressions=$(abspath tests/support/leaks.supp):print_suppressions=0

$(call objects,$(TEST_C)): INCLUDES := -Itests

$(TEST_HELPERS): $(call objects,$(filter-out $(TEST_SOURCES) tests/systems/%,$(TEST_C)))
	@rm -f $@ && $(AR) rcsT $@ $^

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(TEST_HELPERS) $(CORE)
	@mkdir -p $(@D)
	@$(LINK) $^ $(LIBRARIES) -lcmocka -o $@

.PHONY: test always bench
test: $(TEST_RUNS)
	$(if $^,,$(error no test has "$(ONLY)" in its path))

run/%.c: $(BUILD)/% $(if $(CLI_SOURCES),$(PROGRAM)) always
	@$(TEST_ENVIRONMENT) $< 2>&1

run/%.sh: $(PROGRAM) always
	@$(TEST_ENVIRONMENT) $*.sh 2>&1

# Debian's own Python is the one that sees its python3-* packages.
PYTHON ?= /usr/bin/python3

bench: $(PROGRAM)
	+@PROCTEX=$(abspath $(PROGRAM)) $(PYTHON) tests/bench/run.py $(ONLY)

# The objects come before the library, so their functions take the place of its own.
TRIALS ?= 3000
.PHONY: fit-denoiser
$(BUILD)/fit/record: $(call objects,$(CLI_SOURCES))
$(BUILD)/fit/%: $(BUILD)/objects/tests/bench/fit/%.o $(CORE)
	@mkdir -p $(@D) && $(LINK) $(filter %.o,$^) $(CORE) $(LIBRARIES) -o $@

fit-denoiser: $(BUILD)/fit/record $(BUILD)/fit/replay
	@$(PYTHON) tests/bench/fit_denoiser.py $(BUILD)/fit $(TRIALS)
