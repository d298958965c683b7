"""Ambient occlusion of two million triangles at 4096 x 4096, unwrapping included."""

from pathlib import Path

import numpy as np
from harness import bake, report


def write_knobbly_ring(path: str, side: int) -> None:
    """A torus of `side` x `side` quads with bumps at two scales, and neither UVs nor normals."""
    around, through = np.meshgrid(*[np.arange(side) * 2 * np.pi / side] * 2, indexing="ij")
    radius = 0.4 + 0.08 * np.sin(14 * around) * np.sin(7 * through)
    radius += 0.01 * np.sin(90 * around) * np.sin(40 * through)
    ring = 1 + radius * np.cos(through)
    points = np.stack([ring * np.sin(around), radius * np.sin(through), ring * np.cos(around)], -1)
    first = np.arange(side * side).reshape(side, side) + 1
    second = np.roll(first, -1, 0)
    quads = np.stack([first, second, np.roll(second, -1, 1), np.roll(first, -1, 1)], -1)
    text = "v %.6f %.6f %.6f\n" * first.size % tuple(points.ravel().tolist())
    Path(path).write_text(text + "f %d %d %d %d\n" * first.size % tuple(quads.ravel().tolist()))


def main() -> None:
    write_knobbly_ring("ring.obj", 1000)
    result = bake("ao", "--set", "model.path=ring.obj", "--set", "size=4096", runs=1)
    report("memory", result.peak_mb, " MB", at_most=3000)
    report("time", result.seconds, " s")
