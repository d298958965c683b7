"""Generated meshes for the lightmap benchmarks and for fitting the denoiser. None has UVs."""

from pathlib import Path
from typing import Iterable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mesh = tuple[Floats, NDArray[np.int64]]  # points, and quads of their numbers

CUBE = np.array([[x, y, z] for x in (-0.5, 0.5) for y in (0, 1) for z in (-0.5, 0.5)], float)
CUBE_FACES = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])


def join(meshes: Iterable[Mesh]) -> Mesh:
    points, quads = zip(*meshes)
    firsts = np.cumsum([0] + [len(some) for some in points])
    return np.concatenate(points), np.concatenate([q + first for q, first in zip(quads, firsts)])


def write_obj(path: Path, mesh: Mesh) -> Path:
    with path.open("w") as out:
        np.savetxt(out, mesh[0], "v %.7g %.7g %.7g")
        np.savetxt(out, mesh[1] + 1, "f %d %d %d %d")
    return path


def box(foot: Iterable[float], size: Iterable[float], turn: float = 0) -> Mesh:
    cos, sin = np.cos(turn), np.sin(turn)
    rotation = np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])
    return CUBE * list(size) @ rotation + list(foot), CUBE_FACES


def grid(points: Floats, closed: bool = False) -> Mesh:
    """Of points in rows and columns; a closed one wraps both ways."""
    rows, columns = points.shape[:2]
    numbers = np.arange(rows * columns).reshape(rows, columns)
    numbers = np.pad(numbers, (0, 1), "wrap") if closed else numbers
    corners = [numbers[:-1, :-1], numbers[:-1, 1:], numbers[1:, 1:], numbers[1:, :-1]]
    return points.reshape(-1, 3), np.stack(corners, -1).reshape(-1, 4)


def waves(points: Floats, seed: int, frequency: float, octaves: int) -> Floats:
    """Smooth noise whose slope is about 1 in each octave."""
    random, total = np.random.default_rng(seed), np.zeros(points.shape[:-1])
    for octave in range(octaves):
        for _ in range(12):
            way = random.normal(size=3) * frequency * 2**octave
            total += np.sin(points @ way + random.uniform(0, 7)) / (4 * frequency * 2**octave)
    return total


def floor(side: float) -> Mesh:
    return grid(np.array([[[x, 0, z] for z in (-side / 2, side / 2)] for x in (-side / 2, side / 2)]))


def clutter(seed: int, count: int, gap: float = 1.5) -> Mesh:
    """Boxes that stand about on a floor, some on top of others."""
    random, across = np.random.default_rng(seed), int(np.ceil(np.sqrt(count)))
    boxes = [floor(gap * (across + 1))]
    for i in range(count):
        x, z = (np.array(divmod(i, across)) - (across - 1) / 2) * gap + random.uniform(-0.15, 0.15, 2)
        size = random.uniform(0.6, 1.1, 3)
        boxes.append(box((x, 0.001, z), size, random.uniform(0, 2) * (random.random() < 0.6)))
        if random.random() < 0.2:
            boxes.append(box((x, size[1] + 0.002, z), size * 0.6, random.uniform(0, 2)))
    return join(boxes)


def pavilion(seed: int, posts: int) -> Mesh:
    """A ring of posts and rails under a roof of slats."""
    random = np.random.default_rng(seed)
    parts = [box((0, -0.3, 0), (7, 0.3, 7))]
    for angle in np.arange(posts) * 2 * np.pi / posts:
        x, z = 2.8 * np.cos(angle), 2.8 * np.sin(angle)
        parts += [box((x, 0, z), (0.25, 3, 0.25), angle), box((x, 0.9, z), (0.1, 0.12, 14 / posts), -angle)]
    for x in np.linspace(-3, 3, posts):
        parts.append(box((x, 3, 0), (random.uniform(3, 5) / posts, 0.15, 6.5)))
    return join(parts)


def knot(seed: int, segments: int, roughness: float) -> Mesh:
    """A thick trefoil with lumps on it, as smooth as a sculpture or as rough as a scan."""
    along = np.linspace(0, 2 * np.pi, 6 * segments, endpoint=False)[:, None, None]
    around = np.linspace(0, 2 * np.pi, segments, endpoint=False)[None, :, None]
    reach = 2 + np.cos(3 * along)
    spine = np.concatenate([reach * np.cos(2 * along), np.sin(3 * along), reach * np.sin(2 * along)], -1)
    ahead = np.roll(spine, -1, 0) - np.roll(spine, 1, 0)
    side = np.cross(ahead, [0, 1, 0])
    up = np.cross(side, ahead)
    side, up = (way / np.linalg.norm(way, axis=-1, keepdims=True) for way in (side, up))
    out = side * np.cos(around) - up * np.sin(around)
    lumps = roughness * waves(spine + 0.7 * out, seed, 2, max(int(np.log2(segments / 8)), 1))
    return grid(spine + (0.7 + lumps[..., None]) * out, closed=True)


def rubble(seed: int, segments: int, stones: int) -> Mesh:
    """Rough ground, strewn with small flat things."""
    random = np.random.default_rng(seed)
    x, z = np.meshgrid(*[np.linspace(-4, 4, segments)] * 2, indexing="ij")
    flat = np.stack([x, 0 * x, z], -1)
    ground = flat + (0.55 * waves(flat, seed, 1, int(np.log2(segments / 8))))[..., None] * [0, 1, 0]
    feet = ground.reshape(-1, 3)[random.integers(segments**2, size=stones)]
    return join([grid(ground)] + [box(foot, random.uniform(0.1, 0.5, 3) * [1, 0.4, 1], random.uniform(0, 3)) for foot in feet])


def rooms(seed: int, across: int) -> Mesh:
    """Walls with gaps, pillars and shelves, most of them under a roof."""
    random, parts = np.random.default_rng(seed), [floor(5 * across)]
    for i in range(across**2):
        x, z = (np.array(divmod(i, across)) - (across - 1) / 2) * 5
        parts += [box((x - 2.4, 0, z + 0.6), (0.2, 3, 3.6)), box((x + 0.6, 0, z - 2.4), (3.6, 3, 0.2))]
        parts += [box((x - 2, 0.5 * k, z), (0.6, 0.06, 2)) for k in range(1, 5)]
        parts += [box((x + random.uniform(-1, 2), 0, z + random.uniform(-1, 2)), (0.4, 3, 0.4)) for _ in range(3)]
        if random.random() < 0.7:
            parts.append(box((x, 3, z), (5, 0.2, 5)))
    return join(parts)
