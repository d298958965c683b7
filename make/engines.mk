# The tests under tests/engines/, in Chromium and Blender. Only these need Node.js, whose packages
# go under build/.

ENGINES := build/engines

$(ENGINES)/node_modules/.package-lock.json: tests/engines/package.json tests/engines/package-lock.json
	@mkdir -p $(ENGINES) && cp $^ $(ENGINES)
	@cd $(ENGINES) && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

.PHONY: test-engines check-scripts
test-engines: $(if $(ONLY),,check-scripts) $(addprefix run/,$(call only,$(call find,tests/engines,test_*.js)))

run/%.js: $(PROGRAM) $(ENGINES)/node_modules/.package-lock.json always
	@$(TEST_ENVIRONMENT) ENGINES=$(abspath $(ENGINES)) node --test-reporter=spec $*.js 2>&1

# TypeScript checks the types that the page's script and the recipes give in their comments.
check-scripts: $(ENGINES)/node_modules/.package-lock.json
	@cp page/page.js recipes/three/*.js $(ENGINES)
	@cd $(ENGINES) && node_modules/.bin/tsc --noEmit --strict --allowJs --checkJs --skipLibCheck \
		--target es2022 --module nodenext page.js $(notdir $(wildcard recipes/three/*.js))
