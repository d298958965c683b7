"""Runs inside Blender: HIGH.obj LOW.obj SIZE DISTANCE OUT.png bakes one's normals onto the other."""

import os
import sys
from typing import Any

import bpy


def load(path: str) -> Any:
    bpy.ops.wm.obj_import(filepath=path)
    bpy.context.view_layer.objects.active = bpy.context.selected_objects[0]
    return bpy.context.object


high_path, low_path, size, distance, out = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
high, low = load(high_path), load(low_path)
high.select_set(True)
scene = bpy.context.scene
scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 1, False
material = bpy.data.materials.new("target")
material.use_nodes = True
target = material.node_tree.nodes.active = material.node_tree.nodes.new("ShaderNodeTexImage")
image = target.image = bpy.data.images.new("normals", int(size), int(size), is_data=True)
low.data.materials.clear()
low.data.materials.append(material)
bpy.ops.object.bake(type="NORMAL", use_selected_to_active=True, cage_extrusion=float(distance), max_ray_distance=2 * float(distance), margin=4)
image.filepath_raw, image.file_format = os.path.abspath(out), "PNG"
image.save()
