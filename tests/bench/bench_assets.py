"""Public assets at 1024 x 1024: what comes back, and the error of the map inside it."""

import json
import shutil
from pathlib import Path
from urllib.parse import unquote

from ao_judges import find_judges
from harness import bake, report, run

COMPRESSIONS = (b"KHR_draco_mesh_compression", b"_meshopt_compression")

# By what the bake says, and why the judge's answer is then not the right one.
UNLIKE_THE_JUDGE = {
    "light passes through": "the judge takes all for solid",
    "side that can be seen": "the judge bakes reversed faces from inside",
    "normals disagree": "rounding picks the side",
    "ground or backdrop": "the judge's rays start too high for so wide a scene",
}


def size_with_files(asset: Path) -> int:
    files = {asset}
    if asset.suffix == ".gltf":
        document = json.loads(asset.read_text())
        uris = (item.get("uri", "data:") for item in document["buffers"] + document.get("images", []))
        files |= {asset.parent / unquote(uri) for uri in uris if not uri.startswith("data:")}
    return sum(file.stat().st_size for file in files)


def main() -> None:
    if not (judges := find_judges()):
        return
    assets = [*judges.meshes.rglob("*.gl[bt]*"), *(judges.meshes.parent / "assets").rglob("*")]
    for asset in sorted(path for path in assets if path.suffix in (".glb", ".gltf", ".fbx", ".obj")):
        name = asset.relative_to(judges.meshes.parent)
        shutil.rmtree("ours", ignore_errors=True)
        said = bake("ao", "--set", f"model.path={asset}", runs=1).errors
        run(judges.folder / "gltf-flatten", "ours/ao.glb", "shown.obj", "shown.png")
        unlike = [why for words, why in UNLIKE_THE_JUDGE.items() if words in said]
        error = judges.figures("ao-score", "shown.obj", "shown.png")["rmse"]
        report(f"{name}, RMSE", error, at_most=None if unlike else 0.02, detail="; ".join(unlike))
        if asset.suffix in (".glb", ".gltf") and not any(mark in asset.read_bytes() for mark in COMPRESSIONS):
            lost = json.loads(run(judges.folder / "gltf-diff", asset, "ours/ao.glb").output)["lost"]
            report(f"{name}, kinds of thing lost", len(lost), at_most=0, detail=", ".join(lost))
            written = Path("ours/ao.glb").stat().st_size - Path("ours/ao.png").stat().st_size
            report(f"{name}, size without the map over the input's", written / size_with_files(asset), at_most=2)
