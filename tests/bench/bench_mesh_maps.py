"""Mesh maps of a lumpy knot, beside Cycles, whose tangents are the real MikkTSpace."""

from pathlib import Path
from typing import Sequence

import numpy as np
from ao_scenes import Floats, knot, write_obj
from harness import HERE, Run, bake, report, report_speedup, run
from PIL import Image

DISTANCE = 0.1
PORTS = ("normal", "object_normal", "height", "position", "curvature", "id", "color", "opacity")


def make_pair(segments: int, suffix: str) -> None:
    """Both get their normals in the file, and the low one its UVs."""
    model = {"type": "mesh", "path": str(write_obj(Path("knot.obj"), knot(5, segments, 0.12))), "normals": "recompute", "crease_angle": 180}
    light = {"type": "simplify", "mesh": "model", "triangles": 8000, "crease_angle": 180}
    nodes = {"model": model, "light": light, "maps": {"type": "mesh_maps", "mesh": "light", "padding": 12}}
    bake({"size": 2048, "nodes": nodes, "outputs": [{"from": "model", "path": f"high{suffix}"}, {"from": "maps.mesh", "path": "low.obj"}]}, runs=1)


def bake_maps(ports: Sequence[str], size: int = 2048, suffix: str = ".obj", runs: int = 3, **members: object) -> Run:
    nodes: dict[str, dict[str, object]] = {name: {"type": "mesh", "path": f"ours/{name}{end}"} for name, end in (("low", ".obj"), ("high", suffix))}
    members.update(type="mesh_maps", mesh="low", detail="high")
    outputs = [{"from": f"maps.{port}", "path": f"{port}.{'glb' if port == 'mesh' else 'png'}"} for port in ports]
    return bake({"size": size, "nodes": {**nodes, "maps": members}, "outputs": outputs}, runs=runs)


def normals(path: str) -> Floats:
    vectors = np.asarray(Image.open(path).convert("RGB"), float) / 127.5 - 1
    return np.array(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def main() -> None:
    make_pair(208, ".obj")
    script = ("blender", "-b", "-noaudio", "--python-exit-code", 1, "-P", HERE / "peer_cycles_transfer.py", "--")
    peer = run(*script, "ours/high.obj", "ours/low.obj", 2048, DISTANCE, "cycles.png").seconds
    alone = bake_maps(["normal"]).seconds
    report_speedup("normals of 519,000 triangles at 2048 x 2048", alone, peer, at_least=12)
    ours = normals("ours/normal.png")
    bake_maps(["opacity"], runs=1, padding=0)
    covered = np.asarray(Image.open("ours/opacity.png")) > 0
    angles = np.degrees(np.arccos(np.clip((ours * normals("cycles.png")).sum(-1), -1, 1)))[covered]
    report("texels within 2.5 degrees of Cycles", 100 * float((angles <= 2.5).mean()), "%", at_least=99, detail=f"median {np.median(angles):.2f}")
    together = bake_maps([*PORTS, "mesh"]).seconds
    report("all ports but thickness, over normals alone", together / alone, at_most=3, detail=f"{together:.2f} s")
    report("thickness alone", bake_maps(["thickness"], runs=1).seconds, " s")

    make_pair(646, ".glb")
    for what, ports in (("normals", ["normal"]), ("all ports", [*PORTS, "thickness"])):
        result = bake_maps(ports, 4096, ".glb", runs=1)
        report(f"five million triangles at 4096 x 4096, {what}", result.peak_mb, " MB", at_most=2048, detail=f"{result.seconds:.0f} s")
