"""The time that a match takes, beside a rapidfuzz scan, and whether it is the best one.

The memory is Europarl. Beyond its 200,000 pairs, units are halves of two of them, joined.
"""

import argparse
import random
import re
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np
from rapidfuzz import fuzz, process
from rapidfuzz.distance import LCSseq

from corpora import read_corpus
from enface.assets.memory.lookup import DEFAULT_THRESHOLD, Lookup
from enface.evaluate.editor import Editor
from enface.memory.scoring import Scorer
from enface.memory.store import Origin
from enface.memory.wording import reader
from enface.project.project import Project
from enface.text.pairs import Pair

SETTINGS = """source-language = "en"
target-languages = ["fr"]
documents = [{ source = "{path}.en.md", target = "{path}.fr.md" }]
neural = { model = "off" }
"""
SAVED = 20
PATIENCE_S = 120
ONE_SENTENCE = re.compile(r"[A-Z][\w ,']{60,200}\.")
SCANNED = 100  # queries of each kind
INDEXING = """
from pathlib import Path
from enface.assets.memory.lookup import Lookup
from enface.project.project import Project
Lookup(Project.find(Path.cwd())).prepare()
"""


def joined(pairs: Sequence[Pair], count: int) -> Iterator[Pair]:
    def splice(first: str, second: str) -> str:
        head, tail = first.split(), second.split()
        return " ".join(head[: len(head) // 2] + tail[len(tail) // 2 :])

    chance = random.Random(0)
    for _ in range(count):
        yield Pair(*map(splice, chance.choice(pairs), chance.choice(pairs)))


def edited(sentence: str, donor: str, chance: random.Random) -> str:
    """One to three words are replaced, dropped or put in."""
    words = sentence.split()
    for _ in range(chance.randint(1, min(3, len(words) // 4 + 1))):
        at, (gone, come) = chance.randrange(len(words)), chance.choice(((1, 1), (1, 0), (0, 1)))
        words[at : at + gone] = chance.choices(donor.split(), k=come)
    return " ".join(words)


def project_in(folder: Path, units: int) -> Project:
    if not (folder / "enface.toml").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "enface.toml").write_text(SETTINGS)
    project = Project.find(folder)
    with project.open_store() as store:
        if not store.count():
            pairs = read_corpus("europarl.en-fr")
            store.add("europarl", pairs[:units] if units <= len(pairs) else joined(pairs, units))
    return project


def time_indexing(project: Project) -> None:
    """In a process of its own, whose peak memory is then known."""
    shutil.rmtree(project.state / "index", ignore_errors=True)
    subprocess.run([sys.executable, "-c", INDEXING], cwd=project.root, check=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    size = sum(path.stat().st_size for path in project.state.glob("index/*/source/*/*"))
    print(
        f"indexing the sources: {usage.ru_utime + usage.ru_stime:.0f} s of processor time, "
        f"{usage.ru_maxrss >> 10} MB at the peak, {size >> 20} MB on disk"
    )


def timed(name: str, search: Callable[[str], object], queries: Sequence[str]) -> float:
    """Returns the mean processor time."""
    times = []
    for query in queries:
        began = np.array([time.thread_time(), time.perf_counter()])
        search(query)
        times.append(1000 * (np.array([time.thread_time(), time.perf_counter()]) - began))
    mean, high = np.mean(times, axis=0), np.percentile(times, 95, axis=0)
    print(
        f"  {name:26}mean {mean[0]:6.2f} ms, p95 {high[0]:6.2f} ms"
        f"   (by the clock {mean[1]:.2f} and {high[1]:.2f})",
        flush=True,
    )
    return float(mean[0])


class Exhaustive:
    """Compares the stems of every unit, and scores each unit that they leave any chance."""

    def __init__(self, sources: Sequence[str]) -> None:
        self._sources = sources
        self._letters: dict[str, str] = {}
        self._spelt = list(map(self._spell, sources))
        self._lengths = np.array(list(map(len, self._spelt)))

    def _spell(self, text: str) -> str:
        letters = self._letters
        stems = reader("en")(text).stems
        return "".join(letters.setdefault(stem, chr(len(letters))) for stem in stems)

    def best_score(self, query: str) -> float:
        scorer, spelt = Scorer(query, "en"), self._spell(query)
        shared = process.cdist([spelt], self._spelt, scorer=LCSseq.similarity)[0]
        ceilings = 2 * shared / (self._lengths + len(spelt))
        best = scorer(self._sources[int(ceilings.argmax())])
        hopeful = np.flatnonzero(ceilings >= best - 1e-6).tolist()
        return max(scorer(self._sources[at]) for at in hopeful)


def time_saving(project: Project, pairs: Sequence[Pair]) -> None:
    """From a save until hover shows the unit. Untrained, the server is training all the while."""
    source, target = (project.root / f"saved.{language}.md" for language in ("en", "fr"))
    source.write_text("".join(f"{pair.source}\n\n" for pair in pairs), encoding="utf-8")
    target.write_text("")
    try:
        with Editor(project.root, target) as editor:
            editor.diagnostics()
            waits = [save(editor, pair.target) for pair in pairs]
    finally:
        source.unlink()
        target.unlink()
        with project.open_store() as store:
            store.drop(Origin("document", target.name))
    print(f"from a save to its match: median {np.median(waits):.0f} ms, most {max(waits):.0f} ms")


def save(editor: Editor, translation: str) -> float:
    editor.type(translation)
    assert translation not in editor.hover()
    began = time.perf_counter()
    editor.save()
    while translation not in editor.hover():
        assert time.perf_counter() - began < PATIENCE_S, translation
        time.sleep(0.01)
    editor.type("\n\n")
    return 1000 * (time.perf_counter() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the project, which a later run uses again")
    parser.add_argument("--units", type=int, default=200_000)
    parser.add_argument("--queries", type=int, default=1000, help="of each kind")
    parser.add_argument("--keep-index", action="store_true", help="do not time its building")
    parser.add_argument("--alone", action="store_true", help="no scan and no exhaustive search")
    arguments = parser.parse_args()
    project = project_in(arguments.folder, arguments.units)
    if not arguments.keep_index:
        time_indexing(project)
    chance = random.Random(0)
    unseen = [
        p.source for p in chance.sample(read_corpus("europarl-later.en-fr"), arguments.queries)
    ]
    with project.open_store(read_only=True) as store:
        units = store.count()
        known = store.get(chance.sample(range(1, units + 1), arguments.queries))
        sources = [] if arguments.alone else [unit.source for unit in store.units()]
    kinds = {
        "unseen sentences": unseen,
        "edited sentences": [edited(u.source, chance.choice(unseen), chance) for u in known],
    }
    exhaustive = Exhaustive(sources)
    with Lookup(project) as lookup:
        began = time.process_time()
        lookup.prepare()
        print(f"{units:,} units; the index opens in {time.process_time() - began:.2f} s")
        for kind, queries in kinds.items():
            print(kind)
            ours = timed("5 matches, default", lookup.matches, queries)
            timed("1 match, threshold 0", lambda query: lookup.matches(query, 1, 0), queries)
            timed("5 matches, threshold 0", lambda query: lookup.matches(query, 5, 0), queries)
            if sources:
                compare(lookup, ours, queries, sources, exhaustive)
        later = read_corpus("europarl-later.en-fr")
        plain = (pair for pair in later if all(map(ONE_SENTENCE.fullmatch, pair)))
        new = list(islice((pair for pair in plain if not lookup.matches(pair.source, 1, 1)), SAVED))
    time_saving(project, new)


def compare(
    lookup: Lookup, ours: float, queries: list[str], sources: list[str], exhaustive: Exhaustive
) -> None:
    def scan(query: str) -> object:
        cutoff = 100 * DEFAULT_THRESHOLD
        return process.extractOne(query, sources, scorer=fuzz.ratio, score_cutoff=cutoff)

    theirs = timed("extractOne, fuzz.ratio", scan, queries[:SCANNED])
    equal = 0
    for query in queries:
        best = exhaustive.best_score(query)
        found = [[m.score for m in lookup.matches(query, 1, least)] for least in (0, None)]
        equal += found == [[best] * (best > 0), [best] * (best >= DEFAULT_THRESHOLD)]
    print(f"  {theirs / ours:.0f} times the scan's speed; best in {equal} of {len(queries)}")


if __name__ == "__main__":
    main()
