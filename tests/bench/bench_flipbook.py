"""Flipbooks: the campfire's 8 x 8 sheet of 256 x 256 frames, beside its bare simulation."""

import json

import harness


def main() -> None:
    campfire = json.loads(harness.run(harness.PROCTEX, "presets", "campfire").output)
    sheet = campfire["outputs"][0]
    last_frame = {"from": sheet["from"], "path": "last.png", "frame": campfire["frames"] - 1}
    bare = harness.bake({**campfire, "outputs": [last_frame]}, runs=2).seconds
    for what, outputs in [("the sheet", [sheet]), ("with motion and preview", campfire["outputs"])]:
        seconds = harness.bake({**campfire, "outputs": outputs}, runs=2).seconds
        detail = f"{seconds:.2f} s beside {bare:.2f} s"
        harness.report(f"{what}, over the simulation", seconds / bare, "x", at_most=1.5, detail=detail)
