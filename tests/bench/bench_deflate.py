"""Our deflate beside libdeflate on the same filtered rows, and our PNGs' sizes beside Pillow's."""

import ctypes
import struct
import timeit
import zlib
from pathlib import Path

import numpy as np
from harness import HERE, bake, report, run
from PIL import Image

STRIP = 65000


def filtered_rows(path: str) -> bytes:
    data, at, parts = Path(path).read_bytes(), 8, []
    while at < len(data):
        size, kind = struct.unpack_from(">I4s", data, at)
        parts += [data[at + 8 : at + 8 + size]] if kind == b"IDAT" else []
        at += size + 12
    return zlib.decompress(b"".join(parts))


def compare(path: str) -> None:
    rows = filtered_rows(path)
    strips = [rows[at : at + STRIP] for at in range(0, len(rows), STRIP)]
    ours, peer = ctypes.CDLL("./runs.so"), ctypes.CDLL("libdeflate.so")
    room, size = ctypes.create_string_buffer(64 * STRIP), ctypes.c_size_t
    peer.libdeflate_alloc_compressor.restype = ctypes.c_void_p

    def by_runs() -> int:
        return sum(ours.pt_deflate_runs(strip, size(len(strip)), True, room) for strip in strips)

    for level in (1, 6):
        compressor = ctypes.c_void_p(peer.libdeflate_alloc_compressor(level))

        def by_peer() -> int:
            return sum(peer.libdeflate_deflate_compress(compressor, s, size(len(s)), room, size(len(room))) for s in strips)

        speed = min(timeit.repeat(by_peer, number=1)) / min(timeit.repeat(by_runs, number=1))
        report(f"{Path(path).name}: beside libdeflate at level {level}", speed, "x", at_least=1, detail=f"ours is {by_runs() / by_peer():.2f} of its size")


def main() -> None:
    core = HERE.parents[1] / "core"
    run("cc", "-O2", "-D_GNU_SOURCE", "-shared", "-fPIC", "-I", core, core / "formats/png/deflate_runs.c", "-o", "runs.so")
    bake("campfire", runs=1)
    bake("material", runs=1)
    for path in ("campfire_sheet", "material_normal", "material_height"):
        compare(f"ours/{path}.png")
    y, x = np.mgrid[:1024, :1024] / 1024
    gradients = {"across": [x, x, x], "two ways": [x, y, 0 * x], "slanted": [0.7 * x + 0.3 * y, 0.9 * x, y], "round": [np.hypot(x - 0.5, y - 0.5)] * 3}
    for name, channels in gradients.items():
        Image.fromarray(np.uint8(255 * np.dstack(channels))).save("gradient.png")
        bake({"nodes": {"in": {"type": "image", "path": "gradient.png"}}, "outputs": [{"from": "in", "path": "gradient.png"}]}, runs=1)
        report(f"a gradient {name}, over Pillow's size", Path("ours/gradient.png").stat().st_size / Path("gradient.png").stat().st_size, "x", at_most=1.6)
