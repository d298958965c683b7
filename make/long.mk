# The tests under tests/long/, which are too slow for `make test`.

.PHONY: test-long
test-long: $(addprefix run/,$(call only,$(call find,tests/long,test_*)))

run/%.py: $(PROGRAM) always
	@$(TEST_ENVIRONMENT) $(PYTHON) $*.py 2>&1

$(BUILD)/tests/faults/test_starved_batch $(BUILD)/tests/long/test_starved_presets: \
	LIBRARIES += -Wl,--wrap=pt_budget_take
