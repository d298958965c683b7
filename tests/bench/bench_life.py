"""Life: a 4096 x 4096 torus soup for 500 generations, beside bgolly's QuickLife."""

import re
from pathlib import Path

import numpy as np
from PIL import Image

import harness

SIDE, GENERATIONS = 4096, 500


def baked(steps: int, runs: int) -> tuple[harness.Run, np.ndarray]:
    preset = {
        "size": SIDE,
        "steps": steps,
        "nodes": {"life": {"type": "life"}},
        "outputs": [{"from": "life", "path": "life.png"}],
    }
    return harness.bake(preset, runs=runs), np.asarray(Image.open("ours/life.png")) > 0


def main() -> None:
    _, soup = baked(0, 1)
    rows = np.where(soup, ord("o"), ord("b")).astype(np.uint8)
    body = "$\n".join(row.tobytes().decode() for row in rows)
    lines = "\n".join(re.findall(".{1,70}", body))
    Path("soup.rle").write_text(
        f"#CXRLE Pos={-SIDE // 2},{-SIDE // 2}\n"
        f"x = {SIDE}, y = {SIDE}, rule = B3/S23:T{SIDE},{SIDE}\n{lines}!\n"
    )
    ours, end = baked(GENERATIONS, 3)
    peer = harness.run("bgolly", "-q", "-q", "-m", GENERATIONS, "-o", "end.rle", "soup.rle")
    cells = Path("end.rle").read_text().split("\n", 1)[1]
    population = sum(int(count or 1) for count in re.findall(r"(\d*)o", cells.replace("\n", "")))
    harness.report("cells by which the populations differ", abs(population - int(end.sum())), at_most=0)
    harness.report_speedup("Life beside bgolly", ours.seconds, peer.seconds, at_least=6)
