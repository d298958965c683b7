"""The preset `rock` in NumPy and scikit-image: peer_rock.py OUT.obj

It makes the same field, a layer at a time so that the arrays stay in the cache, and prints the
seconds that marching cubes took.
"""

import sys
import time
from itertools import product
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from skimage.measure import marching_cubes

Array = Any
TURN = 6.2831853
LATTICE = np.array([0x8DA6B343, 0xD8163841, 0xCB1AB31F], np.uint32)


def mixed(x: Array) -> Array:
    x = (x ^ x >> 16) * np.uint32(0x85EBCA6B)
    x = (x ^ x >> 13) * np.uint32(0xC2B2AE35)
    return x ^ x >> 16


def whole(x: Array) -> Array:
    return np.atleast_1d(x).astype(np.int32).view(np.uint32)


def following(seed: Array, value: Array) -> Array:
    return mixed(seed + np.uint32(0x9E3779B9) * (whole(value) + 1))


def unit(h: Array) -> Array:
    return (h >> 8).astype(np.float32) * 2.0**-24


def unit3(h: Array) -> Array:
    return [(h >> shift & 1023).astype(np.float32) * (1 / 1024) + 1 / 2048 for shift in (0, 10, 20)]


def smoothstep(low: float, high: float, x: Array) -> Array:
    t = np.clip((x - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)


def rotated(p: Array, seed: Array) -> Array:
    h = mixed(seed)
    q = np.concatenate([*unit3(h), unit(h * np.uint32(0x9E3779B9))]) - 0.5
    q /= np.linalg.norm(q)
    v, w = q[:3], q[3]
    matrix = (w * w - v @ v) * np.eye(3) + 2 * np.outer(v, v) + 2 * w * np.cross(np.eye(3), v)
    return [row[0] * p[0] + row[1] * p[1] + row[2] * p[2] for row in matrix.tolist()]


def lattice(p: Array, seed: Array) -> tuple[Array, Array]:
    """The place within the cell, and the sum that names its lowest corner."""
    cells = [np.floor(x) for x in p]
    low = sum((whole(c) * k for c, k in zip(cells, LATTICE)), seed)
    return [x - c for x, c in zip(p, cells)], low


def corner_hash(low: Array, corner: Array) -> Array:
    return mixed(low + (whole(corner) * LATTICE).sum(dtype=np.uint32))


def noise(p: Array, seed: Array) -> Array:
    f, low = lattice(p, seed)
    sides = [(x, x - 1) for x in f]
    values = []
    for corner in product((0, 1), repeat=3):
        slope = unit3(corner_hash(low, corner))
        values.append(sum((s - 0.5) * side[c] for s, side, c in zip(slope, sides, corner)))
    for x in reversed(f):
        ease = x * x * x * (x * (x * 6 - 15) + 10)
        values = [a + (b - a) * ease for a, b in zip(values[::2], values[1::2])]
    return 3 * values[0]


def strata(p: Array, seed: Array) -> Array:
    height = p[1] + 0.7 * noise([0.07 * p[0], 0.6 * p[1], 0.07 * p[2]], seed)
    parting = np.floor(height + 0.5)
    beds = [unit3(following(seed, parting - 1)), unit3(following(seed, parting))]
    lower, upper = (
        hard - 0.5 + 0.4 * np.sin(TURN * phase + 0.7 * p[0]) * np.sin(5 * TURN * phase + 0.7 * p[2])
        for hard, phase, _ in beds
    )
    groove = beds[1][2] ** 2 * np.maximum(1 - np.abs(height - parting) * 4.5, 0)
    return 1.5 * (lower + (upper - lower) * smoothstep(-0.1, 0.1, height - parting)) - groove


def facets(p: Array, seed: Array) -> Array:
    f, low = lattice(rotated(p, seed), seed)
    tents = [(1 - x, x) for x in f]
    total: Array = 0
    weights: Array = 0
    for corner in product((0, 1), repeat=3):
        h = corner_hash(low, corner)
        offset = [x - 0.7 * jitter + (0.35 - c) for x, jitter, c in zip(f, unit3(h), corner)]
        squared = sum(x * x for x in offset)
        slope = sum((s - 0.5) * x for s, x in zip(unit3(h * np.uint32(0x9E3779B9)), offset))
        weight = tents[0][corner[0]] * tents[1][corner[1]] * tents[2][corner[2]]
        weight *= np.exp(np.maximum(60 - 36 * squared, -60) * np.log(2))
        level = unit(h * np.uint32(0x85EBCA6B))
        total += weight * (1.2 * level + 2.4 * slope + 0.8 * squared - 0.84)
        weights += weight
    return total / weights


def cracks(p: Array, seed: Array) -> Array:
    opening = noise([0.8 * p[0], 0.5 * p[1], 0.8 * p[2]], mixed(seed))
    jags = [p[1] * 0.83 + opening, p[1] * 0.61 + opening]
    u, v = (0.3 * np.abs(jag - np.floor(jag) - 0.5) for jag in jags)
    f, low = lattice([p[0] + u + 0.21 * p[1], p[2] + v - 0.13 * p[1]], seed)
    first = second = np.full_like(opening, 8)
    for cell in product((-1, 0, 1), repeat=2):
        phases = unit3(corner_hash(low, (*cell, 0)))
        point = [c + 0.5 + 0.4 * np.sin(TURN * phase) for c, phase in zip(cell, phases)]
        squared = (point[0] - f[0]) ** 2 + (point[1] - f[1]) ** 2
        first, second = np.minimum(first, squared), np.minimum(second, np.maximum(first, squared))
    gap = np.sqrt(second) - np.sqrt(first)
    return -np.maximum(1 - 7 * gap, 0) * smoothstep(-0.25, 0.2, opening)


def column(x: Array, y: Array, z: Array, seed: Array, phases: Array) -> Array:
    lines: Array = [(-1.35, x, z)]
    for i in range(3):
        own, angle = following(seed, i), TURN * (unit(seed) + i / 3)
        along = 0.5 * y + unit(own)
        knot = np.floor(along)
        ends = zip(unit3(following(own, knot)), unit3(following(own, knot + 1)))
        stray = [0.5 * (a + (b - a) * smoothstep(0, 1, along - knot)) - 0.25 for a, b in ends]
        lines.append((1, x - 0.45 * np.cos(angle) - stray[0], z - 0.45 * np.sin(angle) - stray[1]))
    r = np.sqrt(x * x + z * z)
    bulge = 1.8 * np.cos(1.6 * y + phases[0]), 1.8 * np.sin(1.6 * y + phases[0])
    value = x * bulge[0] + z * bulge[1] - 4.5 * r**3 + 0.6 * np.cos(4.5 * y + phases[1])
    along_x, along_z = bulge[0] - 13.5 * r * x, bulge[1] - 13.5 * r * z
    for weight, u, v in lines:
        near = 1 / np.sqrt(u * u + v * v + 0.01)
        steepness = weight * near * near * near
        value += weight * (near - 1)
        along_x -= steepness * u
        along_z -= steepness * v
    return value * (0.5 / np.sqrt(along_x * along_x + along_z * along_z + 9) + 0.065)


def density(x: Array, y: Array, z: Array, seed: Array) -> Array:
    seeds = [following(seed, i) for i in range(6)]
    phases = [TURN * value for value in unit3(seeds[0])]
    total = column(x, y, z, seeds[1], phases)
    for i in range(4):
        own, scale = following(seeds[2], i), 3.2 * 2.03**i
        p = rotated([scale * x, scale * y, scale * z], own)
        total += 0.022 * 0.5**i * noise([c + shift for c, shift in zip(p, unit3(own))], own)
    cos, sin, tilt = np.cos(phases[2]), np.sin(phases[2]), np.radians(12)
    u, v = x * cos + z * sin, z * cos - x * sin
    level = [np.cos(tilt) * u - np.sin(tilt) * y, np.sin(tilt) * u + np.cos(tilt) * y, v]
    block = [1.8 * level[0], 1.8 * 0.7 * level[1], 1.8 * level[2]]
    total += 0.042 * strata([6.5 * c for c in level], seeds[3])
    total += 0.09 * facets(block, seeds[4])
    total += 0.09 * 0.33 * facets([2.7 * c for c in block], mixed(seeds[4]))
    return total + 0.08 * cracks([2 * c for c in level], seeds[5])


def largest_piece(faces: Array) -> Array:
    count = faces.max() + 1
    links = (faces[:, :2].ravel(), faces[:, 1:].ravel())
    graph = coo_matrix((np.ones(len(links[0]), bool), links), (count, count))
    labels = connected_components(graph, directed=False)[1]
    return labels == np.bincount(labels).argmax()


def main() -> None:
    seed = mixed(whole(0))
    for letter in b"column":
        seed = following(seed, letter)
    x = z = np.linspace(-1, 1, 96, dtype=np.float32)
    y = np.linspace(-2.6667, 2.6667, 256, dtype=np.float32)
    # An empty border closes the surface.
    field = np.full((98, 258, 98), -1e3, np.float32)
    for i, across in enumerate(x):
        field[i + 1, 1:-1, 1:-1] = density(np.full((1, 1), across), y[:, None], z, seed)

    spacing = np.array([x[1] - x[0], y[1] - y[0], z[1] - z[0]])
    began = time.perf_counter()
    points, faces, normals, _ = marching_cubes(field, 0, gradient_direction="ascent")
    seconds = time.perf_counter() - began
    kept = largest_piece(faces)
    faces = (np.cumsum(kept) - 1)[faces[kept[faces[:, 0]]]]
    points, normals = (points[kept] - 1) * spacing + [x[0], y[0], z[0]], normals[kept]

    with open(sys.argv[1], "w") as file:
        file.write("v %.7g %.7g %.7g\n" * len(points) % tuple(points.ravel().tolist()))
        file.write("vn %.6f %.6f %.6f\n" * len(points) % tuple(normals.ravel().tolist()))
        corners = np.repeat(faces + 1, 2).tolist()
        file.write("f %d//%d %d//%d %d//%d\n" * len(faces) % tuple(corners))
    print(seconds)


if __name__ == "__main__":
    main()
