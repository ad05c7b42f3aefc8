"""`markup`: a container that is left open, or whose keyword or identifier is changed.

Its lines are no sentences, so the two documents are compared as wholes. A container that one of
them lacks altogether is a difference of content, or the project's own markup.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from enface.features.checks.core.bitext import Bitext, Blocks, quoted, unlinked_finding
from enface.features.checks.core.calls import CALL, call_key
from enface.features.checks.core.inline_code import formula_key
from enface.spans import Span
from enface.text.edits import Finding

_MARK = regex.compile(
    r"(?P<ticks>`{1,4}+).{1,400}?(?P=ticks)"
    r"|^[ \t>]*+(?:(?P<fence>:{3,}+)[ \t]*+\{?\.?(?P<word>[\w-]*)"
    r"|(?:!!!|\?\?\?\+?)[ \t]+(?P<word>[\w-]+)|\[!(?P<word>\w+)\])"
    rf"|(?P<call>{CALL.pattern})"
    r"|<(?P<tag>/?[A-Za-z][\w.-]{0,60}+)(?:\s(?:=>|\"[^\"]{0,2000}+\"|[^<>]){0,2000}+)?(?<!/)>"
)
_USUAL = ("note", "tip", "info", "warning", "danger", "caution", "important", "details")
_NO_END_NEEDED = frozenset({"p", "li", "dt", "dd", "tr", "td", "th", "option", "tbody", "thead"})


class _Mark(NamedTuple):
    span: Span
    family: str  # shared by an opener and its closer
    step: int  # 1 where it may open, and -1 where it closes
    key: tuple[str, ...]  # what a translation keeps of it; empty for HTML, which is free
    alone: bool  # on a line without a sentence, where no other check sees it


def check(bitext: Bitext) -> Iterator[Finding]:
    if not bitext.format.inline.styled:
        return
    old, new = (list(_marks(blocks)) for blocks in bitext.blocks)
    changed = list(_changed([m for m in old if m.alone], [m for m in new if m.alone]))
    for was, now in changed:
        before, after = (
            quoted(was.span.of(bitext.source_text)),
            quoted(now.span.of(bitext.target_text)),
        )
        rule = "formula" if was.family == "$$" else "container"
        message, pattern = f"The source has {before}, not {after}.", f"{after} stands for {before}"
        yield unlinked_finding(rule, bitext, message, was.span, now.span, pattern)
    explained = {
        mark.family
        for pair in changed
        for mark in pair
        if pair[0].family != pair[1].family or pair[0].step != pair[1].step
    }
    closed = {mark.family for mark in old if mark.step < 0 and mark.alone} - _NO_END_NEEDED
    for family in sorted(closed - explained):
        olds, news = ([mark for mark in side if mark.family == family] for side in (old, new))
        if not _unbalanced(olds, olds) and (stray := _unbalanced(news, olds)):
            fault = "is never closed" if stray.step > 0 else "closes nothing"
            message = f"{quoted(stray.span.of(bitext.target_text))} {fault}."
            yield unlinked_finding("container", bitext, message, None, stray.span)


def _marks(blocks: Blocks) -> Iterator[_Mark]:
    for start, block in blocks:
        raw = block.raw
        if not block.is_prose and (formula := raw.lstrip(" \t>")).startswith("$$"):
            yield _Mark(Span(start, start + len(raw)), "$$", 0, (formula_key(formula),), True)
        elif block.kind not in ("code", "comment") and any(sign in raw for sign in "<{:!?"):
            for match in _MARK.finditer(raw):
                if not match["ticks"]:
                    span = Span(
                        start + match.end() - len(match[0].lstrip(" \t>")), start + match.end()
                    )
                    alone = not block.is_prose or match["word"] is not None
                    yield _Mark(span, *_meaning(match), alone)


def _meaning(mark: regex.Match[str]) -> tuple[str, int, tuple[str, ...]]:
    if tag := mark["tag"]:
        return tag.lstrip("/").lower(), -1 if tag[0] == "/" else 1, ()
    if call := mark["call"]:
        key = call_key(call)
        name = regex.sub("^/" if call[1] == "{" else "^end", "", key[0])
        step = -1 if name != key[0] else 0 if call.rstrip("}>% ").endswith("/") else 1
        return f"{{{name}", step, key
    word = mark["word"].lower()
    if mark["fence"]:
        return ":::", 1 if word else -1, (word,) if word else ()
    return "!", 0, (word,)


def _changed(old: Sequence[_Mark], new: Sequence[_Mark]) -> Iterator[tuple[_Mark, _Mark]]:
    """Where both have as many of a sort, and one stands in the place of another."""
    for sort in sorted({mark.family[0] for mark in old if mark.key}):
        olds, news = ([m for m in side if m.key and m.family[0] == sort] for side in (old, new))
        was, now = (Counter(mark.key for mark in side) for side in (olds, news))
        if len(olds) == len(news):
            for one, other in zip(olds, news, strict=True):
                if was[one.key] > now[one.key] and now[other.key] > was[other.key]:
                    yield one, other
        elif sort in ":!":  # others have come or gone, so only an unknown keyword tells
            lost = next((one for one in olds if was[one.key] > now[one.key]), None)
            unknown = (
                other for other in news if other.key not in was and other.key[0] not in _USUAL
            )
            yield from ((lost, other) for other in unknown if lost)


def _unbalanced(marks: Sequence[_Mark], model: Sequence[_Mark]) -> _Mark | None:
    """One that has no partner. The model shows which of several openers has lost its closer."""
    open_: list[_Mark] = []
    for mark in marks:
        if mark.step > 0:
            open_.append(mark)
        elif mark.step < 0:
            if not open_:
                return mark
            open_.pop()
    if not open_:
        return None
    pairs = zip(marks[:-1], marks[1:], model[1:], strict=False)
    return next(
        (one for one, own, other in pairs if one.step == own.step == 1 != other.step), open_[-1]
    )
