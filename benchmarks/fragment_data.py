"""Memories with held-out pairs, and the fragments to fit on. None comes from data/fragments."""

import random
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpora import read_corpus
from enface.assets.models.model_files import current_build
from enface.assets.snapshot import Assets
from enface.evaluate.fragments.examples import Thresholds
from enface.evaluate.fragments.split import read_split, write_split
from enface.evaluate.fragments.test_sets import Couple, Item, couples, generate, item_of
from enface.features.fragments.core.candidates import Candidates
from enface.features.fragments.core.gap import Gap
from enface.languages.language import Language, get_language
from enface.learn.bitext import Bitext
from enface.learn.statistics import Statistics
from enface.project.project import Project
from enface.text.pairs import Pair

_LENGTHS = (1,) * 8 + (2,) * 6 + (3,) * 4 + (4, 4, 5)
_FUNCTION_WORD = 1.2e-3  # frequency
_UNCHANGED = {"l'": "le", "d'": "de", "qu'": "que", "an ": "a "}
_CONTRACTED = {"du": "de le", "au": "à le", "aux": "à les", "del": "de el", "al": "a el"}


def languages_of(name: str) -> tuple[str, str]:
    source, target = ("en", "fr") if name in ("europarl", "tico19") else name.split("-")
    return source, target


def everyday(name: str) -> tuple[list[Pair], list[Pair]]:
    """Tatoeba and news, for a pair such as `en-es` or `fr-en`."""
    source, target = languages_of(name)
    files = name if source == "en" else f"{target}-{source}"
    parts = read_corpus(f"tatoeba.{files}"), [] if "nl" in name else read_corpus(f"news.{files}")
    tatoeba, news = ([p if source == "en" else Pair(p[1], p[0]) for p in part] for part in parts)
    return tatoeba, news


def configure(root: Path, name: str, model: str) -> Project:
    source, target = languages_of(name)
    (root / "enface.toml").write_text(
        f'source-language = "{source}"\ntarget-languages = ["{target}"]\n'
        f'[[documents]]\ntarget = "notes/{{path}}"\n[neural]\nmodel = "{model}"\n'
    )
    return Project.find(root)


def enface(root: Path, *arguments: str) -> None:
    subprocess.run(
        [sys.executable, "-m", "enface", *arguments], cwd=root, check=True, capture_output=True
    )


def trained(folder: Path, name: str) -> Path:
    root = folder / name
    root.mkdir(parents=True, exist_ok=True)
    project = configure(root, name, "off")
    if not (root / "imported").exists():
        parts = [read_corpus("europarl.en-fr")] if name == "europarl" else everyday(name)
        rows = (f"{source}\t{target}\n" for part in parts for source, target in part)
        (root / "memory.tsv").write_text("".join(rows), "utf-8")
        enface(root, "import", "memory.tsv")
        (root / "memory.tsv").rename(root / "imported")
    if not current_build(project.models_folder()):
        enface(root, "train")
    return root


def split(name: str) -> tuple[list[Pair], list[Pair]]:
    """A memory, and pairs that it lacks."""
    if name == "europarl":
        return read_corpus("europarl.en-fr")[:15_000], read_corpus("europarl-later.en-fr")
    if name == "tico19":
        pairs = read_corpus("tico19.en-fr")
        return pairs[:900], pairs[900:]
    tatoeba, news = everyday(name)
    random.Random(1).shuffle(tatoeba)
    if name == "en-fr":  # a new user's memory
        return tatoeba[:400], tatoeba[400:12_000]
    if name == "fr-en":
        return tatoeba[2000:22_000] + news[:4000], tatoeba[:2000] + news[-2500:]
    return tatoeba[2000:] + news[:-2500], tatoeba[:2000] + news[-2500:]


@dataclass(frozen=True)
class Held:
    pairs: Sequence[Pair]
    bitext: Bitext
    statistics: Statistics  # of the rest of the corpus
    source: Language
    target: Language

    @classmethod
    def load(cls, cache: Path, name: str) -> "Held":
        """For `europarl+all`, the memory is the whole corpus."""
        name, _, whole = name.partition("+")
        (memory, pairs), folder = split(name), cache / "held" / name
        if not (found := read_split(folder)):
            write_split(memory, pairs, folder, lambda *_: None)
            found = read_split(folder)
        assert found
        statistics, bitext = found
        if whole:
            statistics = Assets.load(Project.find(trained(cache, name)), True).statistics
        source, target = map(get_language, languages_of(name))
        return cls(pairs, bitext, statistics, source, target)

    def candidates(self) -> Candidates:
        return Candidates(self.statistics, self.source, self.target)

    def as_in_the_paper(self, seed: int = 0) -> Iterator[Item]:
        return generate(self.bitext, self.pairs, Thresholds(), seed)

    def as_writers_ask(self, seed: int = 0) -> Iterator[Item]:
        """Phrases with a content word, whether the memory has them or not; each once or twice."""
        chance, seen = random.Random(seed), Counter[tuple[str, ...]]()
        while True:
            for number in chance.sample(range(len(self.pairs)), len(self.pairs)):
                pair, length = self.pairs[number], chance.choice(_LENGTHS)
                found = [c for c in couples(self.bitext, number) if len(c.words) == length]
                chance.shuffle(found)
                for couple in found:
                    item = item_of(pair, couple) if seen[couple.words] < 2 else None
                    if item and self._is_natural(couple, item, chance):
                        seen[couple.words] += 1
                        source = pair.source if chance.random() < 0.25 else ""
                        yield item._replace(gap=item.gap._replace(source=source))
                        break

    def _is_natural(self, couple: Couple, item: Item, chance: random.Random) -> bool:
        small = [self.source.frequencies.get(w, 0) > _FUNCTION_WORD for w in couple.words]
        last_small = self.target.frequencies.get(couple.keys[-1].rstrip("'"), 0) > _FUNCTION_WORD
        if (small[-1] or last_small) and chance.random() < 0.85:
            return False
        if not item.gap.fragment[1:].islower() or (
            item.gap.left and item.gap.fragment[0].isupper()
        ):
            return couple.tight and chance.random() < 0.15
        contents = sum(
            self.target.frequencies.get(k.lower(), 0) < _FUNCTION_WORD for k in couple.keys
        )
        if contents > small.count(False) + 1:
            return False
        return couple.tight or (
            small[0] and len(couple.keys) <= len(couple.words) and chance.random() < 0.3
        )


def as_typed(item: Item, held: Held, chance: random.Random) -> Item:
    """A writer who lacks a word does not know what it does to the word before, nor always
    what comes after it."""
    gap, (reference,) = item
    left, first = gap.left.replace("’", "'"), reference.split()[0]
    for changed, plain in _UNCHANGED.items():
        if left.endswith(" " + changed) and chance.random() < 0.3:
            gap = gap._replace(left=left.removesuffix(changed) + plain.strip() + " ")
    words = gap.fragment.split()
    if first in _CONTRACTED and words[1:2] == ["the"] and chance.random() < 0.6:
        preposition, article = _CONTRACTED[first].split()
        gap = Gap(f"{left}{preposition} ", " ".join(words[1:]), gap.right)
        reference = article + reference.removeprefix(first)
    elif (
        words[0] == "the"
        and len(words) > 1
        and first in held.target.edges.articles
        and chance.random() < 0.05
    ):
        gap, reference = gap._replace(left=f"{left}{first} "), reference.removeprefix(first)
    return Item(gap._replace(right="") if chance.random() < 0.08 else gap, [reference])
