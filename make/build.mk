# The library and the program.

find = $(sort $(shell find $(1) -type f -name '$(2)' 2>/dev/null))
only = $(strip $(if $(ONLY),$(foreach path,$(1),$(if $(findstring $(ONLY),$(path)),$(path))),$(1)))
# An optional library that is older than the version in the second argument counts as absent.
has_package = $(if $(filter $(1),$(WITHOUT)),,$(shell pkg-config --atleast-version=$(or $(2),0) $(1) && echo yes))
meshoptimizer_version = $(lastword 0 $(shell echo MESHOPTIMIZER_VERSION | \
	$(CC) $(CPPFLAGS) -E -P -include meshoptimizer.h - 2>/dev/null | grep -x '[0-9]\+'))
has_meshoptimizer = $(if $(filter meshoptimizer,$(WITHOUT)),,$(shell [ $(meshoptimizer_version) -ge $(1) ] && echo yes))

PACKAGES := epoxy libpng zlib libcjson
ifneq ($(call has_package,libjpeg),)
PACKAGES += libjpeg
FEATURES += -DPT_HAVE_JPEG
endif
ifneq ($(and $(call has_package,libwebp),$(call has_package,libwebpmux),$(call has_package,libwebpdemux)),)
PACKAGES += libwebp libwebpmux libwebpdemux
FEATURES += -DPT_HAVE_WEBP
endif
ifneq ($(call has_package,libtiff-4,4),)
PACKAGES += libtiff-4
FEATURES += -DPT_HAVE_TIFF
endif
ifneq ($(call has_package,stb),)
PACKAGES += stb
FEATURES += -DPT_HAVE_STB
endif
ifneq ($(call has_package,libzstd,1.3),)
PACKAGES += libzstd
FEATURES += -DPT_HAVE_ZSTD
endif
ifneq ($(and $(call has_package,draco,1.4),$(shell command -v $(CXX))),)
# Draco has only a C++ interface, which one file turns into C.
FEATURES += -DPT_HAVE_DRACO
PACKAGES += draco
CXX_SOURCES += core/formats/gltf/draco_library.cc
LIBRARIES += -lstdc++
endif
ifneq ($(call has_package,assimp,5),)
# Only its headers: the library is loaded when a file needs it.
FEATURES += -DPT_ASSIMP_MAJOR=$(firstword $(subst ., ,$(shell pkg-config --modversion assimp)))
FEATURES += -DPT_HAVE_ASSIMP $(patsubst -I%,-isystem %,$(filter-out -I/usr/include,$(shell pkg-config --cflags-only-I assimp)))
endif
ifneq ($(and $(call has_package,OpenEXR,3.1),$(shell command -v $(CXX))),)
FEATURES += -DPT_HAVE_OPENEXR $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I OpenEXR))
CXX_SOURCES += core/formats/exr/library.cc
LIBRARIES += $(shell pkg-config --libs OpenEXR) -lstdc++
endif
ifneq ($(call has_meshoptimizer,180),)
FEATURES += -DPT_HAVE_MESHOPTIMIZER
LIBRARIES += -lmeshoptimizer
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
	-Wundef -Wvla -Wcast-qual -Wwrite-strings -Wfloat-conversion -Wno-format-truncation
CFLAGS_release := -O2 -g
CFLAGS_strict := -O2 -Werror
CFLAGS_sanitize := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
CFLAGS ?= $(CFLAGS_$(CONFIG))
PREPROCESS := -std=c11 -D_GNU_SOURCE -DPT_VERSION='"$(VERSION)"' -Icore $(FEATURES) \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) 2>/dev/null))
# Without contraction, results do not depend on whether the processor has fused multiply-add.
COMPILE := $(CC) $(PREPROCESS) $(CPPFLAGS) $(WARNINGS) -pthread -ffp-contract=off -fno-math-errno $(CFLAGS)
PREPROCESS_CXX := $(filter-out -std=%,$(PREPROCESS)) -std=c++17
COMPILE_CXX := $(CXX) $(PREPROCESS_CXX) $(CPPFLAGS) $(filter-out %-prototypes,$(WARNINGS)) $(CFLAGS)
LINK := $(CC) -pthread $(CFLAGS) -Wl,--as-needed -Wl,--build-id $(LDFLAGS)
LIBRARIES += $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) -ldl -lm

CORE_SOURCES := $(call find,core,*.c)
CLI_SOURCES := $(call find,cli,*.c)
EMBEDDED := $(call find,page presets shaders,*)
objects = $(1:%.c=$(BUILD)/objects/%.o)
CORE := $(BUILD)/libproctex.a

# $(call remember,NAME,TEXT) is a file that changes when TEXT does, for rules to depend on.
remember = $(BUILD)/$(1)$(if $(subst x$(file <$(BUILD)/$(1)),,x$(strip $(2))),$(shell mkdir -p $(BUILD))$(file >$(BUILD)/$(1),$(strip $(2))))

.PHONY: all clean libraries features
all: $(PROGRAM)

features:
	@echo $(patsubst -DPT_HAVE_%,%,$(filter -DPT_HAVE_%,$(FEATURES)))

libraries:
	@pkg-config --exists $(PACKAGES) || { echo 'Libraries are missing: run "make setup".' >&2; exit 1; }

$(PROGRAM): $(call objects,$(CLI_SOURCES)) $(CORE)
	@echo "link $@"
	@$(LINK) $^ $(LIBRARIES) -o $@

$(CORE): $(call objects,$(CORE_SOURCES)) $(CXX_SOURCES:%.cc=$(BUILD)/objects/%.o) $(BUILD)/embedded.o \
		$(call remember,sources,$(CORE_SOURCES) $(CXX_SOURCES))
	@rm -f $@ && $(AR) rcsT $@ $(filter %.o,$^)

$(BUILD)/objects/%.o: %.c $(call remember,flags,$(COMPILE)) | libraries
	@echo "cc $<" && mkdir -p $(@D)
	@$(COMPILE) $(INCLUDES) -MMD -MP -c $< -o $@

$(BUILD)/objects/%.o: %.cc $(call remember,flags,$(COMPILE)) | libraries
	@echo "c++ $<" && mkdir -p $(@D)
	@$(COMPILE_CXX) -MMD -MP -c $< -o $@

$(BUILD)/embedded.o: $(EMBEDDED) tools/embed $(call remember,embedded,$(EMBEDDED))
	@tools/embed $(EMBEDDED) >$(@:.o=.c)
	@$(COMPILE) -c $(@:.o=.c) -o $@

clean:
	rm -rf build

-include $(call find,$(BUILD)/objects,*.d)
