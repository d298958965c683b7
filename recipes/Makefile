# An occlusion map in maps/ for each mesh in meshes/. The depfiles add what a mesh pulls in.

PROCTEX ?= proctex
OPTIONS ?= --set size=1024

all: $(patsubst meshes/%.obj,maps/%.png,$(wildcard meshes/*.obj))

# As one word of the shell, whatever is in it.
quote = '$(subst ','\'',$(1))'

# With --each, and not --set, {name} is the mesh's stem.
maps/%.png: meshes/%.obj
	$(call quote,$(PROCTEX)) bake ao --each $(call quote,model.path=$<) -o maps \
		--depfile $(call quote,$@.d) $(OPTIONS)

# An input that a depfile still lists, but that is gone, means a rebake and not an error.
meshes/%: ;

# Make parts a list at its spaces, so a name that has one must be given as a goal, and its depfile is
# read through this glob.
-include maps/*.d
