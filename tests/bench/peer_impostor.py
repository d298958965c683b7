"""Run by Blender: the views of a hemisphere impostor, by Workbench, its fastest engine.

blender -b --factory-startup -P peer_impostor.py -- MESH GRID SIDE FOLDER

Workbench is given less to do than proctex: no shadows, and one sample with FXAA. The views are the
frames of one animation, so the mesh is uploaded once, and they are not joined into a sheet.
"""

import sys

import bpy
from mathutils import Vector


def direction(column: int, row: int, grid: int) -> Vector:
    """From the subject to the camera, in Blender's Z-up axes."""
    u, v = 2 * column / (grid - 1) - 1, 2 * row / (grid - 1) - 1
    x, z = (u - v) / 2, (u + v) / 2
    return Vector((x, -z, 1 - abs(x) - abs(z))).normalized()


def main() -> None:
    path, grid_text, side_text, folder = sys.argv[sys.argv.index("--") + 1 :]
    grid, side = int(grid_text), int(side_text)
    scene = bpy.context.scene
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    bpy.ops.wm.obj_import(filepath=path)
    points = [
        part.matrix_world @ vertex.co
        for part in bpy.context.selected_objects
        for vertex in part.data.vertices
    ]
    centre = Vector([(min(axis) + max(axis)) / 2 for axis in zip(*points)])
    radius = max((point - centre).length for point in points)

    camera = scene.camera
    camera.data.type = "ORTHO"
    camera.data.ortho_scale = 2 * radius * side / (side - 2)
    camera.data.clip_start, camera.data.clip_end = radius / 2, 4 * radius
    for index in range(grid * grid):
        back = direction(index % grid, index // grid, grid)
        camera.location = centre + 2 * radius * back
        camera.rotation_euler = back.to_track_quat("Z", "Y").to_euler()
        camera.keyframe_insert("location", frame=index)
        camera.keyframe_insert("rotation_euler", frame=index)

    scene.frame_start, scene.frame_end = 0, grid * grid - 1
    scene.display.render_aa = "FXAA"
    scene.view_settings.view_transform = "Standard"
    render = scene.render
    render.engine = "BLENDER_WORKBENCH"
    render.resolution_x = render.resolution_y = side
    render.film_transparent = True
    render.use_compositing = render.use_sequencer = False
    render.dither_intensity = 0
    render.filepath = f"{folder}/####"
    bpy.ops.render.render(animation=True)


main()
