"""Carries what changed in a source sentence into its translation, where a rule can do that.

Numbers, dates, protected pieces and terms are the slots of a template. The rest must match.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rapidfuzz.distance import Indel

from enface.languages.localisation import Localiser
from enface.languages.numbers import in_digits_of
from enface.spans import Span
from enface.text.edits import Edit, edited
from enface.text.inline import COMMON, PROTECTED_KINDS, Syntax
from enface.text.tokens import link_openers, tokenize

if TYPE_CHECKING:
    from enface.memory.glossary import Glossary, Term

_SLOT_KINDS = PROTECTED_KINDS | {"number", "date", "term", "opener"}


class Change(NamedTuple):
    old: str  # as the translation had it
    new: str
    span: Span  # in the repaired translation


class Repair(NamedTuple):
    text: str
    changes: Sequence[Change]
    complete: bool  # nothing else differs, and no change is in doubt


class _Text(NamedTuple):
    text: str
    syntax: Syntax

    def tokens(self) -> list["_Piece"]:
        """What opens a link is a slot, since it must change with what closes it."""
        openers = link_openers(tokens := tokenize(*self))
        return [
            _Piece("opener" if place in openers else kind, text, Span(start, end))
            for place, (text, kind, start, end) in enumerate(tokens)
            if text != "\n"
        ]


class _Piece(NamedTuple):
    kind: str
    text: str
    span: Span
    rendering: str = ""  # of a date, a sum or a term, in the target language
    term: "Term | None" = None

    @property
    def shape(self) -> str:
        return f"\0{self.kind}" if self.kind in _SLOT_KINDS else self.text


def repair(
    old_source: str,
    new_source: str,
    old_target: str,
    localiser: Localiser,
    glossary: "Glossary | None" = None,
    syntax: Syntax = COMMON,
    old_syntax: Syntax | None = None,
) -> Repair:
    """`syntax` is that of the new source, and of the old texts unless they have their own.

    Dates that the translator wrote in another way than CLDR are tried as plain numbers too.
    """
    old_syntax = old_syntax or syntax
    before, after = _Text(old_source, old_syntax), _Text(new_source, syntax)
    attempts = []
    for dates in (True, False):
        old, new = (
            _pieces(text, other, localiser if dates else None, glossary)
            for text, other in ((before, after), (after, before))
        )
        attempts.append(_repair(old, new, _Text(old_target, old_syntax), localiser, glossary))
        if attempts[-1].complete or all(piece.kind != "date" for piece in (*old, *new)):
            break
    # Half a date is worse than none.
    return attempts[-1] if attempts[-1].complete else attempts[0]


def _repair(
    old: Sequence[_Piece],
    new: Sequence[_Piece],
    translation: _Text,
    localiser: Localiser,
    glossary: "Glossary | None",
) -> Repair:
    target = translation.text
    complete = [piece.shape for piece in old] == [piece.shape for piece in new]
    fates: dict[str, list[tuple[_Piece, _Piece]]] = defaultdict(list)
    for before, after in _counterparts(old, new, complete):
        fates[before.text].append((before, after))
    edits: list[Edit] = []
    for value, pairs in fates.items():
        if all(after.text == value for _, after in pairs):
            continue
        places = _places(pairs[0][0], translation, glossary)
        places = [p for p in places if not any(_overlap(p, edit.span) for edit in edits)]
        if len(places) != len(pairs) or len(pairs) != sum(p.text == value for p in old):
            complete = False
            continue
        # The translation may have them in another order.
        complete &= len({after.text for _, after in pairs}) == 1
        for place, (before, after) in zip(places, pairs, strict=True):
            written = _written(before, after, place.of(target), localiser)
            complete &= _agrees(before, after, localiser)
            if written != place.of(target):
                edits.append(Edit(place, written))
    changes, shift = [], 0
    for (start, end), text in sorted(edits):
        changes.append(
            Change(target[start:end], text, Span(start + shift, start + shift + len(text)))
        )
        shift += len(text) - (end - start)
    return Repair(edited(target, edits), changes, complete)


def _pieces(
    own: _Text, other: _Text, localiser: Localiser | None, glossary: "Glossary | None"
) -> list[_Piece]:
    """The tokens, with each date, and each term that the other text lacks, as one."""
    text, tokens = own.text, own.tokens()
    wholes = []
    if localiser:
        wholes += [_Piece("date", s.of(text), s, new) for s, new in localiser.rewritings(text)]
    if glossary:
        shared = {term for seen in glossary.in_source(*other) for term in seen.terms}
        wholes += [
            _Piece("term", span.of(text), span, terms[0].target, terms[0])
            for span, terms in glossary.in_source(*own)
            if shared.isdisjoint(terms)
        ]
    for whole in wholes:
        inside = [n for n, token in enumerate(tokens) if _overlap(token.span, whole.span)]
        if inside and all(tokens[n].kind not in _SLOT_KINDS - {"number"} for n in inside):
            tokens[inside[0] : inside[-1] + 1] = [whole]
    return tokens


def _counterparts(
    old: Sequence[_Piece], new: Sequence[_Piece], same_shape: bool
) -> Iterator[tuple[_Piece, _Piece]]:
    old_texts, new_texts = ({piece.text for piece in side} for side in (old, new))
    old_openers, new_openers = ({p.text for p in side if p.kind == "opener"} for side in (old, new))
    # Among other changes, one end of a link might be rewritten in the new syntax without the other.
    slots = _SLOT_KINDS
    if not same_shape and old_openers.isdisjoint(new_openers):
        slots -= {"opener", "link"}
    steps = Indel.opcodes([piece.shape for piece in old], [piece.shape for piece in new])
    for i, j, size in steps.as_matching_blocks():
        for before, after in zip(old[i : i + size], new[j : j + size], strict=True):
            # Among other changes, a value that is on both sides has more likely moved.
            moved = before.text != after.text and (
                before.text in new_texts or after.text in old_texts
            )
            if before.kind in slots and (same_shape or not moved):
                yield before, after


def _places(piece: _Piece, target: _Text, glossary: "Glossary | None") -> list[Span]:
    """Where the translation has this value."""
    if piece.term and glossary:
        found = glossary.in_target(piece.term, *target, alone=True)
        return [found] if found else []
    if piece.kind == "date":
        pattern = r"\s?".join(map(re.escape, piece.rendering.split()))
        matches = re.finditer(rf"(?<![\d.,]){pattern}(?!\d)", target.text, re.IGNORECASE)
        return [Span(*match.span()) for match in matches]
    same = _digits if piece.kind == "number" else str
    return [
        token.span
        for token in target.tokens()
        if token.kind == piece.kind and same(token.text) == same(piece.text)
    ]


def _written(before: _Piece, after: _Piece, present: str, localiser: Localiser) -> str:
    """The new value, in the manner in which the translator wrote the old one."""
    space = next((letter for letter in reversed(present) if letter.isspace()), "\u00a0")
    if before.kind == "number":
        as_in_source = present == before.text != localiser.number(before.text, space)
        written = after.text if as_in_source else localiser.number(after.text, space)
        return in_digits_of(present, written)
    if before.kind == "date":
        return after.rendering.replace(" ", space) if " " not in present else after.rendering
    if before.kind == "term" and present[:1].isupper() and before.rendering[:1].islower():
        return localiser.target_language.casing.capitalized(after.rendering)
    return after.rendering or after.text


def _agrees(before: _Piece, after: _Piece, localiser: Localiser) -> bool:
    """Whether the words around the new value can stay as they are."""
    if before.kind == "number" and before.text.isdecimal() and after.text.isdecimal():
        old, new = (localiser.plural_forms(int(piece.text[-9:])) for piece in (before, after))
        # A source that stayed the same through a change of its own form counts nothing.
        return old[1] == new[1] or old[0] != new[0]
    return before.kind != "term"  # its gender may differ


def _digits(number: str) -> str:
    return in_digits_of("0", "".join(filter(str.isdigit, number)))


def _overlap(a: Span, b: Span) -> bool:
    return a.start < b.end and b.start < a.end
