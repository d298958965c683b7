"""The campfire and smoke presets, beside release 1 built from this clone's history."""

import subprocess

from harness import HERE, PROCTEX, Run, report_speedup, run

RELEASE_1 = "5164fb3"


def bake_with(program: str, preset: str) -> Run:
    return run(program, "bake", preset, "-o", "out", "--force")


def main() -> None:
    sources = subprocess.run(["git", "-C", HERE.parents[1], "archive", "--prefix=old/", RELEASE_1], capture_output=True)
    if sources.returncode:
        print("  left out, without the commit of release 1")
        return
    subprocess.run(["tar", "-x"], input=sources.stdout, check=True)
    run("make", "-C", "old")
    for preset in ("campfire", "smoke"):
        # In turns, since the machine's speed drifts. The first of each fills the shader cache.
        pairs = [(bake_with(PROCTEX, preset).seconds, bake_with("old/build/proctex", preset).seconds) for _ in range(3)]
        report_speedup(preset, min(ours for ours, _ in pairs), min(old for _, old in pairs), at_least=1.5)
