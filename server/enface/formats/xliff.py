"""Reads XLIFF 1.x and 2.x, also as Trados, memoQ and Wordfast write it."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from enface.formats.inline_codes import segment_text
from enface.formats.sides import NOT_IN_BOTH, Sides
from enface.formats.xml_records import Dialect, language_of, read_records
from enface.text.pairs import Pair

_XLIFF = Dialect("XLIFF", ("xliff",), ("trans-unit", "unit"))
_INDENTATION = re.compile(r"(?<![ \t\n])[ \t]*+\n[ \t\n]*[ \t]")
_UNTRANSLATED = ("needs-translation", "needs-adaptation", "needs-l10n")
_UNTOUCHED = ("new", "initial", "NotStarted")
_ACCEPTED = ("translated", "reviewed", "signed-off", "final")


class _Segment(NamedTuple):
    source: Element | None
    target: Element | None
    marks: Mapping[str, str]  # the attributes that tell its state


def read_xliff(
    chunks: Iterator[str], name: str, languages: tuple[str, str]
) -> Iterator[Pair | str]:
    """A pair for each segment, or why it gives none. Either direction will do."""
    sides = Sides(name, languages)
    for unit, ancestors in read_records(chunks, name, _XLIFF):
        inherited = {k: v for element in (*ancestors, unit) for k, v in element.attrib.items()}
        if unit.get("restype") == "x-gettext-domain-header":
            continue
        spellings = _languages(unit, inherited, languages)
        for segment in _segments(unit):
            texts = Pair(*(_text(side, inherited) for side in segment[:2]))
            picked = sides.pick(zip(spellings, texts, strict=True))
            if picked is None:
                yield NOT_IN_BOTH
            elif inherited.get("translate") == "no":
                yield "marked as not to be translated"
            else:
                yield _objection(segment.marks, texts) or Pair(picked[0][0], picked[1][0])
    sides.require_both()


def _languages(
    unit: Element, inherited: Mapping[str, str], wanted: tuple[str, str]
) -> tuple[str, str]:
    """The file's, else those on the texts. One that is stated nowhere is the project's."""

    def stated(tag: str, short: str) -> str:
        own = unit.find(tag)
        spelling = inherited.get(f"{tag}-language") or inherited.get(short)
        return spelling.strip() if spelling else "" if own is None else language_of(own)

    return stated("source", "srcLang") or wanted[0], stated("target", "trgLang") or wanted[1]


def _segments(unit: Element) -> Iterator[_Segment]:
    """Only a unit's own texts: alternatives, matches and earlier versions lie deeper.

    In XLIFF 2, `order` moves a target within the paragraph; it still translates its own source.
    """
    if unit.tag == "unit":
        for segment in unit.findall("segment"):
            yield _Segment(segment.find("source"), segment.find("target"), segment.attrib)
        return
    source, target = unit.find("source"), unit.find("target")
    marks = unit.attrib | (target.attrib if target is not None else {})
    sources, targets = _cut(unit.find("seg-source")) or _cut(source), _cut(target)
    if not sources or (not targets and segment_text(target).strip()):
        yield _Segment(source, target, marks)
        return
    trados = {seg.get("id"): seg.attrib for seg in unit.findall("seg-defs/seg")}
    for key, part in sources.items():
        # Trados escapes the space in the id of a segment that the translator has split.
        own = trados.get(key) or trados.get(key.replace("_x0020_", " "), {})
        yield _Segment(part, targets.get(key), marks | own)


def _cut(text: Element | None) -> dict[str, Element]:
    marks = [] if text is None else [m for m in text.iter("mrk") if m.get("mtype") == "seg"]
    return {mark.get("mid", str(number)): mark for number, mark in enumerate(marks)}


def _text(element: Element | None, inherited: Mapping[str, str]) -> str:
    text = segment_text(element)
    if element is None or element.get("xml:space", inherited.get("xml:space")) == "preserve":
        return text
    return _INDENTATION.sub(" ", text)


def _objection(marks: Mapping[str, str], texts: Pair) -> str | None:
    """Drafts are taken, since many translators never confirm a segment."""
    if not texts.target.strip():
        return None
    states = [marks.get(key, "") for key in ("state", "state-qualifier", "conf", "mq:status")]
    if any(state.lower().startswith(("rejected", "x-rejected")) for state in states):
        return "rejected by a reviewer"
    copied = texts.source.strip() == texts.target.strip()
    if any(state in _UNTRANSLATED or (copied and state in _UNTOUCHED) for state in states):
        return "marked as not yet translated"
    return "a fuzzy match that nobody confirmed" if _is_raw_match(marks) else None


def _is_raw_match(marks: Mapping[str, str]) -> bool:
    """Whether a tool filled in the translation of another sentence."""
    percent = marks.get("percent") or marks.get("mq:percent", "")
    fuzzy = re.fullmatch(r"[1-9]\d?", percent) is not None
    if marks.get("origin") == "tm":
        return fuzzy and marks.get("conf", "Draft") == "Draft"
    if status := marks.get("mq:status"):
        return status == "AssembledFromFragments" or (fuzzy and status == "PreTranslated")
    return marks.get("state-qualifier") == "fuzzy-match" and not (
        marks.get("state") in _ACCEPTED
        or marks.get("approved") == "yes"
        or marks.get("gs4tr:editStatus") == "modified"
    )
