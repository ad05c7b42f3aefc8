"""`markup`: inline code that the translation changes or loses."""

from collections.abc import Iterator, Mapping

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import (
    Bitext,
    blanked,
    finding,
    markup_in,
    plain,
    prose,
    quoted,
    remembered,
)
from enface.features.checks.core.pieces import Piece, mismatches, paired
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding
from enface.text.inline import Syntax

# A French space before a colon, the brackets of a call, and a remark or a comment in prose.
_INCIDENTAL = regex.compile(
    r" (?=[:;!?](?: |$)|/>)|(?<=\w);$|(?<=\w)\(\)$|(?<=\w) \([\p{L} ]{7,}\)"
    r"|(?<=<!--|/\*|\s#|\s//) [\p{L} ,.']+"
)
_NAME = regex.compile(r"\w+")
_ALIKE = 0.5


def check(bitext: Bitext) -> Iterator[Finding]:
    for link, lost, extra, repeated in mismatches(bitext, _code):
        # What the translator set as code, and the source has as plain text, replaces nothing.
        extra = [new for new in extra if not _as_text(new, link.source)]
        only = len(lost) == len(extra) == 1

        def likeness(old: Piece, new: Piece, only: bool = only) -> float:
            return Indel.normalized_similarity(old.text, new.text) - _ALIKE + only

        unmarked: dict[Span, Piece] = {}
        for old, new in paired(lost, extra, likeness):
            if old and new and _is_adapted(old, new, bitext):
                continue
            if old and new and not (old in repeated and new in repeated and not only):
                message = f"The source has the code {quoted(old.text)}, not {quoted(new.text)}."
                yield _finding(link, message, {new.span: old})
            elif old and old not in repeated:
                if span := _as_text(old, link.target):
                    if all(span.end <= start or end <= span.start for start, end in unmarked):
                        unmarked[span] = old
                else:
                    message = f"The code {quoted(old.text)} is missing from the translation."
                    yield finding("markup", "warning", link, message, source=old.span)
        if (
            unmarked and bitext.format.inline.styled
        ):  # elsewhere, backticks are only quotation marks
            names = ", ".join(quoted(old.text.strip("`")) for old in unmarked.values())
            yield _finding(link, f"The source sets {names} as code.", unmarked)


def _is_adapted(old: Piece, new: Piece, bitext: Bitext) -> bool:
    """A command with its options elsewhere, or a name that the examples translate as well."""
    olds, news = (str(piece.keys[0]) for piece in (old, new))
    if " -" in olds and sorted(olds.split()) == sorted(news.split()):
        return True
    gone, come = (
        set(_NAME.findall(a)) - set(_NAME.findall(b)) for a, b in ((olds, news), (news, olds))
    )
    return bool(gone and come) and gone <= bitext.renamed[0] and come <= bitext.renamed[1]


def _finding(link: Link, message: str, places: Mapping[Span, Piece]) -> Finding:
    """`places` are where in the translation each piece of the source belongs."""
    target, first = link.target, min(places)
    edits = [Edit(target.place(span), target.encode(old.text)) for span, old in places.items()]
    title = f"Change to {', '.join(quoted(old.text) for old in places.values())}"
    fixes = [Action(title, edits, preferred=True)]
    source = places[first].span
    return finding("markup", "warning", link, message, source=source, target=first, fixes=fixes)


@remembered
def _code(text: str, syntax: Syntax) -> list[Piece]:
    spans = (span for kind, span in markup_in(text, syntax) if kind == "code")
    return [Piece(span.of(text), span, [_key(span.of(text))]) for span in spans]


def _key(code: str) -> str:
    return _INCIDENTAL.sub("", plain(code.strip("`")))


def _as_text(code: Piece, stretch: Stretch) -> Span | None:
    """Where its words stand without their backticks, or with only one of them."""
    words = r"\s+".join(map(regex.escape, code.text.strip("`").split()))
    bare = prose(stretch) if code.text.strip("`").isalnum() else blanked(stretch, "code")
    found = regex.search(rf"`?(?<![\p{{Latin}}\d_]){words}(?![\p{{Latin}}\d_])`?", bare)
    return Span(*found.span()) if found and words else None
