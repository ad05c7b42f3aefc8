"""Learns what a project keeps on purpose from a sample of its pages and of its memory."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from weakref import WeakKeyDictionary

from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.formats.document import Document
from enface.formats.format import ProseFormat
from enface.project.files import read_text
from enface.project.project import Project
from enface.text.kept import Kept, telling_words, wording_of

_MOST_PAGES, _MOST_UNITS = 48, 1000
_OPENING = 16_000  # the characters that are read of each page

_samples: WeakKeyDictionary[Assets, list[tuple[Path | None, str]]] = WeakKeyDictionary()


def kept_in(assets: Assets, document: Path) -> Kept:
    """The sample is read at the first question about a habit, and lasts as the assets do."""

    def others() -> list[str]:
        if assets not in _samples:
            _samples[assets] = list(_sample(assets.project))
        return [wording for path, wording in _samples[assets] if path != document]

    return Kept(assets.project.config.kept, others)


def _sample(project: Project) -> Iterator[tuple[Path | None, str]]:
    """What cannot be read is passed over: its own review says why."""
    telling, pages = telling_words(*project.languages), project.targets()
    for page in pages[:: len(pages) // (_MOST_PAGES + 1) + 1]:
        with suppress(EnfaceError):
            yield page, wording_of(_passages(project, page), telling)
    with suppress(EnfaceError), project.open_store(read_only=True) as store:
        for unit in store.get(store.sample(_MOST_UNITS)):
            if any(origin.kind != "document" for origin in store.origins(unit.id)):
                yield None, wording_of([unit.pair.syntax.replaced(unit.target)], telling)


def _passages(project: Project, page: Path) -> Iterator[str]:
    format, text = project.format_of(page), read_text(page, project.languages)[:_OPENING]
    if isinstance(format, ProseFormat):
        texts = (block.text for block in Document(format.read, text).blocks)
    else:
        texts = (unit.value.text for entry in format.entries(text, 0) for unit in entry.units)
    return map(format.inline.replaced, texts)
