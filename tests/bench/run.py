"""Runs the main() of each bench_*.py, or of those whose name holds the argument."""

import importlib
import os
import sys
import tempfile

import harness


def main() -> int:
    wanted = sys.argv[1] if len(sys.argv) > 1 else ""
    print(f"{len(os.sched_getaffinity(0))} processors;", harness.run(harness.PROCTEX, "devices").output)
    for path in sorted(harness.HERE.glob("bench_*.py")):
        if wanted in path.stem:
            module = importlib.import_module(path.stem)
            print((module.__doc__ or path.stem).splitlines()[0], flush=True)
            with tempfile.TemporaryDirectory(prefix="proctex-bench-") as folder:
                os.chdir(folder)
                module.main()
                os.chdir(harness.HERE)
    print(f"\nTargets missed: {'; '.join(harness.missed) or 'none'}")
    return 1 if harness.missed else 0


if __name__ == "__main__":
    sys.exit(main())
