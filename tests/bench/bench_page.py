"""The page of --html: what it adds to a batch, and how soon one of 1,000 jobs opens."""

import os
from pathlib import Path

from bench_batch import write_hills
from harness import PROCTEX, bake, best, folder_named_by, report, run


def added(what: str, pattern: str) -> None:
    options = ("--each", f"model.path={pattern}", "--keep-folders", "--keep-extensions", "--set", "size=512", "-q")
    plain = bake("ao", *options, runs=2).seconds
    # Pictures are made after the last job, and alike for skipped ones, so this is all that they add.
    skipping = best(PROCTEX, "bake", "ao", "-o", "ours", *options).seconds
    page = best(PROCTEX, "bake", "ao", "-o", "ours", *options, "--html", "page.html").seconds - skipping
    report(f"added to {what} at 512 squared", 100 * page / plain, "%", at_most=15, detail=f"{page:.2f} s to {plain:.1f} s")


def opening(page: str) -> float:
    """Until it has been drawn, with the start of the browser."""
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    quiet = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]
    window = ["--window-size=1600,1000", "--screenshot=shot.png", "--user-data-dir=profile"]
    return best("chromium", "--headless", "--disable-gpu", *as_root, *quiet, *window, Path(page).resolve().as_uri()).seconds


def main() -> None:
    Path("meshes").mkdir()
    for number in range(40):
        write_hills(Path(f"meshes/{number:02}.obj"), number)
    added("40 small meshes", "meshes/*.obj")
    if data := folder_named_by("PROCTEX_TEST_DATA"):
        added("the public glTF assets", f"{data}/assets/**/*.gl*")
    Path("empty.html").write_text("<!doctype html>")
    browser = opening("empty.html")
    for what, preset, settings in [("lightmaps", "ao", ["size=160", "ao.samples=16"]), ("sheets", "sparks", ["size=64", "frames=16"])]:
        sets = [word for setting in settings for word in ("--set", setting)]
        run(PROCTEX, "bake", preset, "--each", "seed=1..1000", *sets, "-o", what, "-q", "--html", "large.html")
        size = Path("large.html").stat().st_size / 1e6
        report(f"opening 1,000 {what}", opening("large.html") - browser, " s", at_most=2, detail=f"{size:.0f} MB; the browser alone takes {browser:.1f} s")
