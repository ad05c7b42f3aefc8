"""`untranslated`: a sentence or a message that has no translation yet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from enface.align.focus import Link
from enface.features.checks.core.bitext import (
    UNSURE,
    Bitext,
    finding,
    is_unpaired,
    length_of,
    plain,
    quoted,
)
from enface.features.checks.core.untranslated import recalled
from enface.spans import Span
from enface.text.edits import Finding, Severity

_USUAL_RATIO = 1.1  # of a translation's length to its source's, until the document shows its own
_USUAL_WEIGHT = 200  # characters
_LEAST_SHORTFALL = 0.5  # of the sentence's length; with less, it may be said in its neighbours


def check(bitext: Bitext) -> Iterator[Finding]:
    if bitext.is_catalogue:
        return _in_catalogue(bitext)
    return _in_document(bitext)


def _in_catalogue(bitext: Bitext) -> Iterator[Finding]:
    """A whole message that is left fails no check: gettext shows the source instead."""
    begun = {link.paragraph for link in bitext.having("translated", "copied") if link.flags}
    for _, forms in groupby(bitext.having("missing", "fuzzy"), key=lambda link: link.paragraph):
        if not (link := next(forms)).source.text.strip():
            continue
        if "plural" in link.flags and link.paragraph in begun:
            message = "This plural form is empty, while another is translated."
            yield finding("plural-empty", "error", link, message)
        elif link.state == "fuzzy":
            message = "This translation is marked fuzzy, so the program does not use it."
            yield finding("fuzzy", "information", link, message)
        else:
            message = f"{quoted(link.source.text)} has no translation."
            yield finding("empty", "information", link, message, fixes=recalled(link, bitext))


def _in_document(bitext: Bitext) -> Iterator[Finding]:
    links = bitext.links
    if not any(link.state == "missing" for link in links):
        return
    old, new = _lengths([link for link in links if link.state == "translated"])
    ratio = (new + _USUAL_RATIO * _USUAL_WEIGHT) / (old + _USUAL_WEIGHT)
    # A block of code alone has no link, but it can stand for a name that the source writes bare.
    names = {block.text.strip("`") for _, block in bitext.blocks[1] if block.text.startswith("`")}
    for alone, group in groupby(range(len(links)), key=lambda n: is_unpaired(links[n])):
        run = list(group)
        missing = [links[n] for n in run if links[n].state == "missing"] if alone else []
        if not (missing := [link for link in missing if link.source.text not in names]):
            continue
        bitext.check_cancelled()
        near = {*run, *bitext.around(run[0], reach=1), *bitext.around(run[-1], reach=1)}
        old, new = _lengths([links[n] for n in near])
        if old - new / ratio >= _LEAST_SHORTFALL * _lengths(missing)[0]:
            yield _omission(missing)


def _lengths(links: Sequence[Link]) -> tuple[float, float]:
    return (
        sum(length_of(link.source) for link in links),
        sum(length_of(link.target) for link in links),
    )


def _omission(missing: Sequence[Link]) -> Finding:
    first, more = missing[0], len(missing) - 1
    others = f", nor {'has the sentence' if more == 1 else f'have the {more} sentences'} after it"
    message = f"{quoted(first.source.text)} has no translation{others if more else ''}."
    severity: Severity = "warning"
    if max(link.confidence for link in missing) < UNSURE:
        severity, message = "information", f"{message} It may be summed up in the text around it."
    return replace(
        finding("omission", severity, first, message),
        source_span=Span(first.source.span.start, missing[-1].source.span.end),
        subject=plain(" ".join(link.source.text for link in missing)),
    )
