# The tarball and the Debian package, and the tests that are too slow, or need too much, for
# `make test`.

.PHONY: dist deb test-packages test-slurm test-debian13
dist:
	@packaging/make-dist $(VERSION) $(BUILD)

deb: $(PROGRAM) manuals
	@rm -rf $(BUILD)/deb
	+@$(MAKE) --silent install PREFIX=/usr DESTDIR=$(BUILD)/deb
	@packaging/make-deb $(BUILD)/deb $(VERSION) $(BUILD) \
		$(if $(call has_package,assimp,5),$(shell $(CC) -print-file-name=libassimp.so))

# It builds what is committed, twice. CFLAGS=-O0 makes that quicker.
test-packages:
	+@tests/pipeline/packages.sh

test-slurm: $(PROGRAM)
	@PROCTEX=$(abspath $(PROGRAM)) tests/pipeline/slurm.sh

test-debian13:
	+@tests/systems/debian13.sh $(BUILD)/debian13
