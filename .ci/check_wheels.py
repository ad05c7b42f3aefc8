"""Checks that enface installs with no compiler on each system, by resolving for it. Needs uv.

    python .ci/check_wheels.py

An installer takes the newest release even if that has only sources for the system. So the versions
that it would choose must be those that it chooses among wheels alone.
"""

import os
import subprocess
import sys
from itertools import product
from pathlib import Path

PYTHONS = ("3.11", "3.12", "3.13")
SYSTEMS = (
    *("x86_64-manylinux_2_28", "aarch64-manylinux_2_28"),
    *("aarch64-apple-darwin", "x86_64-apple-darwin", "x86_64-pc-windows-msvc"),
)
OLDEST_MACOS = "14.0"


def resolved(python: str, system: str, *options: str) -> set[str]:
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--no-header"]
    command += ["--no-annotate", f"--python-version={python}", f"--python-platform={system}"]
    done = subprocess.run(
        [*command, *options, Path(__file__).parents[1] / "pyproject.toml"],
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
        stdout=subprocess.PIPE,
        text=True,
    )
    return set(done.stdout.split())


def main() -> int:
    failures = 0
    for system, python in product(SYSTEMS, PYTHONS):
        wheels = resolved(python, system, "--only-binary=:all:")
        sources = resolved(python, system) - wheels
        verdict = f"no wheel for {', '.join(sorted(sources))}" if sources else "does not resolve"
        if wheels and not sources:
            verdict = f"{len(wheels)} wheels"
        else:
            failures += 1
        sys.stdout.write(f"{system:24} {python}  {verdict}\n")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
