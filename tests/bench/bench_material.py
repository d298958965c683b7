"""Photo to height and normal at 4096² beside ImageMagick, and a blur's cost by its radius."""

import shutil

import numpy as np
from PIL import Image

from harness import bake, report, report_speedup, run

SIDE = 4096
RADIUS = 16
STRENGTH = 16


def make_photo() -> None:
    """Grain at every scale, as a photo of the ground has, in a JPEG as a camera would write it."""
    nodes = {
        "grain": {"type": "noise", "octaves": 9, "persistence": 0.8},
        "photo": {"type": "ramp", "input": "grain", "colors": ["#201810", "#807058", "#e8e0d0"]},
    }
    bake({"size": SIDE, "nodes": nodes, "outputs": [{"from": "photo", "path": "a.png"}]}, runs=1)
    Image.open("ours/a.png").save("photo.jpg", quality=92)


def blur(sigma: float, side: int) -> list[str]:
    """ImageMagick's blur takes longer the wider it is, so a wide one goes by a smaller image."""
    if sigma < 4:
        return ["-blur", f"0x{sigma:g}"]
    small = round(side * 2 / sigma)
    return f"-scale {small}x{small} -blur 0x1.9 -resize {side}x{side}".split()


def imagemagick_command(photo: str, side: int) -> list[str]:
    """The same steps, with PNG settings as quick as ours."""
    command = ["convert", photo, "-channel", "G", "-separate", "+channel"]
    command += "-virtual-pixel tile -filter Quadratic ( +clone".split() + blur(side / 16, side)
    command += ") -compose Mathematics -define compose:args=0,-1,1,0.5 -composite".split()
    for share in (27, 9, 3, 1):
        command += ["(", "-clone", "0", *blur(RADIUS / share, side), ")"]
    command += ["-delete", "0", "-poly", " ".join(f"{weight / 40},1" for weight in (1, 3, 9, 27))]
    command += "-contrast-stretch 0.5%x0.5% -quality 14 -depth 16 -write height.png".split()
    # Red and green are the slopes about a half, and blue is what makes up a unit length.
    half = STRENGTH / 4
    for kernel in (f"3x1:{-half},0,{half}", f"1x3:{half},0,{-half}"):
        command += ["(", "-clone", "0", "-bias", "50%", "-morphology", "Convolve", kernel, ")"]
    command += "-delete 0 ( -clone 0,1 -function Polynomial -4,4,0 -compose Mathematics".split()
    command += "-define compose:args=0,1,1,-1 -composite -gamma 2 +level 50%,100% )".split()
    return command + "-set colorspace sRGB -combine -depth 8 normal.png".split()


def likeness(name: str) -> float:
    """The correlation of our map with the peer's, which shows that both did the same work."""
    maps = [np.asarray(Image.open(path))[::8, ::8] for path in (name, f"ours/{name}")]
    return float(np.corrcoef(*((m - m.mean(axis=(0, 1))).ravel() for m in maps))[0, 1])


def material() -> None:
    nodes = {
        "photo": {"type": "image", "path": "photo.jpg"},
        "height": {"type": "photo_height", "input": "photo", "radius": RADIUS},
        "normal": {"type": "normal_map", "input": "height", "strength": STRENGTH},
    }
    outputs = [
        {"from": "height", "path": "height.png", "bits": 16},
        {"from": "normal", "path": "normal.png"},
    ]
    ours = bake({"nodes": nodes, "outputs": outputs}, runs=2)
    report("height and normal at 4096²", ours.seconds, " s", detail=f"{ours.peak_mb:.0f} MB")
    if not shutil.which("convert"):
        print("  left out, without ImageMagick")
        return
    peer = run(*imagemagick_command("photo.jpg", SIDE))
    report_speedup("beside ImageMagick", ours.seconds, peer.seconds, at_least=3)
    for name in ("height.png", "normal.png"):
        report(f"correlation with its {name}", likeness(name), at_least=0.95)
    # Under Debian's resource limits, ImageMagick keeps images of the full size on the disk.
    Image.open("photo.jpg").crop((0, 0, SIDE // 2, SIDE // 2)).save("quarter.jpg", quality=92)
    quarter = run(*imagemagick_command("quarter.jpg", SIDE // 2))
    report_speedup("beside 4 times its time for 2048²", ours.seconds, 4 * quarter.seconds, 3)


def blur_seconds(radius: float) -> float:
    """For each frame of a moving 1024² image, of which one texel is written."""
    frames = 16
    nodes = {
        "source": {"type": "noise", "octaves": 1, "scroll": 1},
        "soft": {"type": "blur", "input": "source", "radius": radius},
        "texel": {"type": "resize", "input": "soft", "size": 1, "filter": "nearest"},
    }
    outputs = [{"from": "texel", "path": "sheet.png", "flipbook": True}]
    preset = {"size": 1024, "frames": frames, "nodes": nodes, "outputs": outputs}
    return bake(preset, runs=2).seconds / frames


def main() -> None:
    make_photo()
    material()
    costs = {radius: blur_seconds(radius) for radius in (0, 2, 16, 256)}
    for radius in (2, 16, 256):
        extra = costs[radius] - costs[0]
        report(f"blur of radius {radius} at 1024², beyond a copy", 1000 * extra, " ms")
    # The two should be level; the margin is for the noise in short timings.
    report("frame with radius 256, beside radius 2", costs[256] / costs[2], "x", at_most=1.25)
