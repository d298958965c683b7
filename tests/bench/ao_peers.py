"""The lightmap benchmarks' meshes, and the programs that ours are scored and timed beside."""

import json
import os
from pathlib import Path
from typing import Sequence

from ao_scenes import knot, pavilion, rooms, write_obj
from harness import HERE, Argument, Run, folder_named_by, run


def meshes(public: Sequence[str]) -> list[Path]:
    """Those of the data folder, or else generated ones; or the one that PROCTEX_MESH names."""
    if os.environ.get("PROCTEX_TEST_DATA") and (data := folder_named_by("PROCTEX_TEST_DATA")):
        paths = [data / "meshes" / name for name in public]
    else:
        made = {"pavilion": pavilion(20, 24), "sculpture": knot(21, 64, 0.25), "scan": knot(22, 90, 0.6), "level": rooms(23, 7)}
        paths = [write_obj(Path(f"{name}.obj"), mesh) for name, mesh in made.items()]
    return [path for path in paths if os.environ.get("PROCTEX_MESH", path.stem) == path.stem]


def embree(*arguments: Argument) -> Run:
    if not Path("embree").exists():
        run("cc", "-O2", "-fopenmp", HERE / "peer_embree.c", "-o", "embree", "-lembree3", "-lpng", "-lm")
    return run("./embree", *arguments)


def score(mesh: Argument, image: Argument, *reach: float) -> dict[str, float]:
    """The map's `rmse` and `bias`."""
    figures: dict[str, float] = json.loads(embree(mesh, image, *reach).output)
    return figures


def cycles(mesh: Argument, size: int, samples: int, image: Argument) -> Run:
    return run("blender", "-b", "-noaudio", "--python-exit-code", 1, "-P", HERE / "peer_cycles.py", "--", mesh, size, samples, image)
