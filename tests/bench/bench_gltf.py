"""Reading a GLB of two million triangles and writing it again, beside gltfpack."""

import json
import struct
from pathlib import Path

import numpy as np
from harness import bake, best, report, report_speedup

SIDE = 1001


def write_terrain(path: Path) -> None:
    """A wavy grid with normals and UVs."""
    u, v = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 1, SIDE), np.linspace(0, 1, SIDE)))
    positions = np.stack([u, np.sin(40 * u) / 40, v], 1).astype("<f4")
    normals = np.stack([-np.cos(40 * u), 1 + 0 * u, 0 * u], 1) / np.hypot(np.cos(40 * u), 1)[:, None]
    first = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)[:-1, :-1].reshape(-1, 1)
    indices = (first + np.array([0, SIDE, SIDE + 1, 0, SIDE + 1, 1])).ravel().astype("<u4")
    blocks = [positions.tobytes(), normals.astype("<f4").tobytes(), np.stack([u, v], 1).astype("<f4").tobytes()]
    blocks.append(indices.tobytes())
    accessors: list[dict[str, object]] = [
        {"bufferView": i, "componentType": 5126, "count": len(u), "type": kind}
        for i, kind in enumerate(["VEC3", "VEC3", "VEC2"])
    ]
    accessors[0].update(min=positions.min(0).tolist(), max=positions.max(0).tolist())
    accessors.append({"bufferView": 3, "componentType": 5125, "count": len(indices), "type": "SCALAR"})
    data = b"".join(blocks)
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3}]}],
        "accessors": accessors,
        "bufferViews": [
            {"buffer": 0, "byteOffset": sum(map(len, blocks[:i])), "byteLength": len(block)}
            for i, block in enumerate(blocks)
        ],
        "buffers": [{"byteLength": len(data)}],
    }
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    head = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(data), len(text), b"JSON")
    path.write_bytes(head + text + struct.pack("<I4s", len(data), b"BIN") + data)


def main() -> None:
    source = Path("terrain.glb")
    write_terrain(source)
    ours = bake({"nodes": {"m": {"type": "mesh", "path": source.name}}, "outputs": [{"from": "m", "path": "a.glb"}]})
    peer = best("gltfpack", "-noq", "-i", source, "-o", "peer.glb")
    report_speedup("read and write, beside gltfpack -noq", ours.seconds, peer.seconds, at_least=1)
    megabytes = source.stat().st_size / 2**20
    detail = f"{ours.peak_mb:.0f} MB for {megabytes:.0f} MB; gltfpack takes {peer.peak_mb:.0f} MB"
    report("peak memory over the file's size", ours.peak_mb / megabytes, at_most=4, detail=detail)
