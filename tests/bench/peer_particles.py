"""The particle benchmarks' steps in NumPy: peer_particles.py bodies|attractors|cloth COUNT STEPS.

It prints the seconds that a step takes. Arrays are float32, with a row for each axis.
"""

import sys
import time
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]
Step = Callable[[], None]

DT = 1 / 30
SOFTENING = 0.05
ATTRACTORS = [(-1.0, 0.0, 0.0), (1.0, 0.5, 0.0)]
DRAG = 0.1
CLOTH_SUBSTEPS = 16


def column(*values: float) -> Array:
    return np.array(values, np.float32)[:, None]


def cloud(count: int) -> tuple[Array, Array]:
    position = np.random.default_rng(0).uniform(-1, 1, (3, count)).astype(np.float32)
    return position, np.zeros_like(position)


def bodies(count: int) -> Step:
    position, velocity = cloud(count)
    rows = 64  # at a time, so that the pairs stay in the cache

    def step() -> None:
        nonlocal position
        position += DT / 2 * velocity
        for first in range(0, count, rows):
            way = position[:, None, :] - position[:, first : first + rows, None]
            squared = np.einsum("aij,aij->ij", way, way) + SOFTENING**2
            weight = DT / count / (squared * np.sqrt(squared))
            velocity[:, first : first + rows] += np.einsum("aij,ij->ai", way, weight)
        position += DT / 2 * velocity

    return step


def attractors(count: int) -> Step:
    position, velocity = cloud(count)
    age = np.zeros(count, np.float32)

    def step() -> None:
        nonlocal position, velocity, age
        age += DT
        position += DT / 2 * velocity
        velocity *= float(np.exp(-DRAG * DT))
        for attractor in ATTRACTORS:
            way = column(*attractor) - position
            squared = np.einsum("ai,ai->i", way, way) + SOFTENING**2
            way *= DT / (squared * np.sqrt(squared))
            velocity += way
        position += DT / 2 * velocity

    return step


def length(vectors: Array) -> Array:
    result: Array = np.sqrt(np.einsum("aij,aij->ij", vectors, vectors))
    return result


class Cloth:
    """A sheet of 2 x 2 that hangs by its top corners, with one sweep of each constraint a substep."""

    def __init__(self, side: int) -> None:
        self.spacing = 2 / (side - 1)
        x, y = np.meshgrid(*2 * [np.linspace(-1, 1, side, dtype=np.float32)])
        self.position = np.stack([x, y, np.zeros_like(x)])
        self.before = self.position.copy()
        self.anchors = [self.position[:, -1:, i : i + 1].copy() for i in (0, side - 1)]
        self.slack = [length(self.position - anchor) for anchor in self.anchors]
        random = np.random.default_rng(0)
        self.waves, self.gusts = (random.normal(0, s, (6, 3)).astype(np.float32) for s in (3, 0.1))
        self.time = 0.0

    def keep_apart(self, a: Array, b: Array, rest: float, stiffness: float) -> None:
        way = b - a
        way *= stiffness / 2 * (1 - rest / length(way))
        a += way
        b -= way

    def relax(self) -> None:
        p, side = self.position, self.position.shape[1]
        for lines in (p, p.transpose(0, 2, 1)):
            for first in range(3):
                a, middle, b = (lines[:, first + i : side - 2 + i : 3] for i in range(3))
                way = 0.03 / 3 * (2 * middle - a - b)
                a += way / 2
                middle -= way
                b += way / 2
        for first in range(2):
            low, high = p[:, first:-1:2], p[:, first + 1 :: 2]
            self.keep_apart(low[..., :-1], high[..., 1:], self.spacing * 2**0.5, 0.3)
            self.keep_apart(low[..., 1:], high[..., :-1], self.spacing * 2**0.5, 0.3)
        for lines in (p, p.transpose(0, 2, 1)):
            for first in range(2):
                self.keep_apart(lines[:, first:-1:2], lines[:, first + 1 :: 2], self.spacing, 1)

    def advance(self, dt: float) -> None:
        p = self.position
        self.time += dt
        velocity = (p - self.before) * float(np.exp(-0.3 * dt) / dt)
        velocity[1] -= 9.81 * dt
        up, across = np.gradient(p, axis=(1, 2))
        normal = np.cross(across, up, axis=0)
        normal /= length(normal)
        phases = self.waves @ p.reshape(3, -1) - 3 * self.time
        airflow = (self.gusts.T @ np.sin(phases) + column(0.5, 0, 1)).reshape(p.shape) - velocity
        caught = 1.5 * dt * length(airflow)
        velocity += normal * (np.einsum("aij,aij->ij", airflow, normal) * caught / (1 + caught))
        self.before, self.position = p, p + dt * velocity
        for anchor, slack in zip(self.anchors, self.slack):
            way = self.position - anchor
            self.position -= way * np.maximum(1 - slack / (length(way) + 1e-20), 0)

    def step(self) -> None:
        for _ in range(CLOTH_SUBSTEPS):
            self.relax()
            self.advance(DT / CLOTH_SUBSTEPS)


def main() -> None:
    kind, count, steps = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    step = Cloth(count).step if kind == "cloth" else {"bodies": bodies, "attractors": attractors}[kind](count)
    step()
    began = time.perf_counter()
    for _ in range(steps):
        step()
    print((time.perf_counter() - began) / steps)


if __name__ == "__main__":
    main()
