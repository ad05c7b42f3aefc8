"""Memories and texts to fit and to tune completion on. None holds a test sentence or page."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from corpora import T5, VUE_TEST_PAGES, data_folder, read_corpus
from enface.align.document import DocumentLocator
from enface.align.focus import no_translations
from enface.align.units import UnitLocator
from enface.assets.models.building import build_models
from enface.assets.models.loading import load_models
from enface.assets.models.model_files import current_build
from enface.assets.neural.models import load, prepare
from enface.evaluate.completion.trial import Trial
from enface.formats.markdown import MARKDOWN
from enface.formats.po_units import PO
from enface.languages.localisation import Localiser
from enface.memory.store import Unit
from enface.predict.subwords import NeuralModel
from enface.project.config import Config
from enface.project.project import Project
from enface.text.pairs import Pair


class Scenario(NamedTuple):
    name: str
    languages: str
    memory: list[Pair]
    job: list[Pair]

    def trial(self, cache: Path) -> Trial:
        """Models are kept in `cache`; empty it after a change to training."""
        folder = cache / hashlib.sha256(repr(self.memory).encode()).hexdigest()[:12]
        build = current_build(folder)
        if self.memory and not build:
            units = Unit.numbered(self.memory)
            build = build_models(units, len(self.memory), "", folder, lambda *_: None)
        return Trial(self.memory, load_models(build), Localiser(*self.languages.split("-")))

    def neural_model(self) -> NeuralModel:
        source, target = self.languages.split("-")
        project = Project(Path.cwd(), Config(source, (target,), neural_model=T5), target)
        return NeuralModel(load(prepare(project, True, lambda *_: None), project))


def _vue_pages() -> list[list[Pair]]:
    tree = data_folder() / "trees" / "vue-en-fr"
    pages = []
    for source in sorted((tree / "en").rglob("*.md")):
        name = source.relative_to(tree / "en").as_posix()
        if name not in VUE_TEST_PAGES and (tree / "fr" / name).exists():
            locator = DocumentLocator(
                source.read_text("utf-8"), MARKDOWN, "en", "fr", no_translations
            )
            pages.append(locator.pairs((tree / "fr" / name).read_text("utf-8")))
    return pages


def _vue(name: str, pages: list[list[Pair]], fold: int, most: int) -> Scenario:
    memory = [pair for n, page in enumerate(pages) if n % 7 != fold for pair in page]
    return Scenario(
        name, "en-fr", memory, [pair for page in pages[fold::7] for pair in page[:most]]
    )


def _git() -> list[Pair]:
    text = (data_folder() / "po-releases" / "git-v2.43.0" / "fr.po").read_text("utf-8")
    return UnitLocator("", PO, "en", "fr", no_translations).pairs(text)


def _unseen(name: str) -> list[Pair]:
    tests = "".join(path.read_text("utf-8") for path in (data_folder() / "typing").glob("*.tsv"))
    sources = {line.partition("\t")[0] for line in tests.split("\n")}
    return [pair for pair in read_corpus(name) if pair.source not in sources]


def for_fitting() -> Iterator[Scenario]:
    """From no memory to a large one, in several languages and kinds of text."""
    europarl, later = read_corpus("europarl.en-fr"), _unseen("europarl-later.en-fr")
    yield Scenario("europarl", "en-fr", europarl, later[:1500])
    yield Scenario("europarl, small", "en-fr", europarl[:15_000], later[2000:2300])
    tico = read_corpus("tico19.en-fr")
    yield Scenario("tico19", "en-fr", tico[:900], tico[900:1100])
    yield Scenario("tico19, start", "en-fr", tico[300:], tico[:250])
    french, german, spanish = (_unseen(f"news.en-{language}") for language in ("fr", "de", "es"))
    yield Scenario("news fr", "en-fr", french[:2000], french[6000:6300])
    yield Scenario("news de", "en-de", german[:11_000], german[11_000:11_400])
    yield Scenario("news es, tiny", "en-es", spanish[:150], spanish[3000:3200])
    yield Scenario("news es, empty", "en-es", [], spanish[9000:9200])
    yield Scenario("news de, empty", "en-de", [], german[2000:2200])
    reverse = [Pair(target, source) for source, target in french]
    yield Scenario("news fr-en", "fr-en", reverse[:6000], reverse[9000:9200])
    dutch = read_corpus("tatoeba.en-nl")
    yield Scenario("tatoeba nl", "en-nl", dutch[::2], dutch[1::150])
    kyoto = read_corpus("kyoto.ja-en")[:12_000]
    yield Scenario("kyoto", "ja-en", kyoto[:10_000], kyoto[10_000:10_150])
    reverse = [Pair(target, source) for source, target in kyoto]
    yield Scenario("kyoto en-ja", "en-ja", reverse[:10_000], reverse[11_000:11_120])
    pages = _vue_pages()
    yield _vue("vue 1", pages, 1, 45)
    yield _vue("vue 2", pages, 2, 45)
    yield _vue("vue, empty", pages, 3, 20)._replace(memory=[])
    git = _git()
    yield Scenario("git", "en-fr", git[:3000], git[3000:3700])
    yield Scenario("git, empty", "en-fr", [], git[4000:4300])


def for_mixing() -> Iterator[Scenario]:
    """Not what the ranker was fitted to, on which the statistical side would look too good."""
    later, tico = _unseen("europarl-later.en-fr"), read_corpus("tico19.en-fr")
    yield Scenario("europarl", "en-fr", read_corpus("europarl.en-fr"), later[7000:7100])
    yield Scenario("tico19", "en-fr", tico[:250] + tico[750:], tico[600:690])
    yield Scenario("tico19, empty", "en-fr", [], tico[700:740])
    german = _unseen("news.en-de")
    yield Scenario("news de, empty", "en-de", [], german[4000:4100] + german[12_500:12_600])
    yield Scenario("news de", "en-de", german[:11_000], german[11_500:11_540])
    pages = _vue_pages()
    yield _vue("vue", pages, 4, 14)
    yield _vue("vue, empty", pages, 6, 10)._replace(memory=[])
    git = _git()
    yield Scenario("git", "en-fr", git[:3000], git[4500:4620])


def for_tuning() -> Iterator[Scenario]:
    later, tico = _unseen("europarl-later.en-fr"), read_corpus("tico19.en-fr")
    yield Scenario("europarl", "en-fr", read_corpus("europarl.en-fr"), later[5000:5100])
    yield Scenario("tico19", "en-fr", tico[:1100], tico[1150:1250])
    yield _vue("vue", _vue_pages(), 5, 12)
    yield Scenario("news de, empty", "en-de", [], _unseen("news.en-de")[12_000:12_060])
