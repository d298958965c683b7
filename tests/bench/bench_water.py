"""Water: 64 normal maps of 1024 x 1024 after 200 steps, beside NumPy and Pillow."""

import sys
from pathlib import Path

from PIL import Image

import harness

SIDE, STEPS, FRAMES, STEPS_PER_FRAME, RAIN = 1024, 200, 64, 2, 30


def preset(side: int, frames: int) -> dict[str, object]:
    return {
        "size": side,
        "steps": STEPS,
        "frames": frames,
        "steps_per_frame": STEPS_PER_FRAME,
        "nodes": {
            "pond": {"type": "water", "rain": RAIN},
            "ripples": {"type": "normal_map", "input": "pond", "strength": 48},
        },
        "outputs": [{"from": "ripples", "path": "{frame}.png"}],
    }


def main() -> None:
    ours = harness.bake(preset(SIDE, FRAMES))
    Path("peer").mkdir()
    script = harness.HERE / "peer_water.py"
    peer = harness.run(sys.executable, script, SIDE, STEPS, FRAMES, STEPS_PER_FRAME, RAIN)
    harness.report_speedup("water beside NumPy and Pillow", ours.seconds, peer.seconds, at_least=8)

    # The peer's rain falls elsewhere, so sizes are compared on our own pixels.
    our_bytes = pillow_bytes = 0
    for path in sorted(Path("ours").glob("*.png"))[::8]:
        Image.open(path).save("again.png")
        our_bytes += path.stat().st_size
        pillow_bytes += Path("again.png").stat().st_size
    harness.report("file size beside Pillow's", our_bytes / pillow_bytes, "x", at_most=1.25)

    few, many = (harness.bake(preset(512, frames), runs=1).peak_mb for frames in (100, 1000))
    detail = f"{many:.0f} MB beside {few:.0f} MB, at 512 x 512"
    harness.report("peak memory, 1,000 frames beside 100", many / few, "x", at_most=1.1, detail=detail)
