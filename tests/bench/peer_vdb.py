"""Runs inside Blender: renders a VDB from the front, 4 units across and from the floor up."""

import sys

import bpy

path, picture = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.object.volume_import(filepath=path)
bpy.ops.object.camera_add(location=(0, -10, 2), rotation=(1.5707963, 0, 0))
scene = bpy.context.scene
scene.camera = bpy.context.object
scene.camera.data.type = "ORTHO"
scene.camera.data.ortho_scale = 4
scene.render.engine = "CYCLES"
scene.cycles.samples = 16
scene.cycles.use_denoising = False
scene.render.film_transparent = True
scene.render.resolution_x = scene.render.resolution_y = 128
scene.render.filepath = picture
bpy.ops.render.render(write_still=True)
