"""Growth: the time and memory of each kind of job at ten times its usual size, over the usual."""

from pathlib import Path
from typing import Callable, Mapping

import numpy as np
from PIL import Image

import harness
from bench_ao_large import write_knobbly_ring

Preset = Mapping[str, object]
# Ten times the work, with room for the processor's caches and for noise.
MOST = 12.5


def one(node: Preset, path: str, **settings: object) -> Preset:
    return {**settings, "nodes": {"it": node}, "outputs": [{"from": "it", "path": path}]}


def side(usual: int, times: int, dimensions: int = 2) -> int:
    return round(usual * times ** (1 / dimensions))


def chain(times: int) -> Preset:
    nodes: dict[str, Preset] = {"n0": {"type": "noise"}}
    nodes.update({f"n{i}": {"type": "levels", "input": f"n{i - 1}"} for i in range(1, 100 * times)})
    return {"size": 256, "nodes": nodes, "outputs": [{"from": list(nodes)[-1], "path": "it.png"}]}


def mesh(times: int) -> Preset:
    write_knobbly_ring("ring.obj", side(316, times))
    return one({"type": "mesh", "path": "ring.obj"}, "it.glb")


def pattern(times: int) -> Preset:
    count = side(1024, times)
    cells = np.where(np.random.default_rng(1).random((count, count)) < 0.3, "O", ".")
    Path("soup.cells").write_text("\n".join(map("".join, cells)))
    return one({"type": "life", "pattern": "soup.cells"}, "it.png", size=count, steps=100)


def photo(times: int) -> Preset:
    count = side(1024, times)
    coarse = np.random.default_rng(1).integers(0, 256, (count // 8, count // 8, 3), np.uint8)
    Image.fromarray(coarse).resize((count, count), Image.BICUBIC).save("photo.png", compress_level=1)
    nodes = {
        "photo": {"type": "image", "path": "photo.png"},
        "height": {"type": "photo_height", "input": "photo"},
        "normal": {"type": "normal_map", "input": "height"},
    }
    return {"nodes": nodes, "outputs": [{"from": "normal", "path": "it.png"}]}


def lightmap(triangles: int, texels: int) -> Preset:
    write_knobbly_ring("ring.obj", side(100, triangles))
    nodes = {"model": {"type": "mesh", "path": "ring.obj"}, "ao": {"type": "ao", "mesh": "model"}}
    return {"size": side(512, texels), "nodes": nodes, "outputs": [{"from": "ao", "path": "it.png"}]}


def rock(times: int) -> Preset:
    column = {"type": "rock", "resolution": [side(count, times, 3) for count in (96, 256, 96)]}
    nodes = {"column": column, "surface": {"type": "isosurface", "input": "column"}}
    return {"nodes": nodes, "outputs": [{"from": "surface", "path": "it.obj"}]}


def particles(times: int) -> Preset:
    burst = {"count": 200_000 * times, "scatter": 3}
    return one({"type": "particles", "emitters": burst}, "it.ply", steps=60)


JOBS: dict[str, Callable[[int], Preset]] = {
    "100 nodes": chain,
    "an OBJ of 200,000 triangles, to GLB": mesh,
    "a Life pattern of 1024 x 1024": pattern,
    "a photo of 1024 x 1024, to normals": photo,
    "64 frames of fire": lambda times: one({"type": "fire"}, "{frame}.png", size=256, frames=64 * times),
    "fluid at 256 x 256": lambda times: one({"type": "fluid"}, "it.png", size=side(256, times), steps=30),
    "a lightmap, by its 20,000 triangles": lambda times: lightmap(times, 1),
    "a lightmap, by its 512 x 512 texels": lambda times: lightmap(1, times),
    "the default rock, by its samples": rock,
    "200,000 particles": particles,
}


def main() -> None:
    for what, preset in JOBS.items():
        usual, large = (harness.bake(preset(times), runs=2) for times in (1, 10))
        seconds = f"{large.seconds:.2f} s beside {usual.seconds:.2f} s"
        megabytes = f"{large.peak_mb:.0f} MB beside {usual.peak_mb:.0f} MB"
        harness.report(f"{what}: time", large.seconds / usual.seconds, "x", at_most=MOST, detail=seconds)
        harness.report(f"{what}: memory", large.peak_mb / usual.peak_mb, "x", at_most=10, detail=megabytes)
