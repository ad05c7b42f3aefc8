"""Reads TBX 2 and 3, with data categories as attributes (DCA) or as tags (DCT)."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from enface.formats.sides import NOT_IN_BOTH, Sides
from enface.formats.xml_records import Dialect, language_of, read_records
from enface.text.terms import Term

MAX_SYNONYMS = 100  # each is paired with each translation

_TBX = Dialect("TBX", ("martif", "tbx"), ("termEntry", "conceptEntry"))
_LANGUAGE_SECTIONS = ("langSet", "langSec")
_TERM_SECTIONS = ("tig", "ntig", "termSec")
_STATUSES = ("administrativestatus", "normativeauthorization", "usagestatus", "status", "usage")
_REJECTED = ("deprecated", "superseded", "forbidden", "notrecommended", "obsolete", "donotuse")
_NOTES = ("definition", "usagenote", "note")


class _Name(NamedTuple):
    """One of the terms that a language has for a concept."""

    text: str
    preferred: bool
    rejected: bool
    notes: list[str]


def read_tbx(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Term | str]:
    """Each source term with each allowed translation, the preferred first; or why there is none.

    A rejected source term is kept, since authors use it all the same.
    """
    sides = Sides(name, languages)
    for entry, _ in read_records(chunks, name, _TBX):
        picked = sides.pick((language_of(s), s) for s in entry if s.tag in _LANGUAGE_SECTIONS)
        if picked is None:
            yield NOT_IN_BOTH
            continue
        sources, targets = map(_names, picked)
        if max(len(sources), len(targets)) > MAX_SYNONYMS:
            yield f"more than {MAX_SYNONYMS} terms in one language"
            continue
        allowed = [target for target in targets if not target.rejected]
        if not sources or not allowed:
            yield "only deprecated translations" if sources and targets else NOT_IN_BOTH
        avoided = ", ".join(target.text for target in targets if target.rejected)
        about = _notes(entry, *picked[0], *picked[1])[:1]  # a definition, if there is one
        for source in sources:
            for target in allowed:
                notes = [avoided and f"Avoid: {avoided}", *target.notes, *source.notes, *about]
                yield Term(source.text, target.text, " · ".join(filter(None, dict.fromkeys(notes))))
    sides.require_both()


def _names(languages: Iterable[Element]) -> list[_Name]:
    names = []
    for section in (s for language in languages for s in language if s.tag in _TERM_SECTIONS):
        term = next(section.iter("term"), None)
        if term is None or not _text(term):
            continue
        facts = [(category, _bare(text)) for category, text in _facts(section)]
        statuses = [text for category, text in facts if category in _STATUSES]
        rejected = ("forbidden", "true") in facts or any(s.startswith(_REJECTED) for s in statuses)
        preferred = any(status.startswith("preferred") for status in statuses)
        names.append(_Name(_text(term), preferred, rejected, _notes(section)))
    return sorted(names, key=lambda name: not name.preferred)


def _notes(*sections: Element) -> list[str]:
    facts = [fact for section in sections for fact in _facts(section)]
    return [text for kind in _NOTES for category, text in facts if category == kind and text]


def _facts(section: Element) -> Iterator[tuple[str, str]]:
    """The categories and texts that describe this level of an entry, and no level below."""
    for child in section:
        if child.tag in ("termGrp", "descripGrp", "termNoteGrp", "adminGrp"):
            yield from _facts(child)
        elif child.tag not in (*_LANGUAGE_SECTIONS, *_TERM_SECTIONS, "transacGrp"):
            yield _bare(child.get("type", child.tag)), _text(child)


def _text(element: Element) -> str:
    # Only XML's own white space is layout: a no-break space is part of the term.
    return re.sub(r"[ \t\n\r]+", " ", "".join(element.itertext())).strip()


def _bare(label: str) -> str:
    return "".join(filter(str.isalpha, label.lower()))
