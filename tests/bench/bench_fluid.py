"""The campfire and smoke presets, beside release 1 built from this clone's history."""

from harness import PROCTEX, Run, build_release_1, report_speedup, run


def bake_with(program: str, preset: str) -> Run:
    return run(program, "bake", preset, "-o", "out", "--force")


def main() -> None:
    if not (old := build_release_1()):
        return
    for preset in ("campfire", "smoke"):
        # In turns, since the machine's speed drifts. The first of each fills the shader cache.
        pairs = [(bake_with(PROCTEX, preset).seconds, bake_with(old, preset).seconds) for _ in range(3)]
        report_speedup(preset, min(ours for ours, _ in pairs), min(theirs for _, theirs in pairs), at_least=1.5)
