"""The error of lightmaps whose faces are a few texels wide."""

from pathlib import Path

from ao_peers import score
from ao_scenes import clutter, write_obj
from harness import bake, report


def main() -> None:
    for size, count in ((128, 49), (256, 49), (256, 225), (512, 225), (512, 900)):
        bake("ao", "--set", f"model.path={write_obj(Path('a.obj'), clutter(size + count, count))}", "--set", f"size={size}", runs=1)
        report(f"{count} boxes at {size} x {size}, RMSE", score("ours/ao.obj", "ours/ao.png")["rmse"], at_most=0.015)
