"""`init` and `check` on a folder of real repositories, with a sample of the warnings to read.

    python benchmarks/real_findings.py CLONES [NAME...] [--to LANG] [--sample 20]

It works on copies. A clone that has no enface.toml gets the one that `enface init` writes.
"""

import argparse
import json
import random
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from typist_runs import ENFACE

_LONGEST_LINE = 400


def run(root: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*ENFACE, *arguments], cwd=root, capture_output=True, encoding="utf-8")


def examine(root: Path, languages: list[str], size: int, seed: int) -> None:
    if not (root / "enface.toml").exists():
        done = run(root, "init")
        print(done.stderr.strip(), done.stdout.strip(), sep="\n")
        if done.returncode:
            return
    findings: list[dict[str, Any]] = []
    for options in [["--to", language] for language in languages] or [[]]:
        done = run(root, "check", "--json", *options)
        findings += json.loads(done.stdout or "[]")
        print(f"status {done.returncode}: {done.stderr.strip().splitlines()[-1]}")
    for (severity, code), count in sorted(
        Counter((f["severity"], f["code"]) for f in findings).items()
    ):
        print(f"{count:7,} {severity} {code}")
    warnings = [one for one in findings if one["severity"] in ("error", "warning")]
    for one in random.Random(seed).sample(warnings, min(size, len(warnings))):
        lines = (root / one["file"]).read_text("utf-8", "replace").split("\n")
        others = f" (and {len(one['others'])} more)" if "others" in one else ""
        print(f"\n{one['file']}:{one['line']} [{one['code']}] {one['message']}{others}")
        print(f"    {lines[one['line'] - 1][:_LONGEST_LINE]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clones", type=Path)
    parser.add_argument("names", nargs="*", help="of the translations; by default, all the clones")
    parser.add_argument("--to", action="append", default=[], help="may be repeated")
    parser.add_argument("--sample", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    clones = sorted(path for path in arguments.clones.resolve().iterdir() if path.is_dir())
    for name in arguments.names or [clone.name for clone in clones]:
        print(f"\n== {name}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            for clone in clones:
                if clone.name == name:
                    shutil.copytree(clone, Path(folder, name), symlinks=True)
                else:  # it may be the source, which is only read
                    Path(folder, clone.name).symlink_to(clone)
            examine(Path(folder, name), arguments.to, arguments.sample, arguments.seed)


if __name__ == "__main__":
    main()
