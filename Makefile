# make setup      install the Debian packages that the build and the tests need
# make            build build/proctex
# make features   list the optional libraries that it finds, and that are new enough
# make demo       bake some presets into out/
# make test       run the tests; ONLY=life runs those with "life" in their path
# make test-long  run the slow ones: examples, saved presets, failed allocations, random graphs
# make test-engines  try the page and the outputs in Chromium and Blender, after make setup-engines
# make fuzz       fuzz each parser briefly, after make setup-fuzz
# make lint       check format, static analysis, shaders, scripts and manuals
# make bench      measure beside the peers, after make setup-bench; ONLY works here too
# make install    honours PREFIX and DESTDIR
# make dist, deb  make a tarball or a Debian package; make test-packages tries them
# make test-slurm bake on a private one-node Slurm, as root, after make setup-slurm
# make test-debian13  build and test in a fresh Debian 13, with other drivers; as root, after make setup-debian13
#
# CONFIG=sanitize builds with ASan and UBSan, and CONFIG=strict with warnings as errors, each in a
# folder of its own under build/. WITHOUT="assimp libjpeg" leaves optional libraries out.

VERSION := 0.2.0
CONFIG ?= release
BUILD := $(if $(filter release,$(CONFIG)),build,build/$(CONFIG))
PROGRAM := $(BUILD)/proctex
MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc) --output-sync=line
endif

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:

# Libraries are looked for when a makefile is read, so goals that follow a setup goal in one command
# are handed to a second make.
SETUP_GOALS := $(filter setup setup-%,$(MAKECMDGOALS))
ifneq ($(SETUP_GOALS),)
.PHONY: $(MAKECMDGOALS) after-setup
$(MAKECMDGOALS): after-setup
	@:
after-setup:
	+@tools/setup $(SETUP_GOALS)
	$(if $(filter-out $(SETUP_GOALS),$(MAKECMDGOALS)),+@$(MAKE) $(filter-out $(SETUP_GOALS),$(MAKECMDGOALS)))
else
include make/build.mk
include $(filter-out make/build.mk,$(wildcard make/*.mk))
endif
