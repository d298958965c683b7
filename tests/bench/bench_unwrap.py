"""Unwrapping at 1024 x 1024, against figures recorded for xatlas; PROCTEX_MESH picks one mesh."""

from ao_judges import chosen, find_judges
from harness import report

# Debian has no xatlas. The seconds are from two cores of an AMD EPYC.
XATLAS_CHARTS = {"gazebo_nouv": 304, "wingnut": 12, "koala": 77}
XATLAS_SECONDS = {"koala": 19.3}


def main() -> None:
    if not (judges := find_judges()):
        return
    for mesh in chosen(list(XATLAS_CHARTS)):
        baked = judges.bake(mesh, "--set", "ao.method=rays", "--set", "ao.samples=4", runs=2)
        atlas = judges.figures("mesh-check", "ours/ao.obj")
        report(f"{mesh}, overlapping texels", atlas["uv_overlap_texels"], at_most=0)
        report(f"{mesh}, coverage", atlas["uv_coverage"], at_least=0.55)
        report(f"{mesh}, area within twice the mean density", atlas["area_within_2x_density"], at_least=0.95)
        report(f"{mesh}, charts", atlas["uv_charts"], at_most=3 * XATLAS_CHARTS[mesh])
        limit = XATLAS_SECONDS[mesh] / 5 if mesh in XATLAS_SECONDS else None
        report(f"{mesh}, unwrapping, with the lightest bake", baked.seconds, " s", at_most=limit)
