"""`markup`: an option or a program's name for something, which the translation misspells."""

from collections.abc import Iterator

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Stretch
from enface.features.checks.core.bitext import Bitext, blanked, quoted, replacement
from enface.features.checks.core.pieces import Piece, finding_at, mismatches, paired
from enface.spans import Span
from enface.text.edits import Finding

_PART = r"[\p{Latin}\d]{1,40}+"
# Autocorrection makes a dash of an option's two hyphens.
_IDENTIFIER = regex.compile(
    r"(?<![\p{Latin}\d_.-])(?:"
    rf"(?:--|[–—])(?:\[no-\])?(?=[a-z]){_PART}(?:-{_PART}){{0,8}}"
    r"|[A-Z][A-Z\d]{1,40}+(?:_[A-Z\d]{1,40}+){1,8}(?!\p{Latin})"
    rf"|[a-z]{_PART}(?:\.[a-zA-Z]{_PART}){{1,8}})"
)
_MAY_HOLD_ONE = regex.compile(r"--[a-z[]|[–—][a-z]|_[A-Z\d]|[a-z]\.[a-zA-Z]")
_DASH = regex.compile(r"""(?<=\w[*_)`"”!?]{1,3}|</\w{1,20}>)--""")  # it follows what closes a word
_CAMEL_CASE = regex.compile(r"[a-z][A-Z]")
_MISSPELT = 0.85  # a name that is less alike has been translated, as FILE_NAME may be
_OTHER_OPTION = 0.5


def check(bitext: Bitext) -> Iterator[Finding]:
    if not bitext.format.inline.technical:
        return  # plain prose has hyphens for dashes
    for link, lost, extra, repeated in mismatches(bitext, _identifiers):
        lost = [old for old in lost if _is_fixed(old.text) and old not in repeated]
        extra = [new for new in extra if new not in repeated]
        for old, new in paired(lost, extra, _likeness):
            if old and new:
                message = f"The source has {quoted(old.text)}, not {quoted(new.text)}."
                fixes = [replacement(f"Change to {old.text}", link.target, new.span, old.text)]
                yield finding_at("identifier", link, message, old, new, fixes)
            elif old and old.text[0] == "-" and old.text not in link.target.text:
                message = f"The option {quoted(old.text)} is missing from the translation."
                yield finding_at("identifier", link, message, old)


def _identifiers(stretch: Stretch) -> list[Piece]:
    if not _MAY_HOLD_ONE.search(stretch.text):
        return []
    matches = _IDENTIFIER.finditer(blanked(stretch, "code", "link", "url", "tag"))
    names = (m for m in matches if not _DASH.match(stretch.text, m.start()))
    return [Piece(m[0], Span(*m.span()), [m[0].lower()]) for m in names]


def _is_fixed(name: str) -> bool:
    """Of names with dots, those in small letters may be examples, such as file.txt."""
    return name[0] == "-" or "_" in name or ("." in name and _CAMEL_CASE.search(name) is not None)


def _likeness(old: Piece, new: Piece) -> float:
    options = old.text[0] == "-" and not new.text[0].isalpha()
    alike = Indel.normalized_similarity(old.text.lower(), new.text.lower())
    return alike - (_OTHER_OPTION if options else _MISSPELT)
