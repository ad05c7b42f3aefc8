"""How many of 50 findings of `enface check`, drawn at random, are real faults.

    python benchmarks/check_precision.py FOLDER [--texts untrained|trained|unseen]

The verdicts in labels/checks.tsv are model-labelled. A finding without one counts as false.

- real: a reviser would change the translation.
- harmless: the message is true, but the other wording is as good and misleads nobody.
- false: the message is wrong, or the translator clearly meant it.
"""

import argparse
import hashlib
import json
import random
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from check_projects import CODES, enface, projects, unseen_projects

SAMPLE = 50
LABELS = Path(__file__).parent / "labels" / "checks.tsv"


class Found(NamedTuple):
    file: str
    line: int
    code: str
    severity: str
    message: str

    @property
    def label(self) -> tuple[str, ...]:
        """A digest tells apart the findings of one line, without quoting the text."""
        digest = hashlib.sha256(self.message.encode()).hexdigest()[:6]
        return self.file, str(self.line), self.code, digest


def findings_in(folder: Path, texts: str) -> list[Found]:
    findings = []
    for root in (unseen_projects if texts == "unseen" else projects)(folder / texts).values():
        if texts == "trained":
            enface(root, "train")
        findings += [Found(**one) for one in json.loads(enface(root, "check", "--json"))]
    # An empty or fuzzy message is a matter of fact, and counting those would flatter the checks.
    return [
        one
        for one in findings
        if one.code in CODES
        and (one.code, one.severity, one.file[-3:]) != ("untranslated", "information", ".po")
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--texts", choices=("untrained", "trained", "unseen"), default="untrained")
    parser.add_argument("--seed", type=int, default=1224)
    arguments = parser.parse_args()
    findings = findings_in(arguments.folder, arguments.texts)
    rows = (line.split("\t") for line in LABELS.read_text(encoding="utf-8").splitlines()[1:])
    verdicts = {tuple(row[:4]): row[4] for row in rows}
    sample = random.Random(arguments.seed).sample(findings, min(SAMPLE, len(findings)))
    for one in findings:
        if one.label not in verdicts:
            print("Not labelled:", *one.label, one.message, sep="\t")
    for title, chosen in (("Sample", sample), ("All", findings)):
        counts = Counter(one.code for one in chosen)
        real = Counter(one.code for one in chosen if verdicts.get(one.label) == "real")
        harmless = sum(verdicts.get(one.label) == "harmless" for one in chosen)
        by_code = ", ".join(f"{code} {real[code]}/{counts[code]}" for code in CODES if counts[code])
        print(f"{title}: of {len(chosen)}, {real.total()} real ({by_code}), {harmless} harmless")


if __name__ == "__main__":
    main()
