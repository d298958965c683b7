"""Optical flow beside OpenCV's DIS, on the frames of three presets."""

import json
import time
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from harness import bake, report, report_speedup

Array = np.ndarray[Any, Any]
SIDE, GRID = 256, 8


def cells(path: str) -> Array:
    """Of a sheet, from 0 to 1, with red first."""
    sheet = cv2.imread(path, cv2.IMREAD_UNCHANGED)
    sheet = sheet[..., [2, 1, 0, 3][: sheet.shape[2]]].astype(np.float32) / np.iinfo(sheet.dtype).max
    frames: Array = sheet.reshape(GRID, SIDE, GRID, SIDE, -1).swapaxes(1, 2).reshape(GRID * GRID, SIDE, SIDE, -1)
    return frames


def premultiplied(frames: Array) -> Array:
    return np.concatenate([frames[..., :3] * frames[..., 3:], frames[..., 3:]], axis=-1)


def pulled(frame: Array, flow: Array) -> Array:
    places = (np.dstack(np.meshgrid(np.arange(SIDE), np.arange(SIDE))) + flow).astype(np.float32)
    result: Array = cv2.remap(frame, places, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return result


def error_left(frames: Array, flows: list[Array]) -> float:
    """After warping each frame onto the one before, over that without."""
    left = sum(np.abs(pulled(frames[i + 1], flows[i]) - frames[i]).sum() for i in range(len(frames) - 1))
    return float(left / np.abs(np.diff(frames, axis=0)).sum())


def dis(frames: Array) -> tuple[list[Array], float]:
    greys = [np.uint8(255 * cv2.cvtColor(frame, cv2.COLOR_RGBA2GRAY) + 0.5) for frame in frames]
    estimator = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
    began = time.perf_counter()
    flows = [estimator.calc(a, b, None) for a, b in zip(greys, greys[1:])]
    return flows, (time.perf_counter() - began) / len(flows)


def replay(sheet: str, port: str, runs: int) -> float:
    node = {"type": "sequence", "path": sheet, "columns": GRID, "rows": GRID}
    output = {"from": f"film.{port}", "path": f"{port}.png", "flipbook": {"columns": GRID}}
    return bake({"frames": GRID * GRID, "nodes": {"film": node}, "outputs": [output]}, runs=runs).seconds


def retiming_error(frames: Array, straight: Array, interpolation: str) -> float:
    """Of the odd frames, made again from the even ones."""
    for i in range(0, len(frames), 2):
        cv2.imwrite(f"even_{i}.png", np.uint8(255 * straight[i][..., [2, 1, 0, 3]] + 0.5))
    node = {"type": "sequence", "path": "even_{frame}.png", "interpolation": interpolation}
    bake({"frames": len(frames), "nodes": {"film": node}, "outputs": [{"from": "film", "path": "again.png", "flipbook": True}]}, runs=1)
    return float(np.abs(premultiplied(cells("ours/again.png")) - frames)[1:-1:2].mean())


def main() -> None:
    for preset in ("campfire", "smoke", "explosion"):
        bake(preset, runs=1)
        sheet = f"ours/{preset}_sheet.png"
        straight = cells(sheet)
        frames = premultiplied(straight)
        scale = json.loads(Path(f"ours/{preset}_motion.json").read_text())["meta"]["motion_scale"]
        ours = list((2 * cells(f"ours/{preset}_motion.png")[..., :2] - 1) * [scale * SIDE, -scale * SIDE])
        theirs, seconds = dis(frames)
        left, peer = error_left(frames, ours), error_left(frames, theirs)
        report(f"{preset}: error left, over that of DIS", left / peer, at_most=1.05, detail=f"{left:.3f} beside {peer:.3f}")
        report(f"{preset}: error of retiming, over that of a cross-fade",
               retiming_error(frames, straight, "flow") / retiming_error(frames, straight, "blend"), at_most=1)
        pair = (replay(sheet, "motion", 3) - replay(sheet, "image", 3)) / len(frames)
        report_speedup(f"{preset}: 1000 pairs", 1000 * pair, 1000 * seconds, at_least=0.5)
