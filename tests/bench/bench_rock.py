"""A rock to OBJ beside NumPy and scikit-image, and how time and memory grow with the volume."""

import re
import sys
from pathlib import Path

import numpy as np
from harness import HERE, bake, report, report_speedup, run


def enclosed_volume(path: str) -> float:
    lines = [line.split() for line in Path(path).read_text().splitlines() if line]
    points = np.array([line[1:4] for line in lines if line[0] == "v"], float)
    faces = np.array([[c.split("/")[0] for c in line[1:]] for line in lines if line[0] == "f"], int)
    return float(np.linalg.det(points[faces - 1]).sum() / 6)


def beside_the_peer() -> None:
    ours = [bake("rock", "-v", runs=1) for _ in range(4)]
    peers = [run(sys.executable, HERE / "peer_rock.py", "peer.obj") for _ in range(2)]
    report_speedup(
        "the rock to OBJ, whole process",
        min(result.seconds for result in ours),
        min(result.seconds for result in peers),
        at_least=5,
    )
    report_speedup(
        "extraction alone, where ours also drops floaters",
        min(float(re.findall(r"extracted .* in (\S+) s", result.errors)[0]) for result in ours),
        min(float(result.output) for result in peers),
        at_least=1,
    )
    ratio = enclosed_volume("ours/rock.obj") / enclosed_volume("peer.obj")
    report("our rock's volume over the peer's", ratio, at_least=0.995, at_most=1.005)


def growth() -> None:
    sides = (256, 512)
    small, large = (bake("rock", "--set", f"column.resolution={side}", runs=1) for side in sides)
    report("memory at 512 cubed", large.peak_mb, " MB", at_most=2000)
    report(
        "time per sample at 512 cubed, over that at 256 cubed",
        large.seconds / small.seconds / 8,
        at_most=1.1,
        detail=f"{large.seconds:.1f} s and {small.seconds:.1f} s",
    )


def main() -> None:
    beside_the_peer()
    growth()
