"""Batches: occlusion maps of 200 small meshes, in one process and in 200."""

import filecmp
import math
from pathlib import Path

import harness

MESHES = 200
OPTIONS = ("--set", "size=64", "-q")


def write_hills(path: Path, number: int, side: int = 12) -> None:
    """A patch of ground with UVs, of 2 * side**2 triangles, that differs with its number."""
    lines = []
    for row in range(side + 1):
        for column in range(side + 1):
            u, v = column / side, row / side
            height = 0.2 * math.sin(7 * u + number) * math.cos(5 * v + 0.37 * number)
            lines += [f"v {u:.5f} {height:.5f} {v:.5f}", f"vt {u:.5f} {1 - v:.5f}"]
    for row in range(side):
        for column in range(side):
            first = row * (side + 1) + column + 1
            corners = (first, first + side + 1, first + side + 2, first + 1)
            lines.append("f " + " ".join(f"{corner}/{corner}" for corner in corners))
    path.write_text("\n".join(lines) + "\n")


def bake(pattern: str, folder: str) -> harness.Run:
    each = f"model.path={pattern}"
    return harness.run(harness.PROCTEX, "bake", "ao", "--each", each, "-o", folder, *OPTIONS)


def main() -> None:
    Path("meshes").mkdir()
    meshes = [Path(f"meshes/{number:03}.obj") for number in range(MESHES)]
    for number, mesh in enumerate(meshes):
        write_hills(mesh, number)
    bake("meshes/00?.obj", "warm")  # fills the driver's shader cache

    few = bake("meshes/0[01]?.obj", "few")
    batch = bake("meshes/*.obj", "batch")
    again = min(bake("meshes/*.obj", "batch").seconds for _ in range(3))
    apart = sum(bake(str(mesh), "apart").seconds for mesh in meshes)

    maps = [path.name for path in Path("batch").glob("*.png")]
    same, _, _ = filecmp.cmpfiles("batch", "apart", maps, shallow=False)
    if len(maps) < MESHES or same != maps:
        raise RuntimeError("the batch and the separate processes wrote different maps")

    harness.report_speedup("one batch against 200 processes, at 64²", batch.seconds, apart, 3)
    harness.report(
        "peak memory of 200 meshes over that of 20",
        batch.peak_mb / few.peak_mb,
        "x",
        at_most=1.1,
        detail=f"{batch.peak_mb:.0f} MB beside {few.peak_mb:.0f} MB",
    )
    harness.report(
        "rechecking them, as a share of the bake",
        100 * again / batch.seconds,
        "%",
        at_most=2,
        detail=f"{1000 * again:.0f} ms",
    )
