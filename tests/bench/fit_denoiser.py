"""Fits the denoiser's constants to generated scenes, and prints core/atlas/occlusion/tuning.c.

    make fit-denoiser [TRIALS=3000]

Each scene's rays are recorded once, by fit/record.c. Then fit/replay.c denoises the records with the
constants that an evolution strategy proposes, starting from those that proctex has. It looks for the
fewest rays that leave each scene no more than its allowed error. The benchmarks
use other scenes.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from ao_scenes import Floats, Mesh, clutter, knot, pavilion, rooms, rubble, write_obj

# The members of struct pt_ao_tuning, in order.
FIELDS = {
    "widths": 4, "full_run": 1, "run_power": 1, "tension": 1, "leverage_gains": 3, "noise_scale": 1,
    "convergence": 1, "tile_noise": 1, "texel_noise": 1, "tolerance_growth": 1, "widening": 1,
    "blur_limits": 3, "noise_in_gap": 1, "noise_in_detail": 1, "most_detail": 1,
}  # fmt: skip

OVERHEAD = 4  # the rest of a bake, in rays a texel


class Scene(NamedTuple):
    """Each is small, with the detail to a texel of a large one."""

    mesh: Mesh
    size: int
    most_error: float  # about what release 1 left on it, and under 0.015
    setting: str = "ao.falloff=0"


SCENES = {
    "fine": Scene(knot(10, 40, 0.1), 640, 0.0053),
    "smooth": Scene(knot(2, 40, 0.25), 320, 0.0102),
    "rough": Scene(knot(3, 48, 0.7), 256, 0.0147),
    "rubble": Scene(rubble(1, 96, 60), 288, 0.0145),
    "pavilion": Scene(pavilion(4, 8), 320, 0.0100),
    "hall": Scene(rooms(11, 4), 640, 0.0074),
    "rooms": Scene(rooms(5, 3), 256, 0.0123),
    "near": Scene(rooms(6, 2), 192, 0.0126, "ao.max_distance=1.5"),
    "boxes": Scene(clutter(7, 12), 192, 0.0115),
    "crowd": Scene(clutter(8, 36, 1.3), 128, 0.014),
    "spread": Scene(clutter(9, 70, 2), 160, 0.014),
}


def record(folder: Path) -> list[Path]:
    tapes = []
    for name, (mesh, size, _, setting) in SCENES.items():
        tapes.append(folder / f"{name}.tape")
        settings = [f"size={size}", setting, f"model.path={write_obj(folder / f'{name}.obj', mesh)}"]
        command = [str(folder / "record"), "bake", "ao", "-q", "--force", "-o", str(folder / "baked")]
        options = [word for setting in settings for word in ("--set", setting)]
        subprocess.run(command + options, check=True, env={**os.environ, "TAPE": str(tapes[-1])})
    return tapes


class Replay:
    def __init__(self, program: Path, tapes: list[Path]) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([program, *tapes], stdin=pipe, stdout=pipe, text=True)
        self.start = self.read()

    def read(self) -> Floats:
        assert self.process.stdout
        return np.array(self.process.stdout.readline().split(), float)

    def run(self, constants: Floats) -> Floats:
        """Each tape's error and cost."""
        print(*constants, file=self.process.stdin, flush=True)
        return self.read().reshape(-1, 2)

    def badness(self, constants: Floats) -> float:
        errors, costs = self.run(constants).T
        excess = np.log(errors / [scene.most_error for scene in SCENES.values()])
        return float(np.nan_to_num(np.mean(np.log(costs + OVERHEAD) + 3 * np.maximum(excess, 0)), nan=99))


def fit(replay: Replay, trials: int) -> Floats:
    """The separable CMA-ES of Ros and Hansen, 2008, over the logarithms, without evolution paths."""
    random, mean = np.random.default_rng(0), np.log(replay.start)
    spread = np.full(len(mean), 0.15)
    weights = np.log(8.5) - np.log(np.arange(1, 9))
    weights /= weights.sum()
    for _ in range(trials // 20):
        steps = random.normal(size=(10, len(mean)))
        steps = np.concatenate([steps, -steps])
        best = steps[np.argsort([replay.badness(np.exp(mean + spread * step)) for step in steps])[:8]]
        mean += spread * (weights @ best)
        spread = np.minimum(spread * np.sqrt(0.9 + 0.1 * weights @ best**2), 0.25)
    return np.array([float(f"{value:.3g}") for value in np.exp(mean)])


def print_source(constants: Floats) -> None:
    print('/* Printed by `make fit-denoiser`. */\n#include "atlas/occlusion/tuning.h"\n')
    print("const struct pt_ao_tuning pt_ao_fitted_tuning = {")
    values = iter(constants)
    for name, count in FIELDS.items():
        text = ", ".join(f"{next(values)}F" for _ in range(count))
        print(f"    .{name} = {{{text}}}," if count > 1 else f"    .{name} = {text},")
    print("};")


def main() -> None:
    folder, trials = Path(sys.argv[1]), int(sys.argv[2])
    tapes = record(folder)
    replay = Replay(folder / "replay", tapes)
    assert len(replay.start) == sum(FIELDS.values())
    constants = fit(replay, trials)
    for tape, was, now in zip(tapes, replay.run(replay.start), replay.run(constants)):
        print(f"{tape.stem}: error {was[0]:.4f} to {now[0]:.4f}, cost {was[1]:.1f} to {now[1]:.1f}", file=sys.stderr)
    print_source(constants)


if __name__ == "__main__":
    main()
