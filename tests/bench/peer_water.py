"""The water benchmark's job in NumPy and Pillow: peer_water.py SIDE STEPS FRAMES STEPS_PER_FRAME RAIN."""

import sys

import numpy as np
from PIL import Image

side, steps, frames, steps_per_frame, rain = map(int, sys.argv[1:])
random = np.random.default_rng(0)
height = np.zeros((side, side), np.float32)
velocity = np.zeros_like(height)


def drop() -> None:
    x, y, bigness = random.random(3) * (side, side, 1)
    radius = 4 * (0.75 + 0.5 * bigness)
    columns, rows = (np.arange(int(c - 5.2 * radius), int(c + 5.2 * radius) + 1) for c in (x, y))
    u = ((columns + 0.5 - x) ** 2 + (rows[:, None] + 0.5 - y) ** 2) / (2 * radius**2)
    dent = 0.45 * (0.5 + 0.5 * bigness) * (1 - 2 * u + u * u / 2) * np.exp(-u)
    height[np.ix_(rows % side, columns % side)] -= dent


def step() -> None:
    global height, velocity
    for _ in range(int(rain / (30 * steps_per_frame) + random.random())):
        drop()
    p = np.pad(height, 1, mode="wrap")
    laplacian = p[:-2, 1:-1] + p[2:, 1:-1] + p[1:-1, :-2] + p[1:-1, 2:] - 4 * height
    velocity += 0.4 * (laplacian - 0.002 * height)
    height = 0.992 * height + 0.48 * velocity + 0.005 * laplacian


def save(path: str) -> None:
    p = np.pad(height, 1, mode="wrap") * (48 / 2)
    x, y = p[1:-1, :-2] - p[1:-1, 2:], p[2:, 1:-1] - p[:-2, 1:-1]
    scale = 127.5 / np.sqrt(x * x + y * y + 1)
    Image.fromarray((np.dstack([x * scale, y * scale, scale]) + 128).astype(np.uint8)).save(path)


for frame in range(frames):
    for _ in range(steps_per_frame if frame else steps):
        step()
    save(f"peer/{frame:04}.png")
