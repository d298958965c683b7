"""Occlusion by disks: a rippled sheet with ten times the vertices, beside the smaller one."""

import harness

FRAMES = 8


def seconds_a_frame(side: int) -> float:
    def baked(frames: int) -> float:
        nodes = {
            "waves": {"type": "noise", "octaves": 3, "speed": 1, "size": 256},
            "sheet": {"type": "height_mesh", "input": "waves", "resolution": side, "strength": 80},
            "ao": {"type": "ao", "mesh": "sheet", "method": "disks", "size": 128},
        }
        outputs = [{"from": "ao", "path": "{frame}.png"}]
        return harness.bake({"frames": frames, "nodes": nodes, "outputs": outputs}, runs=2).seconds

    return (baked(1 + FRAMES) - baked(1)) / FRAMES


def main() -> None:
    small, large = seconds_a_frame(78), seconds_a_frame(247)
    detail = f"{large:.3f} s a frame for 61,009, beside {small:.3f} s for 6,084"
    harness.report("time for ten times the vertices", large / small, "x", at_most=20, detail=detail)
