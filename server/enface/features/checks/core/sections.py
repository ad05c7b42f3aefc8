"""Spares the checks those parts of a document that were sound at its last review."""

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from enface.align.focus import Link
from enface.features.checks.core.bitext import DOUBTFUL, REACH, Bitext
from enface.text.edits import Finding

Check = Callable[[Bitext], Iterable[Finding]]


class SoundSections:
    """A section is known by its words. One with a fault is checked again, for its new place."""

    def __init__(self) -> None:
        self._setting: object = None
        self._sound: set[Hashable] = set()

    def findings(self, bitext: Bitext, checks: Sequence[Check]) -> list[Finding]:
        """Of checks that look no further than a link's paragraph and what is `around` it."""
        setting = bitext.glossary, bitext.closed_tags, bitext.plural_forms, bitext.kept.listed
        known = self._sound if setting == self._setting else set()
        sections = [(_key(section), section) for section in _sections(bitext.links)]
        due = [(key, section) for key, section in sections if key not in known]
        part = replace(bitext, links=[link for _, section in due for link in section])
        found = [finding for check in checks if due for finding in check(part)]
        places = [(link.target.span.start, key) for key, s in due for link in s if link.target.text]
        places.sort(key=lambda place: place[0])
        faulty = {
            places[bisect_right(places, finding.span.start, key=lambda place: place[0]) - 1][1]
            for finding in found
        }
        self._setting, self._sound = setting, {key for key, _ in sections} - faulty
        return found


def _sections(links: Sequence[Link]) -> Iterator[Sequence[Link]]:
    """Paragraphs, joined wherever a part of one may have gone into another."""
    joined = {
        near
        for index, link in enumerate(links)
        if link.kind != "message" and _is_loose(link)
        for near in range(index - REACH + 1, index + REACH + 1)
    }
    start = 0
    for index in range(1, len(links)):
        if links[index].paragraph != links[index - 1].paragraph and index not in joined:
            yield links[start:index]
            start = index
    yield links[start:]


def _is_loose(link: Link) -> bool:
    return link.confidence < DOUBTFUL or link.state == "added"


def _key(section: Sequence[Link]) -> Hashable:
    return tuple(
        (
            *(link.source.text, link.target.text, link.state, link.kind, link.flags),
            *(_is_loose(link), link.paragraph - section[0].paragraph),
        )
        for link in section
    )
