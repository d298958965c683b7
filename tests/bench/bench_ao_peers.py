"""Ambient occlusion at 1024 x 1024 beside Cycles and Embree; PROCTEX_MESH picks one mesh."""

from pathlib import Path

import numpy as np
from ao_judges import Judges, chosen, find_judges
from harness import report, report_speedup, run

EMBREE_RAYS = 64
# The error of a stratified estimate of a function with edges falls as this power of its samples.
CONVERGENCE = 0.75


def diagonal(path: str) -> float:
    lines = Path(path).read_text().splitlines()
    points = np.array([line.split()[1:4] for line in lines if line.startswith("v ")], float)
    return float(np.linalg.norm(np.ptp(points, axis=0)))


def score(judges: Judges, what: str, limit: float, *reach: float) -> float:
    figures = judges.figures("ao-score", "ours/ao.obj", "ours/ao.png", *reach)
    report(f"{what}, RMSE", figures["rmse"], at_most=limit)
    report(f"{what}, bias", figures["bias"], at_least=-0.005, at_most=0.005)
    return figures["rmse"]


def beside_embree(judges: Judges, mesh: str, seconds: float, error: float) -> None:
    """Embree gets the rays that should match our error, but no more than 256."""

    def embree(rays: int) -> tuple[float, float]:
        baked = run(judges.folder / "ao-score", "--bake", "ours/ao.obj", 1024, rays, "embree.png")
        return baked.seconds, judges.figures("ao-score", "ours/ao.obj", "embree.png")["rmse"]

    rays = min(round(EMBREE_RAYS * (embree(EMBREE_RAYS)[1] / error) ** (1 / CONVERGENCE)), 256)
    peer_seconds, peer_error = embree(rays)
    what = f"{mesh} beside Embree at {rays} rays and RMSE {peer_error:.4f}"
    report_speedup(what, seconds, peer_seconds, at_least=1)


def measure(judges: Judges, mesh: str) -> None:
    ours = judges.bake(mesh)
    error = score(judges, mesh, 0.015)
    cycles = run(judges.folder / "cycles-bake", "ours/ao.obj", 1024, 64, "cycles.png")
    report_speedup(f"{mesh} beside Cycles", ours.seconds, cycles.seconds, at_least=10)
    beside_embree(judges, mesh, ours.seconds, error)

    reach = diagonal("ours/ao.obj") / 10
    near = judges.bake(mesh, "--set", f"ao.max_distance={reach}", runs=2)
    what = f"{mesh} within a tenth of its diagonal"
    score(judges, what, 0.02, reach)
    report_speedup(f"{what}, beside Cycles", near.seconds, cycles.seconds, at_least=3)


def main() -> None:
    if judges := find_judges():
        for mesh in chosen(["gazebo", "bob_tri", "pizza"]):
            measure(judges, mesh)
