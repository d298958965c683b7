"""Block compression: quality as Pillow decodes it, and speed beside nvcompress."""

from pathlib import Path
from typing import Any

import numpy as np
from harness import bake, best, folder_named_by, report, report_speedup
from PIL import Image

Array = np.ndarray[Any, Any]


def numbers(path: Path, channels: int) -> Array:
    return np.asarray(Image.open(path).convert("RGBA"), float)[..., :channels]


def compress(source: Path, compression: str) -> float:
    node = {"type": "image", "path": str(source), "data": compression == "bc5"}
    output = {"from": "in", "path": "blocks.dds", "compression": compression, "dx10": False}
    return bake({"nodes": {"in": node}, "outputs": [output]}).seconds


def psnr(source: Path, encoded: str, channels: int) -> float:
    return float(10 * np.log10(255**2 / np.mean((numbers(source, channels) - numbers(Path(encoded), channels)) ** 2)))


def mean_angle(source: Path, encoded: str) -> float:
    """In degrees, with Z rebuilt from X and Y as an engine does."""
    slopes = [numbers(path, 2) / 127.5 - 1 for path in (source, Path(encoded))]
    a, b = (np.dstack([xy, np.sqrt(np.clip(1 - (xy**2).sum(-1), 0, 1))]) for xy in slopes)
    return float(np.degrees(np.arctan2(np.linalg.norm(np.cross(a, b), axis=-1), (a * b).sum(-1))).mean())


def beside_bc7enc(source: Path, channels: int, decibels: float, seconds: float) -> None:
    """Debian lacks it, so its figures are recorded ones, of the encoding alone."""
    report_speedup(f"bc7 of {source.name}", compress(source, "bc7"), seconds, at_least=1)
    report("its PSNR", psnr(source, "ours/blocks.dds", channels), " dB", at_least=decibels - 0.5)


def beside_nvcompress(source: Path, compression: str, channels: int) -> None:
    Image.open(source).save("source.tga")
    peer = best("nvcompress", "-nocuda", "-nomips", f"-{compression}", "source.tga", "peer.dds")
    report_speedup(f"{compression} of {source.name}", compress(source, compression), peer.seconds, at_least=1)
    report("its PSNR", psnr(source, "ours/blocks.dds", channels), " dB", at_least=psnr(source, "peer.dds", channels) - 0.5)
    if compression == "bc5":
        report("its mean angle", mean_angle(source, "ours/blocks.dds"), " degrees", at_most=1.06 * mean_angle(source, "peer.dds"))


def main() -> None:
    bake("campfire", runs=1)
    beside_bc7enc(Path("ours/campfire_sheet.png").rename("sheet.png"), 4, 44.6, 0.64)
    if data := folder_named_by("PROCTEX_TEST_DATA"):
        beside_bc7enc(data / "heights/ground054_color.jpg", 3, 42.1, 0.34)
        beside_nvcompress(data / "heights/ground054_color.jpg", "bc1", 3)
        beside_nvcompress(data / "heights/ground054_normal_gl.jpg", "bc5", 2)
