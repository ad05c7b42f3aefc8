"""The checks of a project."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from enface.errors import EnfaceError
from enface.memory.store import Origin, Store
from enface.project.features import Inspector
from enface.project.files import MARKDOWN_SUFFIXES
from enface.project.glossaries import glossary_files, glossary_of
from enface.project.sheet import Sheet
from enface.project.word_frequencies import word_frequencies
from enface.text.edits import Finding

if TYPE_CHECKING:
    from enface.checks.bitext import Precedent

_MOST_PRECEDENTS = 20


class Checks(Inspector):
    def findings(self, sheet: Sheet) -> Iterator[Finding]:
        if not sheet.links:
            return
        from enface.checks import suite
        from enface.checks.bitext import Bitext

        project = self.project
        bitext = partial(
            Bitext,
            sheet.links,
            project.source_language,
            project.target_language,
            sheet.source_text,
            sheet.text,
            markdown=sheet.path.suffix.lower() in MARKDOWN_SUFFIXES,
            glossary=glossary_of(project),
            statistics=sheet.knowledge.statistics,
            frequencies=word_frequencies,
            give_way=sheet.give_way,
        )
        try:
            with project.open_store(read_only=True) as store:
                found = list(
                    suite.findings(bitext(precedents=partial(_precedents, store, sheet.name)))
                )
        except EnfaceError:  # most checks can do without the memory
            yield from suite.findings(bitext())
            raise
        yield from found

    def inputs(self, target: Path) -> list[Path]:
        return glossary_files(self.project)


def _precedents(store: Store, name: str, source: str, target: str) -> "list[Precedent]":
    from enface.checks.bitext import Precedent, plain

    units = store.exact(source)[:_MOST_PRECEDENTS]
    own = next((unit.id for unit in units if plain(unit.target) == plain(target)), None)
    found = []
    for unit in units:
        origins = [o for o, _ in store.occurrences(unit.id) if o != Origin("document", name)]
        if origins:
            earlier = own is None or unit.id < own
            found.append(Precedent(unit.target, origins[0].name, len(origins) + earlier / 2))
    return found
