"""compare.py A B: two drivers have baked the same files, and nearly the same pictures."""

import sys
from pathlib import Path

import numpy as np
from PIL import Image

# Of the full range. Both end in the same rasterizer, so only rounding should differ.
MOST_RMS = 0.005


def load(path: Path) -> "np.typing.NDArray[np.float64]":
    """Colour is weighed by alpha, since what cannot be seen may be anything."""
    image = Image.open(path)
    if image.mode.startswith("I"):
        return np.asarray(image, dtype=np.float64) / 65535
    texels = np.asarray(image.convert("RGBA"), dtype=np.float64) / 255
    return np.concatenate([texels[..., :3] * texels[..., 3:], texels[..., 3:]], 2)


def main() -> int:
    folders = [Path(name) for name in sys.argv[1:]]
    names = [{file.relative_to(folder) for file in folder.rglob("[!.]*") if file.suffix != ".record"} for folder in folders]
    if names[0] != names[1]:
        print("only one has", sorted(map(str, names[0] ^ names[1])))
        return 1
    pictures = [name for name in names[0] if name.suffix == ".png"]
    errors = sorted((float(np.sqrt(np.mean((load(folders[0] / n) - load(folders[1] / n)) ** 2))), str(n)) for n in pictures)
    print(f"{len(errors)} pictures; the median RMS difference is {errors[len(errors) // 2][0]:.4f}, and the largest:")
    for error, name in errors[-3:]:
        print(f"  {error:.4f} {name}")
    return int(errors[-1][0] > MOST_RMS)


sys.exit(main())
