"""Impostors: a sheet of 64 lit views of 256 x 256, beside Blender's Workbench."""

from pathlib import Path

import numpy as np
from PIL import Image

import harness

GRID, SIDE = 8, 256


def outline_overlap() -> float:
    """The least intersection over union of a view's two outlines."""
    sheet = np.asarray(Image.open("ours/sheet.png"))[..., 3] > 127
    overlaps = []
    for index in range(GRID * GRID):
        top, left = index // GRID * SIDE, index % GRID * SIDE
        ours = sheet[top : top + SIDE, left : left + SIDE]
        peer = np.asarray(Image.open(f"peer/{index:04}.png"))[..., 3] > 127
        overlaps.append(float((ours & peer).sum() / (ours | peer).sum()))
    return min(overlaps)


def measure(mesh: Path) -> None:
    preset = {
        "size": GRID * SIDE,
        "nodes": {
            "model": {"type": "mesh", "path": str(mesh)},
            "views": {"type": "render", "mesh": "model", "impostor": {"grid": GRID}},
        },
        "outputs": [{"from": "views", "path": "sheet.png"}],
    }
    ours = harness.bake(preset)
    blender = ["blender", "-b", "--factory-startup", "--python-exit-code", "1"]
    script = harness.HERE / "peer_impostor.py"
    folder = Path("peer").resolve()
    peer = harness.best(*blender, "-P", script, "--", mesh, GRID, SIDE, folder)
    harness.report_speedup(f"{mesh.name} beside Blender", ours.seconds, peer.seconds, at_least=3)
    harness.report("least overlap of the outlines", outline_overlap(), at_least=0.9)


def main() -> None:
    measure(harness.HERE.parents[1] / "presets/assets/well.obj")
    data = harness.folder_named_by("PROCTEX_TEST_DATA")
    if data:
        measure(data / "meshes/bob_tri.obj")
