"""The checks of a project."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from enface.assets.glossaries import glossary_files
from enface.assets.kept import kept_in
from enface.errors import EnfaceError
from enface.features.checks.core.rules import CODES
from enface.formats.document import LINE_BREAK
from enface.formats.format import UnitFormat
from enface.languages.frequencies import word_frequencies
from enface.memory.store import Origin, Store
from enface.project.files import fingerprint
from enface.project.project import Project
from enface.review.feature import Feature, Host
from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding
from enface.text.limits import MAX_SEGMENT_LENGTH, is_overlong

if TYPE_CHECKING:
    from enface.align.focus import Link
    from enface.features.checks.core.bitext import Precedent
    from enface.features.checks.core.sections import SoundSections

_MOST_PRECEDENTS = 20


@dataclass
class _Earlier:
    """What a document's reviews have found out, for as long as it is open."""

    sound: "SoundSections"
    memory: object = None  # the state of the files that `precedents` were read from
    precedents: "dict[tuple[str, str], list[Precedent]]" = field(default_factory=dict)


class Checks(Inspector):
    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self._earlier: WeakKeyDictionary[object, _Earlier] = WeakKeyDictionary()

    def findings(self, snapshot: Snapshot) -> Iterator[Finding]:
        if snapshot.format.pairing != "aligned":
            yield from _faults(snapshot.format, snapshot.text)
        if not snapshot.links or snapshot.is_stranger:  # which is reported once, as a whole
            return
        from enface.features.checks.core import suite
        from enface.features.checks.core.bitext import Bitext
        from enface.features.checks.core.sections import SoundSections

        project = self.project
        earlier = self._earlier.setdefault(snapshot.locator, _Earlier(SoundSections()))
        if earlier.memory != (memory := fingerprint(project.learnt_files())):
            earlier.memory, earlier.precedents = memory, {}
        links: list[Link] = []
        overlong: list[Link] = []
        for link in snapshot.links:
            fits = not is_overlong(link.source.text) and not is_overlong(link.target.text)
            (links if fits else overlong).append(link)
        bitext = Bitext(
            links,
            project.source_language,
            project.target_language,
            snapshot.source_text,
            snapshot.text,
            snapshot.format,
            glossary=snapshot.assets.glossary,
            statistics=snapshot.assets.statistics,
            frequencies=word_frequencies,
            check_cancelled=snapshot.check_cancelled,
            kept=kept_in(snapshot.assets, snapshot.path),
        )

        def precedents(source: str, target: str) -> "list[Precedent]":
            if (known := earlier.precedents.get((source, target))) is None:
                snapshot.check_cancelled()
                known = _precedents(store, snapshot.name, source, target)
                earlier.precedents[source, target] = known
            return known

        try:
            with project.open_store(read_only=True) as store:
                informed = replace(bitext, precedents=precedents) if store.last_id() else bitext
                found = list(suite.findings(informed, earlier.sound))
        except EnfaceError:  # most checks can do without the memory
            yield from suite.findings(bitext, earlier.sound)
            raise
        yield from found
        if overlong:
            line = len(LINE_BREAK.findall(snapshot.text, 0, overlong[0].target.span.start)) + 1
            raise EnfaceError(
                f"{snapshot.path}, line {line}: a segment or its source is longer than "
                f"{MAX_SEGMENT_LENGTH:,} characters, and was not checked"
            )

    def inputs(self, target: Path) -> list[Path]:
        return glossary_files(self.project)


class ChecksFeature(Feature):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.inspector = Checks(host.project)


def _faults(format: UnitFormat, text: str) -> Iterator[Finding]:
    """They have no subject, since dismissing one would not make the file load."""
    for rule, span, message in format.faults(text):
        yield Finding(CODES[rule], "error", span, message, rule=rule)


def _precedents(store: Store, name: str, source: str, target: str) -> "list[Precedent]":
    from enface.features.checks.core.bitext import Precedent, plain

    units = store.exact(source)[:_MOST_PRECEDENTS]
    own = next((unit.id for unit in units if plain(unit.target) == plain(target)), None)
    found = []
    for unit in units:
        origins = [o for o, _ in store.occurrences(unit.id) if o != Origin("document", name)]
        if origins:
            earlier = own is None or unit.id < own
            lone = len(origins) == 1 and origins[0].kind == "document"
            found.append(Precedent(unit.target, origins[0].name, len(origins) + earlier / 2, lone))
    return found
