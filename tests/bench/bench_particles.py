"""Particles and cloth: 2,048 bodies, a million attractor particles and 128 x 128 cloth, beside NumPy."""

import sys

import harness
import peer_particles as peer

BODIES, PARTICLES, CLOTH_SIDE = 2048, 1_000_000, 128


def seconds_a_step(node: dict[str, object], steps: int) -> float:
    """Starting up and writing the file are left out, as they are for the peer."""
    outputs = [{"from": "it", "path": "it.ply"}]
    short, long = (
        harness.bake({"steps": count, "nodes": {"it": node}, "outputs": outputs}, runs=2).seconds
        for count in (1, 1 + steps)
    )
    return (long - short) / steps


def compare(what: str, kind: str, count: int, ours: float, peer_steps: int, at_least: float) -> None:
    script = harness.HERE / "peer_particles.py"
    theirs = min(float(harness.run(sys.executable, script, kind, count, peer_steps).output) for _ in range(2))
    detail = f"{1 / ours:.0f} steps a second beside {1 / theirs:.0f}"
    harness.report(f"{what} beside NumPy", theirs / ours, "x", at_least, detail=detail)


def cloud(count: int) -> dict[str, object]:
    return {"count": count, "shape": "box", "extent": 2}


def main() -> None:
    gravitation = {"softening": peer.SOFTENING}
    ours = seconds_a_step({"type": "particles", "emitters": cloud(BODIES), "gravitation": gravitation}, 600)
    compare("2,048 bodies", "bodies", BODIES, ours, 60, at_least=3)
    harness.report("2,048 bodies", 1 / ours, " steps a second", detail="published: 30")

    attractors = [{"position": position, "softening": peer.SOFTENING} for position in peer.ATTRACTORS]
    node: dict[str, object] = {"type": "particles", "emitters": cloud(PARTICLES), "attractors": attractors}
    ours = seconds_a_step({**node, "gravity": 0, "drag": peer.DRAG}, 150)
    compare("a million attractor particles", "attractors", PARTICLES, ours, 60, at_least=1)
    harness.report("a million attractor particles", 1 / ours, " steps a second", detail="published: 20")

    # The peer relaxes each side once in a substep, where proctex does so twice.
    corners = [{"from": [0, 1]}, {"from": [1, 1]}]
    node = {"type": "cloth", "resolution": CLOTH_SIDE, "anchors": corners, "substeps": peer.CLOTH_SUBSTEPS}
    ours = seconds_a_step(node, 150)
    compare(f"128 x 128 cloth, {peer.CLOTH_SUBSTEPS} substeps a step,", "cloth", CLOTH_SIDE, ours, 30, at_least=1)
