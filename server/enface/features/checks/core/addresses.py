"""`markup`: a link or an image that is lost, broken, or leads elsewhere."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from urllib.parse import unquote

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Stretch
from enface.features.checks.core.anchors import Anchors
from enface.features.checks.core.bitext import (
    BLANK,
    Bitext,
    markup_in,
    plain,
    quoted,
    remembered,
    replacement,
)
from enface.features.checks.core.pieces import Piece, finding_at, mismatches, paired
from enface.languages.tags import primary
from enface.spans import Span
from enface.text.edits import Finding
from enface.text.inline import Syntax, blanked_out

_LINK = (
    r"\](?P<gap>\s?)\(\s?(?:<(?P<address>[^<>]{1,2000})>"
    r"|(?P<address>(?:[^()\s]|\([^()\s]{0,200}\)){1,4000}+))(?:\s[\"'][^\n]{0,300}?[\"'])?\s?\)"
    r"|\b(?:href|src)=(?P<quote>[\"'])(?P<address>[^\"'<>]{1,2000})(?P=quote)"
    r"|\]\[(?P<label>[^\[\]]{1,200})\]|(?<!\\)\[(?=(?P<alone>[^\[\]]{1,200})\](?:\[\]|(?![\[(:])))"
)
_MAY_HOLD_ONE = regex.compile(r"[\]@]|://|=[\"']")
_LIKE_AN_ADDRESS = regex.compile(r"[/#]|\w\.\w")
_DEFINITION = regex.compile(r"(?m)^ {0,3}\[([^\[\]]{1,200})\]:\s*<?([^\s<>]*)")
# Spellings that lead to the same page.
_NEEDLESS = regex.compile(
    r"^https?:|\bwww\.|^mailto:|^\./|(?:(?:/index)?\.(?:html|md)|/)(?=[#?]|$)"
)
_EXAMPLE = regex.compile(r"@(?:\w+\.)*example\.\w+$")
_LONGEST_ANCHOR = 100  # what is longer holds content, as in a link to a playground

_Definitions = tuple[tuple[str, str], ...]  # each label and its address


@dataclass(frozen=True, eq=False)
class _Address(Piece):
    leads_to: str  # `text`, unless that is the label of a definition; empty if there is none
    gap: Span | None = None  # between `]` and `(`, where it undoes a link


def check(bitext: Bitext) -> Iterator[Finding]:
    anchors, languages = Anchors(bitext), (bitext.source_language, bitext.target_language)
    readers = (
        _reader(languages, _definitions(text) if bitext.format.inline.styled else None)
        for text in (bitext.source_text, bitext.target_text)
    )
    for link, lost, extra, repeated in mismatches(bitext, *readers):
        for old, new in paired(lost, extra, _likeness):
            if not old or not old.leads_to or old.gap or _EXAMPLE.search(old.text):
                continue
            there, fixes, pattern, rule = quoted(old.leads_to, 100), [], "", "link"
            if not new:
                if old in repeated:
                    continue
                what = f"footnote {there}" if old.text[0] == "^" else f"link to {there}"
                message = f"The {what} is missing or broken in the translation."
                pattern = f"the {what} is left out"
            elif new.gap and new.text == old.text:
                message = "A space between “]” and “(” undoes this link."
                fixes = [replacement("Remove the space", link.target, new.gap, "")]
            elif not new.leads_to:
                message = f"The label {quoted(new.text)} is not defined."
            elif _is_adapted(old.leads_to, new.leads_to, bitext, anchors):
                continue
            elif _keeps_page(old.leads_to, new.leads_to, bitext):
                message = f"This leads to the top of the page, and in the source to {there}."
                pattern, rule = "a link's anchor is left out", "link-anchor"
            else:
                pattern = f"{quoted(new.leads_to, 100)} stands for {there}"
                message = (
                    f"This leads to {quoted(new.leads_to, 100)}, and in the source to {there}."
                )
                if new.text == new.leads_to:
                    title = "Use the source's address"
                    fixes = [replacement(title, link.target, new.span, old.leads_to)]
            yield finding_at(rule, link, message, old, new, fixes, pattern, note=rule != "link")


def _likeness(old: _Address, new: _Address) -> float:
    notes = old.text[0] == "^", new.text[0] == "^"
    return (notes[0] == notes[1]) * (0.1 + Indel.normalized_similarity(old.text, new.text))


def _definitions(text: str) -> _Definitions:
    found = _DEFINITION.findall(text) if "]:" in text else ()
    return tuple((plain(label).casefold(), address) for label, address in found)


@lru_cache(maxsize=4)
def _reader(
    languages: tuple[str, str], definitions: _Definitions | None
) -> Callable[[Stretch], list[_Address]]:
    """It remembers, for the next review. `definitions` is None for a text that is not Markdown."""
    defined = None if definitions is None else dict(definitions)
    return remembered(partial(_addresses, languages, defined))


def _addresses(
    languages: tuple[str, str], defined: Mapping[str, str] | None, text: str, syntax: Syntax
) -> list[_Address]:
    if not _MAY_HOLD_ONE.search(text):
        return []
    found = []
    code = (span for kind, span in markup_in(text, syntax) if kind == "code")
    for match in _address_in(syntax).finditer(blanked_out(text, code, BLANK)):
        if address := match["address"]:
            gap = Span(*match.span("gap")) if match["gap"] else None
            if _LIKE_AN_ADDRESS.search(address) or (defined is not None and not gap):
                start, end = match.span("address")
                span = Span(start + address.startswith("<"), end - address.startswith("<"))
                key = _page(address := span.of(text), *languages)
                found.append(_Address(address, span, [(key, not gap)], address, gap))
        elif defined is not None and (match["label"] or match["alone"]):
            span = Span(*match.span("label" if match["label"] else "alone"))
            label = span.of(text)
            address = label if label[0] == "^" else defined.get(plain(label).casefold(), "")
            if address or match["label"]:
                key = _page(address or label, *languages)
                found.append(_Address(label, span, [(key, True)], address))
    return found


@cache
def _address_in(syntax: Syntax) -> regex.Pattern[str]:
    return regex.compile(rf"{_LINK}|(?P<address>{syntax.pattern_of('url')})")


def _page(address: str, *languages: str) -> str:
    """Alike for the spellings of one address, in either language."""
    return _NEEDLESS.sub("", _marker(*languages).sub("", plain(unquote(address))))


@cache
def _marker(*languages: str) -> regex.Pattern[str]:
    """A language in an address, as in fr.example.org, /fr-FR/, a.fr.md or ?hl=fr."""
    tag = rf"(?:{'|'.join(map(primary, languages))})(?:[-_][a-z]{{2,4}})?"
    return regex.compile(
        rf"(?<=//){tag}\.|(?:^|(?<!/)/){tag}(?=[/#?]|$)|[?&]\w+={tag}\b"
        rf"|(?<!//[^/]*)[._-]{tag}(?=[/#?]|\.\w+$|$)",
        regex.IGNORECASE,
    )


def _keeps_page(old: str, new: str, bitext: Bitext) -> bool:
    languages = bitext.source_language, bitext.target_language
    return _page(old, *languages).partition("#")[0] == _page(new, *languages)


def _is_adapted(old: str, new: str, bitext: Bitext, anchors: Anchors) -> bool:
    """Whether the translation links to its own counterpart of what the source links to."""
    ours = _marker(bitext.target_language)
    at_home = regex.match(rf"\w+://[^/]*\.{primary(bitext.target_language)}(?:/|$)", new)
    if "://" in new and (ours.search(new) or at_home) and not ours.search(old):
        return old.split("/")[2:3] != new.split("/")[2:3] or not at_home
    (page, _, place), (new_page, _, new_place) = (
        _page(address, bitext.source_language, bitext.target_language).partition("#")
        for address in (old, new)
    )
    if "://" in new and "//" not in old and (path := page.lstrip("./")):
        return new_page.endswith(f"/{path}")  # a page that only the original site has
    if place and not new_page and anchors.is_renamed(new_place):
        return True  # the source names its own page
    if page != new_page or not place or not new_place:
        return False
    if "://" in old:
        return len(new_place) > _LONGEST_ANCHOR
    # An anchor that is made from a heading changes when the heading is translated.
    return not anchors.are_explicit if page else anchors.is_renamed(new_place)
