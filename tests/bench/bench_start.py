"""Starting up, beside Blender; and writing PNGs, beside Pillow."""

import time

from PIL import Image

import harness

FRAMES = 64


def starting() -> None:
    tiny = {"size": 16, "nodes": {"it": {"type": "noise"}}, "outputs": [{"from": "it", "path": "it.png"}]}
    warm = harness.bake(tiny, runs=5)
    command = (harness.PROCTEX, "bake", "preset.json", "-o", "ours")
    skipped = harness.best(*command, runs=5)
    cold = harness.run(*command, "--force", environment={"MESA_SHADER_CACHE_DISABLE": "true"})
    blender = harness.best("blender", "--background", "--factory-startup", "--python-expr", "pass")
    harness.report_speedup("a tiny bake beside Blender's starting and ending", warm.seconds, blender.seconds)
    harness.report("that bake without the driver's shader cache", cold.seconds, " s")
    harness.report("finding it up to date", skipped.seconds, " s")


def writing() -> None:
    """The image is still, so a frame costs only its encoding, readback, compression and hash."""
    nodes = {"bumps": {"type": "noise"}, "it": {"type": "normal_map", "input": "bumps"}}
    outputs = [{"from": "it", "path": "{frame}.png"}]
    ours = harness.bake({"size": 1024, "frames": FRAMES, "nodes": nodes, "outputs": outputs})
    image = Image.open("ours/0000.png").copy()
    for level in (1, 6):
        began = time.perf_counter()
        for _ in range(8):
            image.save("peer.png", compress_level=level)
        peer = (time.perf_counter() - began) * FRAMES / 8
        harness.report_speedup(f"{FRAMES} PNGs of 1024 x 1024 beside Pillow at level {level}", ours.seconds, peer)


def main() -> None:
    starting()
    writing()
