"""Public meshes, and judges of glTF files and of atlases that are not part of this project."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

from harness import Argument, Run, bake, folder_named_by, run


@dataclass(frozen=True)
class Judges:
    meshes: Path
    folder: Path

    def bake(self, mesh: str, *options: Argument, runs: int = 3) -> Run:
        """The whole `ao` preset, into ours/ao.png and ours/ao.obj."""
        return bake("ao", "--set", f"model.path={self.meshes / mesh}.obj", *options, runs=runs)

    def figures(self, judge: str, *arguments: Argument) -> dict[str, float]:
        figures: dict[str, float] = json.loads(run(self.folder / judge, *arguments).output)
        return figures


def find_judges() -> Optional[Judges]:
    data, judges = folder_named_by("PROCTEX_TEST_DATA"), folder_named_by("PROCTEX_JUDGES")
    return Judges(data / "meshes", judges) if data and judges else None


def chosen(meshes: Sequence[str]) -> list[str]:
    """All of them, or the one that PROCTEX_MESH names."""
    return [mesh for mesh in meshes if os.environ.get("PROCTEX_MESH", mesh) == mesh]
