# Each tests/fuzz/fuzz_NAME.c is a libFuzzer target, with seeds/NAME/ and words/NAME.dict beside it.
# `make fuzz` runs each for FUZZ_SECONDS; ONLY=obj picks by name. What a run learns is kept in
# build/fuzz/corpus/ for the next, and an input that fails is saved in build/fuzz/findings/.

FUZZ_SECONDS ?= 3
FUZZ_CC ?= clang
FUZZ := build/fuzz
FUZZ_TARGETS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

# Planning a job links all of core/, but runs little of it. Only what reads users' input is
# instrumented, which makes the build several times quicker.
FUZZ_WATCHED := tests/fuzz/% cli/% core/preset/% core/gpu/source.c core/graph/graph.c \
	core/graph/keys.c core/report/join.c core/report/page.c core/glsl/% core/nodes/volumes/own_names.c \
	$(patsubst %,core/base/%.c,file glob lookalike memory suggest text texts) \
	$(patsubst %,core/geometry/%.c,attributes degenerate merge normals polygon weld) \
	$(patsubst %,core/bake/%.c,job journal output path) $(patsubst %,core/batch/%.c,axis items record) \
	$(patsubst %,core/formats/%.c,decimal gltf/% image_% jpeg/% json/% life/% obj/% ply/check \
		assimp/fbx_% png/png png/apng_read png/chunk exif decoded bitmaps/% containers/%_read \
		raw_heights read_options recenter scene_file textures) core/scene/%
FUZZ_SANITIZERS := address,undefined,float-cast-overflow
FUZZ_WATCH := -O1 -gline-tables-only -fsanitize=fuzzer-no-link,$(FUZZ_SANITIZERS) \
	-fno-sanitize-recover=all -fno-omit-frame-pointer
# These are no parsers of ours, and run in the second process.
FUZZ_APART := $(addprefix -DPT_HAVE_,DRACO OPENEXR STB TIFF)
FUZZ_COMPILE := $(FUZZ_CC) $(filter-out $(FUZZ_APART),$(PREPROCESS)) -Itests -pthread -ffp-contract=off
# tests/fuzz/confine.c stands in for these.
FUZZ_CONFINED := access lstat open opendir stat unlinkat

fuzz_objects = $(1:%.c=$(FUZZ)/objects/%.o)
fuzz_seeds_preset := presets
fuzz_seeds_gltf := tests/gltf/files

$(FUZZ)/objects/%.o: %.c make/fuzz.mk | libraries
	@mkdir -p $(@D)
	@$(FUZZ_COMPILE) $(if $(filter $(FUZZ_WATCHED),$<),$(FUZZ_WATCH),-O0) -MMD -MP -c $< -o $@

$(FUZZ)/embedded.o: $(EMBEDDED) tools/embed
	@mkdir -p $(@D) && tools/embed $(EMBEDDED) >$(@:.o=.c)
	@$(FUZZ_COMPILE) -c $(@:.o=.c) -o $@

$(FUZZ)/libproctex.a: $(call fuzz_objects,$(CORE_SOURCES) cli/options.c cli/console.c) $(FUZZ)/embedded.o
	@rm -f $@ && $(AR) rcsT $@ $^

$(FUZZ)/fuzz_%: $(call fuzz_objects,$(addprefix tests/fuzz/,fuzz_%.c fuzz.c confine.c scene_checks.c)) $(FUZZ)/libproctex.a
	@$(FUZZ_CC) -pthread -fsanitize=fuzzer,$(FUZZ_SANITIZERS) $(FUZZ_CONFINED:%=-Wl,--wrap=%) $^ \
		$(LIBRARIES) -o $@

.PHONY: fuzz
fuzz: $(addprefix fuzz/,$(call only,$(FUZZ_TARGETS)))
	$(if $^,,$(error no fuzz target has "$(ONLY)" in its name))

fuzz/%: $(FUZZ)/fuzz_% always
	@mkdir -p $(FUZZ)/corpus/$* $(FUZZ)/findings
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -malloc_limit_mb=512 -max_len=4096 \
		-dict=tests/fuzz/words/$*.dict -artifact_prefix=$(abspath $(FUZZ))/findings/$*- \
		$(FUZZ)/corpus/$* tests/fuzz/seeds/$* $(fuzz_seeds_$*) 2>$(FUZZ)/$*.log || \
		{ tail -n 60 $(FUZZ)/$*.log >&2; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(FUZZ)/$*.log)"

-include $(call find,$(FUZZ)/objects,*.d)
