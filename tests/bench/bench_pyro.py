"""Fire in three dimensions: beside Mantaflow, in Blender's eyes, and the presets' times."""

import json
from pathlib import Path

import numpy as np
from harness import HERE, bake, folder_named_by, report, report_speedup, run
from PIL import Image


def plume(resolution: int, frames: int = 48) -> dict[str, object]:
    """As the peer's: a burning ball in a cube of 4, and one step to a frame."""
    emitter = {"position": [0, 0.7, 0], "radius": 0.5, "smoke": 1}
    gas = {"type": "pyro", "resolution": resolution, "height": 4, "substeps": 1, "emitters": emitter,
           "buoyancy": 0.6, "turbulence": 0.05, "cooling": 1, "smoke_fade": 0}
    return {"frames": frames, "fps": 24, "steps": 1, "nodes": {"gas": gas}, "outputs": [{"from": "gas.volume", "path": "{frame}.vdb"}]}


def in_blender() -> None:
    """Its default volume has a density of 1 to a unit, as ours has with a "smoke" of the grid's height."""
    emitter = {"position": [0.6, 0.7, 0.5], "radius": 0.4, "smoke": 2, "fuel": 0, "temperature": 1}
    camera = {"target": [0, 2, 0], "span": 4, "field_of_view": 0, "elevation": 0}
    gas = {"type": "pyro", "height": 4, "emitters": emitter, "smoke": 4, "intensity": 0, "cooling": 1, "camera": camera}
    bake({"size": 128, "steps": 30, "nodes": {"gas": gas}, "outputs": [{"from": "gas.volume", "path": "a.vdb"}, {"from": "gas", "path": "a.png"}]}, runs=1)
    run("blender", "-b", "-noaudio", "--python-exit-code", 1, "-P", HERE / "peer_vdb.py", "--", Path("ours/a.vdb").resolve(), Path("peer.png").resolve())
    ours, theirs = (np.asarray(Image.open(path), float)[..., 3] for path in ("ours/a.png", "peer.png"))
    report("Blender's picture of a VDB, correlated with ours", np.corrcoef(ours.ravel(), theirs.ravel())[0, 1], at_least=0.98)
    report("its mean opacity over ours", theirs.mean() / ours.mean(), at_least=0.9, at_most=1.1)


def main() -> None:
    in_blender()
    if judges := folder_named_by("PROCTEX_JUDGES"):
        for resolution in (96, 128):
            peer = json.loads(run(judges / "mantaflow-plume", resolution, 48, f"peer{resolution}").output)["seconds"]
            report_speedup(f"48 frames of {resolution} cubed", bake(plume(resolution), runs=2).seconds, peer, at_least=5)
    report("memory at 256 cubed", bake(plume(256), runs=1).peak_mb, " MB", at_most=3072)
    report("memory of 200 frames, over that of 50", bake(plume(64, 200), runs=1).peak_mb / bake(plume(64, 50), runs=1).peak_mb, at_most=1.1)
    for preset in ("pyro_explosion", "pyro_fire", "pyro_smoke", "pyro_dust"):
        report(preset, bake(preset, runs=1).seconds, " s", at_most=120)
