"""`markup`: emphasis, code or a link's text that is opened and not closed."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import regex

from enface.checks.bitext import BLANK, Bitext, finding, prose, quoted, replacement
from enface.text.edits import Action, Finding
from enface.text.spans import Span

_DELIMITER = regex.compile(r"\\.|(?P<run>\*+|_+|~~|`+)")
_PUNCTUATION = regex.compile(r"[\p{P}\p{S}]")
_SPACE_INSIDE = regex.compile(
    r"(?<![*_])(\*{1,3}|__)(\s*)([^*_\s](?:[^*_]*[^*_\s])?)(\s*)\1(?![*_])"
)


class _Mark(NamedTuple):
    sentence: int
    span: Span
    text: str


def check(bitext: Bitext) -> Iterator[Finding]:
    if not bitext.markdown:
        return
    for _, group in groupby(bitext.links, key=lambda link: link.paragraph):
        bitext.give_way()
        links = list(group)
        stray = _unpaired([link.target.text for link in links])
        if not stray or all(link.state == "added" for link in links):
            continue
        sources = [link.source.text for link in links]
        # A star that the source lacks, or shows as it is, is a sign of its own: a footnote, times.
        meant = {
            sign for text in sources for sign in "*_~`" if sign in text.replace(f"\\{sign}", "")
        }
        meant -= {mark.text[0] for mark in _unpaired(sources)}
        for mark in [mark for mark in stray if mark.text[0] in meant or mark.text == "**"][:1]:
            if mark.text in (old.text for old in _unpaired(sources)):
                continue
            link = links[mark.sentence]
            message = (
                f"This {quoted(mark.text)} opens or closes nothing, and is shown as it stands."
            )
            fixes: list[Action] = []
            loose = _SPACE_INSIDE.match(link.target.text, mark.span.start)
            if loose and (loose[2] or loose[4]):
                span, (signs, before, words, after) = Span(*loose.span()), loose.groups()
                before *= link.target.text[: span.start][-1:].strip() != ""
                after *= link.target.text[span.end :][:1].isalnum()
                right = before + signs + words + signs + after
                fixes = [
                    replacement("Move the space out of the emphasis", link.target, span, right)
                ]
            yield finding("markup", "warning", link, message, target=mark.span, fixes=fixes)


def _unpaired(sentences: Sequence[str]) -> list[_Mark]:
    """By CommonMark's rules of what can open and what can close, within one paragraph."""
    stray: list[_Mark] = []
    open_: dict[str, list[_Mark]] = {sign: [] for sign in "*_~"}
    for number, sentence in enumerate(sentences):
        if not any(sign in sentence for sign in "*_~`"):
            continue
        text = prose(sentence)
        for match in _DELIMITER.finditer(text):
            if not (run := match["run"]):
                continue
            mark = _Mark(number, Span(*match.span()), run)
            before, after = text[: match.start()][-1:] or " ", text[match.end() :][:1] or " "
            opens, closes = _flanks(after, before), _flanks(before, after)
            if run[0] == "`":
                stray.append(mark)
                continue
            if run[0] == "_" and before.isalnum() and after.isalnum():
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
