"""Ambient occlusion at 1024 x 1024 beside Cycles and Embree; PROCTEX_MESH picks one mesh."""

import os
from pathlib import Path
from statistics import median

import numpy as np
from ao_peers import cycles, embree, meshes, score
from harness import PROCTEX, Argument, report, report_speedup, run

RUNS, EMBREE_RAYS = 5, 64
# The error of a stratified estimate of a function with edges falls as this power of its samples.
CONVERGENCE = 0.75


def diagonal(path: str) -> float:
    lines = Path(path).read_text().splitlines()
    points = np.array([line.split()[1:4] for line in lines if line.startswith("v ")], float)
    return float(np.linalg.norm(np.ptp(points, axis=0)))


def time_bakes(mesh: Path, runs: int, *options: Argument, cold: bool = False) -> list[float]:
    """A cold run has an empty shader cache of its own, as on a new machine."""
    command = (PROCTEX, "bake", "ao", "--force", "-o", "ours", "--set", f"model.path={mesh}", *options)
    caches = [os.path.abspath(f"cache_{mesh.stem}_{i}" if cold else "cache") for i in range(runs + (not cold))]
    return [run(*command, environment={"MESA_SHADER_CACHE_DIR": cache}).seconds for cache in caches][-runs:]


def report_beside(what: str, ours: list[float], peer: float, at_least: float) -> None:
    detail = f"{min(ours):.2f} to {max(ours):.2f} s beside {peer:.1f} s: {peer / max(ours):.0f}x to {peer / min(ours):.0f}x"
    report(what, peer / median(ours), "x", at_least, detail=detail)


def check_error(what: str, limit: float, *reach: float) -> float:
    figures = score("ours/ao.obj", "ours/ao.png", *reach)
    report(f"{what}, RMSE", figures["rmse"], at_most=limit)
    report(f"{what}, bias", figures["bias"], at_least=-0.005, at_most=0.005)
    return figures["rmse"]


def beside_embree(name: str, seconds: float, error: float) -> None:
    """Embree gets the rays that should match our error, but no more than 256."""

    def bake(rays: int) -> tuple[float, float]:
        return embree("--bake", "ours/ao.obj", 1024, rays, "embree.png").seconds, score("ours/ao.obj", "embree.png")["rmse"]

    rays = min(round(EMBREE_RAYS * (bake(EMBREE_RAYS)[1] / error) ** (1 / CONVERGENCE)), 256)
    peer_seconds, peer_error = bake(rays)
    report_speedup(f"{name} beside Embree at {rays} rays and RMSE {peer_error:.4f}", seconds, peer_seconds, at_least=1)


def measure(mesh: Path) -> None:
    name, cold, warm = mesh.stem, time_bakes(mesh, 3, cold=True), time_bakes(mesh, RUNS)
    error = check_error(name, 0.015)
    peer = cycles("ours/ao.obj", 1024, 64, "cycles.png").seconds
    report(f"{name}, Cycles' RMSE", score("ours/ao.obj", "cycles.png")["rmse"])
    report_beside(f"{name} beside Cycles", warm, peer, 10)
    report_beside(f"{name} beside Cycles, with a cold shader cache", cold, peer, 5)
    beside_embree(name, median(warm), error)

    reach = diagonal("ours/ao.obj") / 10
    near = time_bakes(mesh, 2, "--set", f"ao.max_distance={reach}")
    what = f"{name} within a tenth of its diagonal"
    check_error(what, 0.02, reach)
    report_beside(f"{what}, beside Cycles", near, peer, 3)


def main() -> None:
    for mesh in meshes(["gazebo.obj", "bob_tri.obj", "pizza.obj", "koala.obj"]):
        measure(mesh)
