"""Sentence alignment: accuracy beside the baselines, confidence, speed, and unrelated documents.

    ENFACE_DATA=... python benchmarks/alignment.py [accuracy] [speed] [tree] [relatedness]

Prints one JSON object for each case. There is no memory and no neural model.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from corpora import read_corpus
from enface.align.evidence import Evidence
from enface.align.focus import no_translations
from enface.align.relatedness import are_translations
from enface.align.table import Row, align_lines
from enface.evaluate.alignment import SHEMTOV, gale_church
from enface.languages.words import weighted_length
from locating import Page, revision_pages, vue_pages
from noisy_alignments import Case, Indices, noisy, strict_f1, textberg

CORPORA = ("europarl-later.en-fr", "news.en-de", "news.en-es", "kyoto.ja-en")
FIRST_LINE, LINES = 8000, 600  # the aligner was tuned on earlier lines
BANDS = (0.0, 0.6, 0.9, 0.99)


def cases() -> Iterator[tuple[str, Case]]:
    yield "textberg", textberg()
    for name in CORPORA:
        pairs = read_corpus(name)[FIRST_LINE : FIRST_LINE + LINES]
        yield name, noisy(pairs, (name[-5:-3], name[-2:]))


def indices(row: Row) -> Indices:
    return tuple(row.source_lines), tuple(row.target_lines)


def measure_accuracy() -> None:
    judged: dict[str, list[tuple[float, bool]]] = {"textberg": [], "corpora": []}
    for name, case in cases():
        evidence = Evidence(*case.languages, no_translations)
        ours, paper = (
            align_lines(*case[:2], evidence, baseline).rows for baseline in (None, SHEMTOV)
        )
        lengths = ([weighted_length(line.strip()) for line in side] for side in case[:2])
        proposals = {
            "default": list(map(indices, ours)),
            "shemtov": list(map(indices, paper)),
            "gale-church": [(tuple(old), tuple(new)) for old, new in gale_church(*lengths)],
        }
        scores = {key: round(strict_f1(beads, case.gold), 3) for key, beads in proposals.items()}
        print(json.dumps({"case": name, **scores}), flush=True)
        judged[name if name in judged else "corpora"] += [
            (row.confidence or 0.0, indices(row) in case.gold) for row in ours if all(indices(row))
        ]
    for name, beads in judged.items():
        for low, high in zip(BANDS, (*BANDS[1:], 1.1), strict=True):
            if band := [bead for bead in beads if low <= bead[0] < high]:
                said, right = (round(fmean(column), 3) for column in zip(*band, strict=True))
                print(
                    json.dumps(
                        {"case": name, "confidence": said, "right": right, "beads": len(band)}
                    )
                )


def measure_speed() -> None:
    """Through the command, with its start-up."""
    pairs = read_corpus("europarl.en-fr")
    for size in (2500, 10_000, 20_000):
        case = noisy(pairs[: size * 115 // 100], ("en", "fr"))
        with tempfile.TemporaryDirectory() as folder:
            for name, lines in (("a.txt", case.source), ("b.txt", case.target)):
                Path(folder, name).write_text("\n".join(lines) + "\n", "utf-8")
            command = "-m enface align a.txt b.txt --from en --to fr --lines --json"
            began, used = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN)
            done = subprocess.run(
                [sys.executable, *command.split()], cwd=folder, capture_output=True, check=True
            )
            seconds = time.monotonic() - began
        cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(used[:2])
        beads = [(tuple(b["source"]), tuple(b["target"])) for b in json.loads(done.stdout)]
        figures = {
            "s": round(seconds, 1),
            "cpu_s": round(cpu, 1),
            "f1": round(strict_f1(beads, case.gold), 3),
        }
        print(json.dumps({"sentences": len(case.source), **figures}), flush=True)


def measure_tree() -> None:
    pages, began = list(vue_pages(held_out=True)), time.process_time()
    links = sum(len(list(page.locator().links(page.target))) for page in pages)
    seconds = round(time.process_time() - began, 1)
    print(json.dumps({"case": "vue", "pages": len(pages), "links": links, "cpu_s": seconds}))


def measure_relatedness() -> None:
    pages = [page for page in (*vue_pages(), *revision_pages()) if len(page.target) > 2000]
    accepted: Counter[str] = Counter()
    for number, page in enumerate(pages):
        paragraphs = page.target.split("\n\n")
        variants = {
            "whole": page,
            "first quarter": page._replace(target="\n\n".join(paragraphs[: len(paragraphs) // 4])),
            "unrelated": Page(page.source, *pages[number - 40][1:]),
        }
        for name, variant in variants.items():
            accepted[name] += are_translations(variant.locator().links(variant.target))
    print(json.dumps({"case": "taken for translations", "of": len(pages), **accepted}))


def main() -> None:
    parts = {
        "accuracy": measure_accuracy,
        "speed": measure_speed,
        "tree": measure_tree,
        "relatedness": measure_relatedness,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    for part in parser.parse_args().parts:
        parts[part]()


if __name__ == "__main__":
    main()
