"""Runs inside Blender: -- MESH.obj SIZE SAMPLES OUT.png bakes occlusion with Cycles on the CPU."""

import os
import sys

import bpy

mesh, size, samples, out = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.wm.obj_import(filepath=mesh)
bpy.context.view_layer.objects.active = bpy.context.selected_objects[0]
if len(bpy.context.selected_objects) > 1:
    bpy.ops.object.join()

scene = bpy.context.scene
scene.render.engine = "CYCLES"
scene.cycles.samples = int(samples)
scene.cycles.use_denoising = False
scene.world = bpy.data.worlds.new("sky")
scene.world.light_settings.distance = 1e6

image = bpy.data.images.new("ao", int(size), int(size), is_data=True)
material = bpy.data.materials.new("target")
material.use_nodes = True
target = material.node_tree.nodes.new("ShaderNodeTexImage")
target.image = image
material.node_tree.nodes.active = target
bpy.context.object.data.materials.clear()
bpy.context.object.data.materials.append(material)

bpy.ops.object.bake(type="AO", margin=4)
image.filepath_raw = os.path.abspath(out)
image.file_format = "PNG"
image.save()
