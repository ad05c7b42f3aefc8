"""`markup`: emphasis or code that is left open, and bold type that is lost."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import regex

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import BLANK, Bitext, finding, prose, quoted, replacement
from enface.languages.words import is_alphanumeric
from enface.spans import Span
from enface.text.edits import Action, Finding

_DELIMITER = regex.compile(r"\\.|(?P<run>\*+|_+|~~|`+)")
_BOLD = regex.compile(r"(?<![\\*])\*\*(?=[^\s*])[^*]{1,300}(?<=\S)\*\*")
_ANY_EMPHASIS = regex.compile(r"\*|\b_|<(?:b|strong|em|i)>")
_PUNCTUATION = regex.compile(r"[\p{P}\p{S}]")
_SPACE_INSIDE = regex.compile(
    r"(?<![*_])(\*{1,3}|__)(\s*)([^*_\s](?:[^*_]*[^*_\s])?)(\s*)\1(?![*_])"
)


class _Mark(NamedTuple):
    sentence: int
    span: Span
    text: str


def check(bitext: Bitext) -> Iterator[Finding]:
    if not bitext.format.inline.styled:
        return
    for _, group in groupby(bitext.links, key=lambda link: link.paragraph):
        bitext.check_cancelled()
        links = list(group)
        if any(link.state == "translated" for link in links):
            yield from _left_open(links, bitext) or _dropped(links)


def _left_open(links: Sequence[Link], bitext: Bitext) -> list[Finding]:
    sources, targets = [link.source for link in links], [link.target for link in links]
    if not (stray := _unpaired(targets, bitext.target_text)):
        return []
    as_in_source = {mark.text[0] for mark in _unpaired(sources, bitext.source_text)}
    old, new = ("".join(one.text for one in side) for side in (sources, targets))
    bare = "".join(map(prose, sources))
    # A star that the source lacks is a sign of its own, as for a footnote or for times.
    meant = {sign for sign in "*_~" if sign in bare.replace(f"\\{sign}", "")}
    meant |= {"`"} if new.count("`") > old.count("`") else set()  # with fewer, code is missing
    for mark in stray:
        if mark.text[0] not in as_in_source and (mark.text[0] in meant or mark.text == "**"):
            link = links[mark.sentence]
            message = f"This {quoted(mark.text)} opens or closes nothing, so it is shown as it is."
            fixes = _tightened(link.target, mark.span.start)
            return [finding("emphasis", "warning", link, message, target=mark.span, fixes=fixes)]
    return []


def _tightened(target: Stretch, start: int) -> list[Action]:
    loose = _SPACE_INSIDE.match(target.text, start)
    if not loose or not (loose[2] or loose[4]):
        return []
    signs, before, words, after = loose.groups()
    before *= target.text[:start][-1:].strip() != ""
    after *= is_alphanumeric(target.text[loose.end() :][:1])
    right = before + signs + words + signs + after
    return [replacement("Move the space out of the emphasis", target, Span(*loose.span()), right)]


def _dropped(links: Sequence[Link]) -> list[Finding]:
    """Only bold type counts, since many languages have quotation marks for italics."""
    if any(_ANY_EMPHASIS.search(link.target.text) for link in links):
        return []
    for link in links:
        if link.state == "translated" and (bold := _BOLD.search(prose(link.source))):
            span = Span(*bold.span())
            message = f"The emphasis of {quoted(span.of(link.source.text))} is missing."
            pattern = "bold type is left out"
            return [finding("bold", "information", link, message, source=span, pattern=pattern)]
    return []


def _unpaired(sentences: Sequence[Stretch], raw: str) -> list[_Mark]:
    """By CommonMark's rules of what can open and what can close, within one paragraph."""
    stray: list[_Mark] = []
    open_: dict[str, list[_Mark]] = {sign: [] for sign in "*_~"}
    for number, sentence in enumerate(sentences):
        if not any(sign in sentence.text for sign in "*_~`"):
            continue
        text = prose(sentence)
        for match in _DELIMITER.finditer(text):
            if not (run := match["run"]):
                continue
            mark = _Mark(number, Span(*match.span()), run)
            before, after = text[: match.start()][-1:] or " ", text[match.end() :][:1] or " "
            if not (before + after).isascii():  # running text has lost such a line break
                start, end = sentence.place(mark.span)
                before = " " if raw[start - 1 : start].isspace() else before
                after = " " if raw[end : end + 1].isspace() else after
            opens, closes = _flanks(after, before), _flanks(before, after)
            if run[0] == "`":
                stray.append(mark)
                continue
            if run[0] == "_" and is_alphanumeric(before) and is_alphanumeric(after):
                continue
            left, waiting = len(run), open_[run[0]]
            while closes and left and waiting and not (opens and left + len(waiting[-1].text) == 3):
                opener = waiting.pop()
                used = min(left, len(opener.text))
                left -= used
                waiting += [opener._replace(text=opener.text[used:])] * (used < len(opener.text))
            if left and opens:
                waiting.append(mark._replace(text=run[:left]))
            elif left and (closes or len(run) > 1 or not (before + after).isspace()):
                stray.append(mark)
    return sorted([*stray, *(mark for marks in open_.values() for mark in marks)])


def _flanks(inner: str, outer: str) -> bool:
    if inner.isspace():
        return False
    is_mark = [c == BLANK or _PUNCTUATION.match(c) is not None for c in (inner, outer)]
    return not is_mark[0] or outer.isspace() or is_mark[1]
