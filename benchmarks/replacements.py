"""Scores the detector against the model-labelled replacements, and times it.

python benchmarks/replacements.py            the logs that it was tuned on
python benchmarks/replacements.py --held-out the four that it was not
python benchmarks/replacements.py --speed
"""

import argparse
import csv
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from corpora import data_folder
from enface.features.keylog.analysis import analyse_logs
from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.replay import replayed
from enface.features.keylog.core.situation import Settings
from enface.features.keylog.reading import open_log
from enface.spans import Span

TUNING = ("AACHEN_A02", "BML12_P03_E4", "LWB09_P01_T3", "TPR11_P01_P1", "TPR12_P06_P1")
HELD_OUT = ("BML12_P03_T5", "BML12_P10_P1", "TPR11_P01_P3", "TPR11_P03_P3")
PANELS = {
    "all judges": None,
    "the paper's two": ("same-class", "interchangeable-class"),
    "all but same-category and same-place": (
        *("same-class", "interchangeable-class", "source-spelling", "ellipsis", "unpacking"),
        *("same-source", "word-form", "word-order"),
    ),
}


class Episode(NamedTuple):
    first: int  # times
    last: int
    old: Span
    new: Span


def labelled(name: str) -> list[Episode]:
    with (Path(__file__).parent / "labels/replacements.tsv").open(encoding="utf-8") as file:
        rows = [
            list(map(int, row[1:])) for row in csv.reader(file, delimiter="\t") if row[0] == name
        ]
    return [Episode(row[0], row[1], Span(*row[2:4]), Span(*row[4:])) for row in rows]


def log_named(name: str) -> Log:
    return open_log(data_folder() / "keylogs/translog" / f"{name}.xml")


def characters(log: Log, episodes: list[Episode]) -> list[set[int]]:
    """Of each episode's two wordings. A character keeps its number wherever edits move it."""
    found: list[set[int]] = [set() for _ in episodes]
    numbers, count = list(range(len(log.start_text))), len(log.start_text)
    for change in (event for event in log.events if isinstance(event, Change)):
        for episode, own in zip(episodes, found, strict=True):
            if episode.first == change.time and not own:
                own.update(numbers[slice(*episode.old)])
        added = range(count, count := count + len(change.inserted))
        numbers[change.start : change.start + len(change.removed)] = added
        for episode, own in zip(episodes, found, strict=True):
            if episode.last == change.time:
                own.update(numbers[slice(*episode.new)])
    return found


def score(name: str, judges: tuple[str, ...] | None, errors: bool) -> Counter[str]:
    """A hit is right if it overlaps a label in time and shares a character with it."""
    log, labels = log_named(name), labelled(name)
    (analysis,) = analyse_logs([log], settings=Settings(judges=judges))
    found = analysis.replacements
    hits = [Episode(r.time, log.events[r.last].time, r.old_span, r.new_span) for r in found]
    of_hits, of_labels = characters(log, hits), characters(log, labels)
    matches = [
        (h, n)
        for h, hit in enumerate(hits)
        for n, label in enumerate(labels)
        if hit.first <= label.last and label.first <= hit.last and of_hits[h] & of_labels[n]
    ]
    right, recalled = {h for h, _ in matches}, {n for _, n in matches}
    paired: dict[int, int] = {}  # so that no label makes two hits right, nor one hit two labels
    for h, n in matches:
        if n not in paired.values():
            paired.setdefault(h, n)
    if errors:
        for h, r in enumerate(found):
            print("   " if h in right else "  ✗", r.time, f"{r.old!r} → {r.new!r}", r.judge)
        print("  missed:", [label.first for n, label in enumerate(labels) if n not in recalled])
    return Counter(
        hits=len(hits),
        right=len(right),
        labels=len(labels),
        recalled=len(recalled),
        paired=len(paired),
        slips=len(analysis.slips),
    )


def line(title: str, n: Counter[str]) -> str:
    return (
        f"{title:40} precision {n['right']}/{n['hits']} = {n['right'] / max(n['hits'], 1):.2f}, "
        f"recall {n['recalled']}/{n['labels']} = {n['recalled'] / max(n['labels'], 1):.2f}, "
        f"{n['paired']} paired one to one, {n['slips']} slips"
    )


def repeated(log: Log, count: int) -> Log:
    """The same work again and again, on further paragraphs of one document."""
    changes = [event for event in log.events if isinstance(event, Change)]
    rounds, length = -(-count // len(changes)), len(replayed(log)) + 1
    events = [
        replace(change, start=change.start + n * length, time=change.time + n * changes[-1].time)
        for n in range(rounds)
        for change in changes
    ]
    text = (log.start_text + "\n") * rounds
    return replace(log, events=events[:count], start_text=text, final_text=None)


def speed() -> None:
    for name in ("AACHEN_A02", "TPR11_P01_P1", "BML12_P03_E4", "KTHJ08_P13_T1", "MS12_P03_P2"):
        analyse_logs([log_named(name)])  # loads the language's data
        for count in (5_000, 10_000, 20_000):
            log = repeated(log_named(name), count)
            wall, processor = time.perf_counter(), time.process_time()
            analyse_logs([log])
            wall, processor = time.perf_counter() - wall, time.process_time() - processor
            print(f"{name:14} {count:6,} changes: {wall:5.2f} s, {processor:5.2f} s of processor")


def main() -> None:
    parser = argparse.ArgumentParser()
    for flag in ("--held-out", "--speed", "--errors"):
        parser.add_argument(flag, action="store_true")
    arguments = parser.parse_args()
    if arguments.speed:
        return speed()
    for title, judges in PANELS.items():
        total: Counter[str] = Counter()
        for name in HELD_OUT if arguments.held_out else TUNING:
            total += (counts := score(name, judges, arguments.errors and judges is None))
            if judges is None:
                print(line(f"  {name}", counts))
        print(line(title, total))
    return None


if __name__ == "__main__":
    main()
