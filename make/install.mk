# The manuals, and installing.

PREFIX ?= /usr/local
COMPLETION := share/bash-completion/completions/proctex

.PHONY: manuals install uninstall
manuals: $(BUILD)/proctex.5

$(BUILD)/proctex.5: man/proctex.5.in $(PROGRAM)
	@$(PROGRAM) nodes --format man >$@.reference
	@sed -e '/^@REFERENCE@$$/{r $@.reference' -e 'd;}' $< >$@

$(BUILD)/preset.schema.json: $(PROGRAM)
	@$(PROGRAM) schema >$@

install: $(PROGRAM) manuals $(BUILD)/preset.schema.json
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/proctex"
	install -D -m 644 man/proctex.1 "$(DESTDIR)$(PREFIX)/share/man/man1/proctex.1"
	install -D -m 644 $(BUILD)/proctex.5 "$(DESTDIR)$(PREFIX)/share/man/man5/proctex.5"
	install -D -m 644 packaging/proctex.bash "$(DESTDIR)$(PREFIX)/$(COMPLETION)"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/proctex" $(BUILD)/preset.schema.json
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/proctex/recipes" $(filter-out recipes/three,$(wildcard recipes/*))
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/proctex/recipes/three" $(wildcard recipes/three/*)

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/proctex" "$(DESTDIR)$(PREFIX)/share/man/man1/proctex.1" \
		"$(DESTDIR)$(PREFIX)/share/man/man5/proctex.5" "$(DESTDIR)$(PREFIX)/$(COMPLETION)"
	rm -rf "$(DESTDIR)$(PREFIX)/share/proctex"
