"""Cascades: the time that a 720p frame of the whole scene takes, by stage."""

import re
from collections import defaultdict

import harness

FRAMES = 12


def stages_by_frame(log: str) -> list[dict[str, float]]:
    """Each frame ends with its resolve."""
    frames: list[dict[str, float]] = [defaultdict(float)]
    for stage, seconds in re.findall(r"stage (.+): ([0-9.]+) s", log):
        frames[-1][stage] += float(seconds)
        if stage == "resolve":
            frames.append(defaultdict(float))
    return frames[:-1]


def main() -> None:
    first = harness.bake("cascades", "--set", "frames=1", runs=2)
    more = ("--set", f"frames={FRAMES + 1}")
    whole = harness.bake("cascades", *more, runs=1)
    profiled = harness.bake("cascades", *more, "--set", "view.profile=true", "-v", runs=1)

    # The first frame also pays for the steps before it, the shadow map and the uploads.
    frames = stages_by_frame(profiled.errors)[1:]
    if len(frames) != FRAMES:
        raise RuntimeError(f"expected the stages of {FRAMES} frames, but found {len(frames)}")
    means = {stage: sum(frame[stage] for frame in frames) / FRAMES for stage in frames[0]}
    harness.report("the scene and its first frame", first.seconds, " s")
    harness.report(
        "each further frame, with its glow and PNG",
        1000 * (whole.seconds - first.seconds) / FRAMES,
        " ms",
        detail=f"peak {whole.peak_mb:.0f} MB",
    )
    for stage, seconds in means.items():
        harness.report(f"stage {stage}", 1000 * seconds, " ms")
    harness.report("those stages together", 1000 * sum(means.values()), " ms")
