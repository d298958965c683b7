"""What every benchmark uses: running whole processes, and reporting figures beside targets."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional, Sequence, Union

PROCTEX = os.environ.get("PROCTEX", "build/proctex")
HERE = Path(__file__).resolve().parent
Argument = Union[str, int, float, Path]

missed: list[str] = []


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mb: float
    output: str
    errors: str


def run(*command: Argument, environment: Optional[Mapping[str, str]] = None) -> Run:
    """Runs a process to its end, in the benchmark's own empty working folder."""
    # GNU time measures the memory, since a child of this process would start out with our own peak.
    with tempfile.NamedTemporaryFile("r") as peak:
        began = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)],
            capture_output=True,
            text=True,
            env={**os.environ, **(environment or {})},
        )
        seconds = time.perf_counter() - began
        if done.returncode:
            raise RuntimeError(f"{command} ended with {done.returncode}:\n{done.stderr}")
        return Run(seconds, int(peak.read()) / 1024, done.stdout, done.stderr)


def best(*command: Argument, runs: int = 3) -> Run:
    """The fastest of a few runs. The first also fills the driver's shader cache."""
    return min((run(*command) for _ in range(runs)), key=lambda result: result.seconds)


def bake(preset: Union[str, Mapping[str, object]], *options: Argument, runs: int = 3) -> Run:
    """Bakes a built-in preset, a file or a preset given as a dict, into the folder `ours`."""
    if not isinstance(preset, str):
        Path("preset.json").write_text(json.dumps(preset))
        preset = "preset.json"
    results = []
    for _ in range(runs):
        # Without its records, no run is skipped as up to date.
        subprocess.run(["rm", "-rf", "ours/.proctex"], check=True)
        results.append(run(PROCTEX, "bake", preset, "-o", "ours", *options))
    return min(results, key=lambda result: result.seconds)


def build_release_1() -> Optional[str]:
    """From this clone's history, into the folder `old`."""
    sources = subprocess.run(["git", "-C", HERE.parents[1], "archive", "--prefix=old/", "5164fb3"], capture_output=True)
    if sources.returncode:
        print("  left out, without the commit of release 1")
        return None
    subprocess.run(["tar", "-x"], input=sources.stdout, check=True)
    run("make", "-C", "old")
    return "old/build/proctex"


def folder_named_by(variable: str) -> Optional[Path]:
    """PROCTEX_TEST_DATA, say. What needs a folder that is not named is left out, and says so."""
    if os.environ.get(variable):
        return (HERE.parents[1] / os.environ[variable]).resolve()
    print(f"  left out, without {variable}")
    return None


def report(
    what: str,
    value: float,
    unit: str = "",
    at_least: Optional[float] = None,
    at_most: Optional[float] = None,
    detail: str = "",
) -> None:
    bounds = [f"at least {at_least:g}"] if at_least is not None else []
    bounds += [f"at most {at_most:g}"] if at_most is not None else []
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    verdict = f" [{', '.join(bounds)}: {'met' if met else 'MISSED'}]" if bounds else ""
    print(f"  {what}: {value:.4g}{unit}{verdict}{f' ({detail})' if detail else ''}", flush=True)
    if not met:
        missed.append(what)


def report_speedup(what: str, ours: float, peer: float, at_least: Optional[float] = None) -> None:
    report(what, peer / ours, "x", at_least, detail=f"{ours:.3f} s beside {peer:.3f} s")
