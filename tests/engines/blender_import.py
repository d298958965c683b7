"""blender -b -P blender_import.py -- OUT.json FILE...: imports each glTF, and tells what arrived."""

import json
import sys
from typing import Any

import numpy

# Blender 3.4's importer uses a name that NumPy 1.24 has dropped.
setattr(numpy, "bool", bool)

import bpy


def is_occluded(material: Any) -> bool:
    links = material.node_tree.links if material.node_tree else []
    return any(link.to_socket.name == "Occlusion" for link in links)


def imported(path: str) -> dict[str, object]:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=path)
    meshes = [item for item in bpy.context.scene.objects if item.type == "MESH"]
    graph = bpy.context.evaluated_depsgraph_get()
    points = numpy.array([item.matrix_world @ vertex.co for item in meshes for vertex in item.evaluated_get(graph).data.vertices])
    return {
        "objects": len(bpy.context.scene.objects),
        "triangles": sum(len(item.data.polygons) for item in meshes),
        "bounds": [*points.min(0).tolist(), *points.max(0).tolist()],
        "bones": sum(len(armature.bones) for armature in bpy.data.armatures),
        "actions": len(bpy.data.actions),
        "shape_keys": sum(len(item.data.shape_keys.key_blocks) for item in meshes if item.data.shape_keys),
        "occluded": sum(map(is_occluded, bpy.data.materials)),
    }


out, *paths = sys.argv[sys.argv.index("--") + 1 :]
with open(out, "w") as file:
    json.dump({path: imported(path) for path in paths}, file)
