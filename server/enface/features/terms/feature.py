"""Terms in the editor."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from enface.review.feature import Feature, Request
from enface.review.snapshot import Snapshot
from enface.text.notes import Line, Note, Run

if TYPE_CHECKING:
    from enface.memory.glossary import Term

_MOST_TERMS = 20
_LONGEST_NOTE = 300


class TermsFeature(Feature):
    def notes(self, request: Request) -> Sequence[Note]:
        focus = request.focus
        sightings = request.assets.glossary.in_source(focus.source, focus.syntax) if focus else ()
        terms = list(dict.fromkeys(term for sighting in sightings for term in sighting.terms))
        return [list(_lines(terms))] if terms else []

    def reviewing(self, snapshot: Snapshot) -> None:
        from enface.assets.glossaries import glossary_problems

        for problem in glossary_problems(self.project):
            self.host.complain(problem)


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
