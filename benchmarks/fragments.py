"""Accuracy and speed of fragment translation, and how well fragments are found.

usage: fragments.py FOLDER [CASE…]
The projects are trained in FOLDER, and used again when they are there.
"""

import json
import sys
import time
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np
import regex

from check_projects import projects
from corpora import T5, data_folder, read_corpus
from enface.assets.models.model_files import current_build
from enface.assets.neural import models as neural_models
from enface.assets.snapshot import Assets
from enface.cli.neural import load_neural_model
from enface.evaluate.fragments.comparison import read_items
from enface.evaluate.fragments.scoring import score
from enface.evaluate.fragments.test_sets import Item
from enface.features.fragments.core.translator import Advice, NoTranslationError
from enface.features.fragments.fragments import Fragments
from enface.features.fragments.models import load_translator
from enface.features.fragments.places import Prose
from enface.formats.table import format_of
from enface.learn.bitext import UNLINKED, index_side
from enface.learn.corpus import Corpus, Side
from enface.learn.statistics import Statistics
from enface.learn.typography import Typography
from enface.learn.word_classes import learn_classes
from enface.project.files import read_text
from enface.project.project import Project
from enface.review.snapshot import Snapshot
from enface.spans import Span
from fragment_data import Held, configure, enface, trained

CASES = ["europarl", "en-es", "en-de", "en-de+t5", "en-de+t5-empty", "fr-en", "nl-en"]
CASES += ["documents", "source", "training"]
_WITH_SOURCE = 600
_WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*")


def items_of(name: str) -> list[Item]:
    file = "europarl.en-fr" if name == "europarl" else f"semeval.{name}"
    return read_items(data_folder() / "fragments" / f"{file}.tsv")


def translating(
    project: Project, statistics: Statistics, items: Sequence[Item]
) -> dict[str, float]:
    translator = load_translator(statistics, project.source_language, project.target_language)
    advice, outputs, times = Advice(neural=load_neural_model(project)), list[str | None](), []
    for gap, _ in items:
        started = time.perf_counter(), time.process_time()
        try:
            outputs.append(translator.translate(gap, advice)[0].text)
        except NoTranslationError:
            outputs.append(None)
        times.append((time.perf_counter() - started[0], time.process_time() - started[1]))
    wall, processor = np.percentile(times, 95, axis=0) * 1000
    return {**score(items, outputs)._asdict(), "p95 ms": wall, "p95 processor ms": processor}


def hints(assets: Assets, path: Path, text: str) -> list[Span]:
    snapshot = Snapshot(assets, path, text, assets.project.source_of(path))
    return [spot.span for spot in Fragments(assets.project, print).hinted(snapshot)]


def finding(assets: Assets, items: Sequence[Item], clean: Sequence[str]) -> dict[str, float]:
    """Counted by word, with all the sentences in one document of free writing."""
    path, text, wanted = assets.project.root / "notes" / "all.txt", "", set[int]()
    for gap, _ in items:
        wanted.update(range(start := len(text + gap.left), start + len(gap.fragment)))
        text += gap.sentence + "\n\n"
    marked = {at for span in hints(assets, path, text) for at in range(*span)}
    words = {word.start() for word in _WORD.finditer(text)}
    hits, clean_text = len(words & marked & wanted), "\n\n".join(clean)
    return {
        "precision": hits / len(words & marked),
        "recall": hits / len(words & wanted),
        "false in 1,000": 1000 * len(hints(assets, path, clean_text)) / len(clean_text.split()),
    }


def clean_sentences(name: str, items: Sequence[Item]) -> list[str]:
    """The test sentences with their fragments translated, and for French more of the same."""
    mended = [gap.left + references[0] + gap.right for gap, references in items]
    more = read_corpus("europarl-later.en-fr")[:2000] if name == "europarl" else []
    return list(dict.fromkeys(mended + [pair.target for pair in more]))


def documents(folder: Path) -> None:
    """Every hint in a published translation counts as false."""
    for name, root in projects(folder).items():
        enface(root, "train")
        project = Project.find(root)
        texts = {path: read_text(path) for path in [*root.glob("fr/**/*.md"), *root.glob("fr.po")]}
        passages = (
            one for p, text in texts.items() for one in Prose(format_of(p), "fr").passages(text)
        )
        words = sum(len(passage.text.split()) for passage in passages)
        for label, known in (
            ("the memory", Assets.load(project)),
            ("no memory", Assets(project, Statistics())),
        ):
            false = sum(len(hints(known, path, text)) for path, text in texts.items())
            show(f"{name} with {label}", {"words": words, "false in 1,000": 1000 * false / words})


def training(folder: Path) -> None:
    """Repeats the two steps of training that only fragments need, on the stored corpus."""
    build = current_build(Project.find(trained(folder, "europarl")).models_folder())
    assert build
    tables = build.read()
    source, target = (
        Side(tables.vocabulary(name), table["text"], table["sentences"].astype(np.int64))
        for name in ("source", "target")
        for table in [tables.table(name)]
    )
    firsts = tables.table("source")["reach"][:, 0]
    ours = np.flatnonzero(firsts != UNLINKED)
    theirs = target.offsets[source.offsets.searchsorted(ours, "right") - 1] + firsts[ours]
    started = time.perf_counter(), time.process_time()
    index_side(source, ours, target, theirs)
    index_side(target, theirs, source, ours)
    learn_classes(Corpus(source, target, Typography()), ours, theirs)
    wall, processor = time.perf_counter() - started[0], time.process_time() - started[1]
    show("added to training", {"seconds": wall, "processor seconds": processor})


def show(label: str, figures: dict[str, float]) -> None:
    print(label, json.dumps({name: round(float(v), 3) for name, v in figures.items()}), flush=True)


def source_sentence(folder: Path) -> None:
    """What the source sentence adds, on fragments made from held-out pairs."""
    held, project = Held.load(folder, "en-es"), Project.find(trained(folder, "en-es"))
    items = list(islice((i for i in held.as_writers_ask(seed=9) if i.gap.source), _WITH_SOURCE))
    bare = [item._replace(gap=item.gap._replace(source="")) for item in items]
    for label, some in (("with", items), ("without", bare)):
        show(f"{label} the source sentence", translating(project, held.statistics, some))


def measure(folder: Path, case: str) -> None:
    name, _, variant = case.partition("+")
    project = configure(trained(folder, name), name, T5 if variant else "off")
    if variant:
        neural_models.prepare(project, True, lambda *_: None)
    empty, items = Assets(project, Statistics()), items_of(name)
    assets = empty if "empty" in variant else Assets.load(project, True)
    show(f"{case}: translating", translating(project, assets.statistics, items))
    for label, known in () if variant else (("the memory", assets), ("no memory", empty)):
        show(f"{case}: finding with {label}", finding(known, items, clean_sentences(name, items)))


def main(folder: Path, cases: Sequence[str]) -> None:
    for case in cases:
        if case == "documents":
            documents(folder)
        elif case == "source":
            source_sentence(folder)
        elif case == "training":
            training(folder)
        else:
            measure(folder, case)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] or CASES)
