"""How long `enface check` takes, and how many of 50 findings drawn at random are real faults.

    python benchmarks/check_precision.py FOLDER [--trained] [--seed N]

The verdicts in labels/checks.tsv are model-labelled. A finding without one counts as false.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

from check_projects import CODES, projects

SAMPLE = 50
LABELS = Path(__file__).parent / "labels" / "checks.tsv"


def enface(root: Path, *arguments: str) -> tuple[str, str]:
    """Its output, and the time that it took."""
    before, start = os.times(), time.monotonic()
    command = [sys.executable, "-P", "-m", "enface", *arguments]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    if done.returncode > 1:
        sys.exit(done.stderr)
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    return done.stdout, f"{time.monotonic() - start:.2f} s ({cpu:.2f} s of CPU)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trained", action="store_true", help="run `enface train` first")
    parser.add_argument("--seed", type=int, default=20)
    arguments = parser.parse_args()
    findings: list[dict[str, Any]] = []
    folder = arguments.folder / ("trained" if arguments.trained else "untrained")
    for name, root in projects(folder).items():
        if arguments.trained:
            enface(root, "train")
        shutil.rmtree(root / ".enface" / "cache", ignore_errors=True)
        output, cold = enface(root, "check", "--json")
        print(f"{name}: {cold}; with nothing changed, {enface(root, 'check', '--json')[1]}")
        findings += [finding for finding in json.loads(output) if finding["code"] in CODES]
    rows = (line.split("\t") for line in LABELS.read_text(encoding="utf-8").splitlines()[1:])
    verdicts = {(file, int(line), code): verdict for file, line, code, verdict in rows}
    for finding in findings:
        finding["verdict"] = verdicts.get((finding["file"], finding["line"], finding["code"]))
        if not finding["verdict"]:
            print("Not labelled:", *(finding[key] for key in ("file", "line", "code", "message")))
    sample = random.Random(arguments.seed).sample(findings, min(SAMPLE, len(findings)))
    for title, chosen in (("Sample", sample), ("All", findings)):
        counts = Counter(finding["code"] for finding in chosen)
        real = Counter(finding["code"] for finding in chosen if finding["verdict"] == "real")
        by_code = ", ".join(f"{code} {real[code]}/{counts[code]}" for code in CODES)
        print(f"{title}: {real.total()} of {len(chosen)} are real ({by_code})")


if __name__ == "__main__":
    main()
