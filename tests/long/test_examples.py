"""Runs the commands and presets in the README, the guides and the manuals.

Bakes are cut down to a few texels, frames and seeds, unless EXAMPLES=full.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator, Optional

SOURCE = Path(__file__).resolve().parents[2]
PROCTEX = os.environ["PROCTEX"]
FULL = os.environ.get("EXAMPLES") == "full"
SMALL_IMAGES = "" if FULL else "--set size=64 --set steps=4"
SMALL = "" if FULL else f"{SMALL_IMAGES} --set frames=2 --set loop=false"
PRELUDE = f"""set -e
proctex() {{
    if [[ $1 = bake && $2 = *.json ]]; then "$PROCTEX" "$@" {SMALL_IMAGES}
    elif [ "$1" = bake ]; then "$PROCTEX" "$@" {SMALL}
    else "$PROCTEX" "$@"; fi
}}
"""

# The files that examples speak of as the reader's own.
MESHES = ["crate_low.glb", "crate_high.obj", "chair.obj", "chair.glb", "statue.obj", "level.glb", "props/crate.glb", "assets/yard/well.obj"]
IMAGES = ["wall.jpg", "normal.png", "roughness.png"]

# Likewise the nodes that a part of a preset reads, by name. Any other is an image.
OTHER_NODES: dict[str, dict[str, Any]] = {
    "sky": {"type": "light_cube"},
    "swarm": {"type": "particles"},
    **{name: {"type": "dragonfly"} for name in ("fine", "plain", "speck")},
}


def run(script: str, place: str) -> None:
    done = subprocess.run(["bash", "-c", PRELUDE + script], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"[  FAILED  ] {place}: status {done.returncode}\n{script}\n{done.stderr}")


def supply_files() -> None:
    for name in MESHES:
        model = {"type": "mesh", "path": "builtin:court.obj"}
        copy = {"nodes": {"model": model}, "outputs": [{"from": "model", "path": name}]}
        Path("copy.json").write_text(json.dumps(copy))
        run("proctex bake copy.json", name)
    for name in IMAGES:
        run(f"convert '{SOURCE}/presets/assets/pebbles.png' {name}", name)
    run("""proctex bake sequence --set 'outputs=[{"from": "cell", "path": "render/smoke.{frame}.exr"}]'""", "a render")


def completed(part: str) -> str:
    """A whole preset from one output, from some nodes, or from a preset's members."""
    given = json.loads(part if part.startswith("{") else "{" + part + "}")
    preset = {"outputs": [given]} if "from" in given else given if "nodes" in given else {"nodes": given}
    nodes = preset.setdefault("nodes", {"spare": {"type": "noise"}})
    if "outputs" not in preset:
        preset["outputs"] = [{"from": list(nodes)[-1], "path": "part_{frame}.png"}]
    while True:
        Path("part.json").write_text(json.dumps(preset))
        said = subprocess.run([PROCTEX, "check", "part.json"], capture_output=True, text=True).stderr
        missing = re.search(r'no node "(\w+)"', said)
        if not missing or missing[1] in nodes:
            return json.dumps(preset)
        nodes[missing[1]] = OTHER_NODES.get(missing[1], {"type": "rock_texture"})


def blocks_of(page: Path) -> Iterator[tuple[str, str, str]]:
    """The place, language and text of each example."""
    text = page.read_text()
    if page.suffix == ".md":
        found = [(m, m[1], m[2]) for m in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.M | re.S)]
    else:
        found = [
            (m, "json" if m[1].startswith("{") else "sh", m[1].replace("\\-", "-").replace("\\(aq", "'").replace("\\e", "\\"))
            for m in re.finditer(r"^\.nf\n(.*?)^\.fi$", text, re.M | re.S)
        ]
    for match, language, body in found:
        yield f"{page.name}:{text.count(chr(10), 0, match.start()) + 1}", language, body


def name_in(body: str) -> Optional[str]:
    """An example that begins with a file's name, in a comment, is saved under it for later ones."""
    named = re.match(r"// (\w+\.(json|glsl))\n", body)
    return named[1] if named else None


def try_block(place: str, language: str, body: str) -> bool:
    """False if there is nothing in it to run. CI itself runs the make commands."""
    if language == "json":
        whole = body.startswith("{\n")
        name = name_in(body) or "example.json"
        Path(name).write_text(body if whole or name_in(body) else completed(body))
        run(f'"$PROCTEX" bake {name} {SMALL_IMAGES}', place)
        return True
    if language == "glsl" and (file := name_in(body)):
        Path(file).write_text(body)
    if language not in ("sh", "") or not re.search(r"^ *(proctex|oiiotool) ", body, re.M):
        return False
    run(body if FULL else re.sub(r"=1\.\.\d+", "=1..2", body), place)
    return True


def main() -> None:
    pages = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md")), *sorted(SOURCE.glob("man/*"))]
    count = 0
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.mkdir("given")
        os.chdir("given")
        supply_files()
        for page in pages:
            os.chdir(shutil.copytree(f"{folder}/given", f"{folder}/{page.name}"))
            count += sum(try_block(*block) for block in blocks_of(page))
    if count < 25:
        sys.exit(f"[  FAILED  ] only {count} examples were found")
    print(f"[  PASSED  ] {count} examples")


main()
