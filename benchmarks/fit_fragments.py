"""Fits the fragment ranker, then the mixer that joins it to the neural model.

usage: fit_fragments.py CACHE [ranker|mixer]
The fragments come from held-out pairs. The first of each set are kept back to validate.
CACHE/examples holds their features: empty it after a change to candidates or evidence, and
remove the mixer's after the ranker has changed.
"""

import random
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

import fitting
from corpora import T5
from enface.assets.models.loading import load_ranker
from enface.assets.neural import models as neural_models
from enface.evaluate.fragments.scoring import is_right
from enface.evaluate.fragments.test_sets import Item
from enface.features.fragments.core.candidates import Candidates
from enface.features.fragments.core.evidence import Candidate
from enface.features.fragments.core.gap import GapInContext
from enface.features.fragments.core.mixing import with_neural_opinion
from enface.features.fragments.models import MIXER_FILE, RANKER_FILE
from enface.learn.arrays import Floats
from enface.learn.statistics import Statistics
from enface.predict.ranker import Ranker
from fitting import Example
from fragment_data import Held, as_typed, configure

# A corpus, whether its fragments are made as in the paper, and how many.
RANKER_SETS = (
    ("en-es", False, 3200),
    ("europarl+all", True, 5000),
    ("europarl+all", False, 700),
    ("europarl", False, 900),
    ("en-de", False, 2200),
    ("fr-en", False, 1200),
    ("tico19", False, 800),
    ("en-fr", False, 2000),
)
# A corpus, whether its memory is used, and how many fragments.
MIXER_SETS = (("en-de", True, 320), ("en-de", False, 60), ("tico19", True, 50))
KEPT_BACK = 0.1
RANKER_DATA = [
    f"{name}: {size} fragments, made as {'in the paper' if paper else 'writers ask'}"
    for name, paper, size in RANKER_SETS
]
MIXER_DATA = [
    f"{name}: {size} fragments, {'with' if remembering else 'without'} the memory"
    for name, remembering, size in MIXER_SETS
]


def items_of(held: Held, as_in_the_paper: bool, size: int) -> Iterator[Item]:
    chance = random.Random(0)
    items = held.as_in_the_paper() if as_in_the_paper else held.as_writers_ask()
    for number, item in enumerate(islice(items, size)):
        yield item if number < KEPT_BACK * size else as_typed(item, held, chance)


def example(item: Item, setting: GapInContext, found: Sequence[Candidate], rows: Floats) -> Example:
    right = [is_right(setting.written(one.fit.own), item.references) for one in found]
    return Example(rows.astype(np.float16), np.array(right, np.int8))


def fitted(
    data: Sequence[Example], hidden: tuple[int, ...], epochs: int, rate: float
) -> list[Floats]:
    """On standardised figures; the first layer then takes the standardising in."""
    rows = np.concatenate([one.features for one in data[::5]], dtype=np.float32)
    mean, spread = rows.mean(axis=0), np.maximum(rows.std(axis=0), 0.2)
    standard = [Example(((f - mean) / spread).astype(np.float16), right) for f, right in data]
    fitting.BATCH, fitting.RATE, fitting.DECAY = 32, rate, 0.3 if hidden else 0.01
    weights = fitting.fit(standard, hidden, epochs)
    weights[0] = weights[0] / spread[:, None]
    weights[1] = weights[1] - mean @ weights[0]
    return weights


def accuracy(weights: Sequence[Floats], data: Sequence[Example]) -> float:
    ranker = Ranker(list(zip(weights[::2], weights[1::2], strict=True)))
    chosen = [right[ranker.probabilities(f.astype(np.float32)).argmax()] for f, right in data]
    return float(np.mean(chosen))


def cached(file: Path, make: Callable[[], Iterable[Example]]) -> list[Example]:
    if not file.exists():
        features, right = zip(*make(), strict=True)
        file.parent.mkdir(exist_ok=True)
        cuts = np.cumsum([len(one) for one in right])[:-1]
        np.savez(file, features=np.concatenate(features), right=np.concatenate(right), cuts=cuts)
    saved = np.load(file)
    columns = (np.split(saved[name], saved["cuts"]) for name in ("features", "right"))
    return list(map(Example, *columns))


def ranker_examples(cache: Path, name: str, as_in_the_paper: bool, size: int) -> Iterator[Example]:
    held = Held.load(cache, name)
    candidates = held.candidates()
    for item in items_of(held, as_in_the_paper, size):
        setting = GapInContext(item.gap, held.statistics)
        if found := candidates.of(setting, {}):
            yield example(item, setting, found, candidates.evidence.describe(setting, found))


def ranker_set(cache: Path, described: tuple[str, bool, int]) -> list[Example]:
    file = cache / "examples" / "ranker-{}-{}-{}.npz".format(*described)
    return cached(file, partial(ranker_examples, cache, *described))


def fit_ranker(cache: Path) -> None:
    sets = [ranker_set(cache, described) for described in RANKER_SETS]
    cuts = [int(KEPT_BACK * len(examples)) for examples in sets]
    data = [one for examples, cut in zip(sets, cuts, strict=True) for one in examples[cut:]]
    weights = fitted(data, (48,), 5, 2e-3)
    for described, examples, cut in zip(RANKER_SETS, sets, cuts, strict=True):
        print(described, f"{accuracy(weights, examples[:cut]):.3f}")
    fitting.save(weights, RANKER_FILE, RANKER_DATA, "ranker")


def mixer_examples(cache: Path, name: str, remembering: bool, size: int) -> Iterator[Example]:
    held, ranker = Held.load(cache, name), load_ranker(RANKER_FILE)
    project = configure(cache / "held" / name, name, T5)
    translator = neural_models.load(neural_models.prepare(project, True, lambda *_: None), project)
    statistics = held.statistics if remembering else Statistics()
    candidates = Candidates(statistics, held.source, held.target)
    # Other fragments than the ranker has seen.
    for item in islice(held.as_writers_ask(seed=1 + remembering), size):
        setting = GapInContext(item.gap, statistics)
        found = candidates.of(setting, {})
        found, rows = with_neural_opinion(translator, candidates, ranker, setting, found)
        if found:
            yield example(item, setting, found, rows)


def mixer_set(cache: Path, described: tuple[str, bool, int]) -> list[Example]:
    file = cache / "examples" / "mixer-{}-{}-{}.npz".format(*described)
    return cached(file, partial(mixer_examples, cache, *described))


def fit_mixer(cache: Path) -> None:
    data = [one for described in MIXER_SETS for one in mixer_set(cache, described)]
    weights = fitted(data, (), 60, 2e-2)
    print(f"mixer, on what it was fitted to: {accuracy(weights, data):.3f}")
    fitting.save(weights, MIXER_FILE, MIXER_DATA, "mixer")


if __name__ == "__main__":
    for step in sys.argv[2:] or ("ranker", "mixer"):
        {"ranker": fit_ranker, "mixer": fit_mixer}[step](Path(sys.argv[1]))
