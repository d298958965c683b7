# The manuals, and installing.

PREFIX ?= /usr/local

.PHONY: manuals install uninstall
manuals: $(BUILD)/proctex.5

$(BUILD)/proctex.5: man/proctex.5.in $(PROGRAM)
	@$(PROGRAM) nodes --format man >$@.reference
	@sed -e '/^@REFERENCE@$$/{r $@.reference' -e 'd;}' $< >$@

install: $(PROGRAM) manuals
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/proctex"
	install -D -m 644 man/proctex.1 "$(DESTDIR)$(PREFIX)/share/man/man1/proctex.1"
	install -D -m 644 $(BUILD)/proctex.5 "$(DESTDIR)$(PREFIX)/share/man/man5/proctex.5"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/proctex" "$(DESTDIR)$(PREFIX)/share/man/man1/proctex.1" \
		"$(DESTDIR)$(PREFIX)/share/man/man5/proctex.5"
