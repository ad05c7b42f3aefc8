"""Terms in the editor."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from enface.futures import now
from enface.review.feature import Feature, Place
from enface.review.snapshot import Snapshot
from enface.text.notes import Line, Note, Run

if TYPE_CHECKING:
    from enface.memory.glossary import Glossary, Term
    from enface.session.project_session import ProjectSession

_MOST_TERMS = 20
_LONGEST_NOTE = 300


class Terms(Feature):
    def __init__(self, assistant: "ProjectSession") -> None:
        super().__init__(assistant)
        # Its own, so that a hover waits for no review and a large glossary holds up no key.
        self._thread = ThreadPoolExecutor(1, "terms")
        self._problems: list[str] = []

    def notes(self, place: Place) -> Future[Sequence[Note]]:
        if place.focus is None or not self.project.config.glossaries:
            return now(())
        return self._thread.submit(self._notes, place.focus.source)

    def reviewing(self, snapshot: Snapshot) -> None:
        if self.project.config.glossaries:
            self._thread.submit(self._glossary).result()

    def close(self) -> None:
        self._thread.shutdown(wait=False)

    def _glossary(self) -> "Glossary":
        from enface.assets.glossaries import glossary_of, glossary_problems

        known, self._problems = self._problems, glossary_problems(self.project)
        for problem in self._problems:
            if problem not in known:
                self.assistant.complain(problem)
        return glossary_of(self.project)

    def _notes(self, source: str) -> Sequence[Note]:
        sightings = self._glossary().in_source(source)
        terms = list(dict.fromkeys(term for sighting in sightings for term in sighting.terms))
        return [list(_lines(terms))] if terms else []


def _lines(terms: "Sequence[Term]") -> Iterator[Line]:
    """Translations of one term share a line if they share their note."""
    targets: dict[tuple[str, str], list[str]] = {}
    for term in terms:
        targets.setdefault((term.source, term.note), []).append(term.target)
    for (source, note), allowed in list(targets.items())[:_MOST_TERMS]:
        line = [Run(f"{source} → ")]
        for number, target in enumerate(allowed):
            line += [Run(", ")] * bool(number) + [Run(target, "strong")]
        brief = note if len(note) <= _LONGEST_NOTE else f"{note[:_LONGEST_NOTE]}…"
        yield [*line, Run(" · "), Run(brief, "faint")] if note else line
    if len(targets) > _MOST_TERMS:
        yield [Run(f"and {len(targets) - _MOST_TERMS} more terms", "faint")]
