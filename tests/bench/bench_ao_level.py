"""A level of 2,000 instances and five million drawn triangles, at 4096 x 4096."""

import json
from pathlib import Path

import numpy as np
from ao_scenes import Mesh, clutter, floor, knot, pavilion
from harness import bake, report

INSTANCES, SPACING = 2000, 9


def write_level(path: Path, props: list[Mesh]) -> int:
    """Returns the triangles that it draws."""
    random, across = np.random.default_rng(1), int(np.ceil(np.sqrt(INSTANCES)))
    views: list[dict[str, int]] = []
    accessors, meshes, data = [], [], b""
    for points, quads in [*props, floor(SPACING * (across + 1))]:
        for array, kind, component in ((points.astype("<f4"), "VEC3", 5126), (quads[:, [0, 1, 2, 0, 2, 3]].astype("<u4").ravel(), "SCALAR", 5125)):
            bounds = {"min": array.min(0).tolist(), "max": array.max(0).tolist()} if kind == "VEC3" else {}
            accessors.append({"bufferView": len(views), "componentType": component, "count": len(array), "type": kind, **bounds})
            views.append({"buffer": 0, "byteOffset": len(data), "byteLength": array.nbytes})
            data += array.tobytes()
        meshes.append({"primitives": [{"attributes": {"POSITION": len(accessors) - 2}, "indices": len(accessors) - 1}]})
    nodes: list[dict[str, object]] = [{"name": "ground", "mesh": len(props)}]
    for i in range(INSTANCES):
        x, z = (np.array(divmod(i, across)) - (across - 1) / 2) * SPACING
        turn, prop = random.uniform(0, np.pi), i % len(props)
        place = [x, 0.01 - props[prop][0][:, 1].min(), z]
        nodes.append({"mesh": prop, "translation": place, "rotation": [0, np.sin(turn), 0, np.cos(turn)]})
    path.with_suffix(".bin").write_bytes(data)
    buffers = [{"uri": path.with_suffix(".bin").name, "byteLength": len(data)}]
    tables = {"buffers": buffers, "bufferViews": views, "accessors": accessors, "meshes": meshes, "nodes": nodes}
    path.write_text(json.dumps({"asset": {"version": "2.0"}, "scenes": [{"nodes": list(range(len(nodes)))}], **tables}))
    return sum(2 * len(props[i % len(props)][1]) for i in range(INSTANCES))


def main() -> None:
    drawn = write_level(Path("level.gltf"), [knot(1, 20, 0.2), knot(2, 21, 0.3), pavilion(3, 4), clutter(4, 4)])
    outputs = json.dumps([{"from": "ao", "path": "ao.png"}, {"from": "ao.mesh", "path": "ao.glb"}])
    for what, options in (("to PNG and GLB", ("--set", f"outputs={outputs}")), ("with the preset's OBJ too", ())):
        result = bake("ao", "--set", "model.path=level.gltf", "--set", "size=4096", *options, runs=1)
        report(f"memory, {what}", result.peak_mb, " MB", at_most=1000, detail=f"{drawn:,} triangles in {result.seconds:.0f} s")
