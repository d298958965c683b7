"""Lightmaps of dense meshes at 1024 x 1024, beside release 1 built from this clone's history."""

from ao_peers import meshes, score
from harness import PROCTEX, build_release_1, report, report_speedup, run


def main() -> None:
    if not (old := build_release_1()):
        return
    programs = {"ours": PROCTEX, "theirs": old}
    for mesh in meshes(["pizza.obj", "koala.obj", "zdm2.glb"]):
        times: dict[str, list[float]] = {folder: [] for folder in programs}
        # In turns, since the machine's speed drifts. The first of each fills the shader cache.
        for folder, program in [*programs.items()] * 6:
            times[folder].append(run(program, "bake", "ao", "--force", "-o", folder, "--set", f"model.path={mesh}").seconds)
        report_speedup(mesh.stem, min(times["ours"]), min(times["theirs"]), at_least=1.5)
        ours, theirs = (score(f"{folder}/ao.obj", f"{folder}/ao.png")["rmse"] for folder in programs)
        report(f"{mesh.stem}, RMSE", ours, at_most=theirs)
