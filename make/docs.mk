# What the program makes of itself: the demo, the gallery and the reference page.

DEMO := water fire life reaction_diffusion

.PHONY: demo gallery reference lint-reference
demo: $(PROGRAM)
	+@for preset in $(DEMO); do $(PROGRAM) bake $$preset -o out/$$preset || exit; done

gallery: $(PROGRAM)
	+@PROCTEX=$(PROGRAM) tools/gallery $(BUILD)/gallery docs/gallery.jpg
	+@PROCTEX=$(PROGRAM) tools/before-after $(BUILD)/before-after docs/lightmaps.jpg
	+@PROCTEX=$(PROGRAM) tools/village $(BUILD)/village docs/levels.jpg
	+@PROCTEX=$(PROGRAM) tools/barrel $(BUILD)/barrel docs/mesh_maps.jpg docs/mesh_map_set.jpg
	+@PROCTEX=$(PROGRAM) tools/guide-pictures $(BUILD)/guide-pictures docs
	+@PROCTEX=$(PROGRAM) tools/page-picture $(BUILD)/page-picture docs/page.jpg

print_reference = { printf '\# Reference\n\n%s\n%s\n' \
	'`make reference` writes this page from the parameter tables. `man 5 proctex` has it too, after' \
	'the rules for values, paths and loops.'; $(PROGRAM) nodes --format markdown; }

reference: $(PROGRAM)
	@$(print_reference) >docs/reference.md

lint: $(if $(ONLY),,lint-reference)
lint-reference: $(PROGRAM)
	@$(print_reference) | cmp -s - docs/reference.md || \
		{ echo 'docs/reference.md is out of date: run "make reference".' >&2; exit 1; }
