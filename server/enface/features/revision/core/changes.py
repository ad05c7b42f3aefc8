"""What is stale in one part of a translation, and the edits that can safely mend it."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from enface.align.paragraphs import Sentence
from enface.align.passage import joined
from enface.features.revision.core.bitext import Bitext
from enface.features.revision.core.comparison import Step, likeness
from enface.features.revision.core.frames import foreign_inclusion, label_defined, signs_in
from enface.features.revision.core.lines import Hunk, hunks, is_made_already, without_comments
from enface.features.revision.core.marks import ADDED, CHANGED, REMOVED
from enface.features.revision.core.parts import Part
from enface.features.revision.core.pieces import (
    Piece,
    Version,
    is_table_rule,
    lines_of,
    sentences_of,
    squeezed,
)
from enface.features.revision.core.reconciling import fit
from enface.features.revision.core.shifts import Shift, shifts
from enface.features.revision.core.weighing import (
    FOLLOWED,
    MARKUP,
    MEANING,
    RETOUCH,
    named_change,
    pattern_of,
    rule_of,
    words_of,
)
from enface.formats.document import LINE_BREAK, joiner
from enface.languages.numbers import NUMBER, locale_of, read_number
from enface.spans import Span
from enface.text.edits import Edit

if TYPE_CHECKING:
    from enface.languages.localisation import Localiser

_MARKER = re.compile(r"[\s>]*(?:[-*+]|\d+[.)])?\s*")
_TAGS = re.compile(r"<[^<>]*>")
_FENCE = re.compile(r"[\s>]*(?:```|~~~)")
_LANGUAGE = re.compile(r"(?<=```|~~~)[\w+-]*(?![`~])")
_PLAIN_SIGNS = {"\u066b": ".", "\u066c": ","}  # the Arabic decimal and thousands separators
_ARABIC_SIGN = re.compile(f"[{''.join(_PLAIN_SIGNS)}]")
_INDENTING = re.compile(rf"{_FENCE.pattern}\W*(?:py|ya?ml)")
_OWN_CODE = 0.25  # the likeness below which the translation never had the source's code
_CLOSER = 3.0  # by which a translation must fit today's source better than the old, in log odds


class Change(NamedTuple):
    code: str
    old: str
    new: str
    translation: str
    span: Span  # in the translation
    source_span: Span | None
    edits: Sequence[Edit] = ()  # they insert, remove or repair
    safe: bool = False  # the edits need no translator's eye
    step: Step | None = None  # the sentences; None where it is about markers or code
    rule: str = MEANING
    pattern: str = ""  # see `Finding`

    @property
    def is_note(self) -> bool:
        return self.rule != MEANING

    def by_rule(self, rule: str) -> "Change":
        """A note is not acted on unless the translator asks."""
        return self._replace(rule=rule, safe=self.safe and rule == MEANING)


def changes_in(part: Part, present: Bitext) -> list[Change]:
    """For a part whose source lives on."""
    old, new = part.origin.source, tuple(present.source.pieces[index] for index in part.new)
    if [piece.gist for piece in old] == [piece.gist for piece in new]:
        return []
    if part.is_copy and len(old) == len(new) == 1 and old[0].is_prose:
        found = [_of_copy(part, present)]
    elif not all(piece.is_prose for piece in (*old, *new, *part.origin.target)):
        found = list(_of_lines(part, present))
    else:
        found = [*_of_markers(part, present), *_weighed(part, new, present)]
    return [one._replace(pattern=one.pattern or pattern_of(one.old, one.new)) for one in found]


def _rule(old: str, new: str, translation: str, present: Bitext) -> str | None:
    setting = present.setting
    return rule_of(old, new, translation, setting.source_language, setting.format.inline)


def _of_copy(part: Part, present: Bitext) -> Change:
    """Text that was never translated follows its source, retouches too."""
    source, target = present.source, present.target
    place, source_place = target.extent(part.blocks), source.extent(part.new)
    whole = Edit(place, LINE_BREAK.sub(target.newline, source_place.of(source.text)))
    old, new = part.origin.source[0], source.pieces[part.new[0]]
    before, now = (" ".join(filter(None, (p.lead, p.text, p.tail))) for p in (old, new))
    rule = _rule(before, now, "", present) if old.kind != new.kind or old[2:] == new[2:] else None
    rule = MEANING if old.kind != new.kind or rule is None else rule
    safe = rule != MARKUP and [*signs_in(before)] == [*signs_in(now)]
    return Change(CHANGED, before, now, before, place, source_place, [whole], safe, rule=rule)


def _weighed(part: Part, new: Sequence[Piece], present: Bitext) -> Iterator[Change]:
    """The changes of sentences, less those that the translation has already."""
    old, own = part.origin[:2]
    if not (changes := list(_of_sentences(part, present))):
        return
    before, now, written = (joined([piece.text for piece in side]) for side in (old, new, own))
    whole = _rule(before, now, written, present)
    if whole == MEANING and fit(new, own, present) > fit(old, own, present) + _CLOSER:
        whole = FOLLOWED
    for change in changes if whole else ():
        rule = whole
        if whole == MEANING:
            rule = _rule(change.old, change.new, change.translation, present)
        if rule == MEANING and change.code == ADDED and _has_followed(change, part, present):
            rule = FOLLOWED
        if rule:
            yield change.by_rule(rule)


def _has_followed(change: Change, part: Part, present: Bitext) -> bool:
    """Whether the translation's sentences pair better with the source once it has this one."""
    setting, step = present.setting, change.step
    assert step is not None
    old = sentences_of(part.origin.source, setting.source_sentences)
    own = sentences_of(part.origin.target, setting.target_sentences)
    new = [*old[: step.old.start], *filter(None, [change.new]), *old[step.old.stop :]]
    before, after = (
        sum(bead.score for bead in setting.align_sentences(side, own)) for side in (old, new)
    )
    return len(own) >= len(new) > len(old) and after > before


def _of_lines(part: Part, present: Bitext) -> Iterator[Change]:
    source, target = present.source, present.target
    place, source_place = target.extent(part.blocks), source.extent(part.new)
    old = "\n".join(p.lead + p.text + p.tail for p in part.origin.source).split("\n")
    raw = LINE_BREAK.split(source_place.of(source.text))
    new, own = lines_of(source_place.of(source.text)), lines_of(place.of(target.text))
    # The rule under a table's head must have its number of columns, however it was drawn.
    if part.is_copy or (len(own) == 1 and is_table_rule(own[0])):
        old = own
    found = hunks(old, new, own)
    if part.origin.target[0].kind == "code":
        found = [hunk for hunk in found if not is_made_already(hunk, old, new, own)]
    if not found:
        return
    lines = _line_spans(target.text, place)
    safe = all(hunk.clean for hunk in found)
    shown = [hunk for hunk in found if not hunk.clean] or found
    touched = range(min(shown[0].target.start, len(own) - 1), len(own))
    touched = touched[: max(shown[-1].target.stop - touched.start, 1)]
    edits = [_replacement(hunk, lines, raw, target.newline) for hunk in found] if safe else []
    change = Change(
        CHANGED,
        "\n".join(old[found[0].old.start : found[-1].old.stop]),
        "\n".join(new[found[0].new.start : found[-1].new.stop]),
        "\n".join(own[n] for n in touched).strip() or "\n".join(own),
        Span(lines[touched[0]].start, lines[touched[-1]].end),
        source_place,
        edits,
        safe,
    )
    if part.blocks[0] < target.front_matter or is_table_rule(own[0]):
        yield change
    elif name := foreign_inclusion(change.new, target.text):
        yield change.by_rule(MARKUP)._replace(pattern=named_change("", name))
    elif not safe and _is_replaced(part, old, own):
        yield change._replace(rule=MARKUP, pattern="what the translation replaces was changed")
    elif part.origin.target[0].kind == "code":
        yield change.by_rule(_rule_of_code(change, "\n".join(old), "\n".join(new), present))
    elif rule := _rule_of_markup(part, "\n".join(old), "\n".join(new), present):
        yield change.by_rule(rule)


def _is_replaced(part: Part, old: Sequence[str], own: Sequence[str]) -> bool:
    """Whether the translation has always had something else in the place of this code or markup."""
    if (kind := part.origin.source[0].kind) != part.origin.target[0].kind:
        return True
    return kind == "code" and likeness("\n".join(old[1:]), "\n".join(own[1:])) < _OWN_CODE


def _rule_of_code(change: Change, old: str, new: str, present: Bitext) -> str:
    if "".join(change.old.split()) == "".join(change.new.split()):
        # Indentation may be part of the program, or of the list around it.
        matters = old.partition("\n")[0] != new.partition("\n")[0] or _INDENTING.match(old)
        return MEANING if matters else RETOUCH
    if _FENCE.match(old) and _LANGUAGE.sub("", old, 1) == _LANGUAGE.sub("", new, 1):
        return MARKUP
    if without_comments(old).split() == without_comments(new).split():
        words = (re.sub(r"<!--|-->", " ", text) for text in (change.old, change.new))
        return _rule(next(words), next(words), change.translation, present) or FOLLOWED
    return MEANING


def _rule_of_markup(part: Part, old: str, new: str, present: Bitext) -> str | None:
    (own, *_), syntax = part.origin.target, present.setting.format.inline
    if own.kind == "comment" or [*signs_in(old)] != [*signs_in(new)]:
        return MARKUP
    if label_defined(own.kind, own.text) and (not part.is_copy or ":" in (old[-1], new[-1])):
        return MARKUP  # the translation links to a page of its own, or the line is broken anew
    if not old.lstrip().startswith(("<", "{/*")):
        return MEANING
    same = words_of(old, syntax) == words_of(new, syntax)
    return MARKUP if same else _rule(old, new, own.text, present)


def _line_spans(text: str, whole: Span) -> list[Span]:
    breaks = list(LINE_BREAK.finditer(text, *whole))
    starts = [whole.start, *(found.end() for found in breaks)]
    return list(map(Span, starts, [*(found.start() for found in breaks), whole.end]))


def _replacement(hunk: Hunk, lines: Sequence[Span], raw: Sequence[str], newline: str) -> Edit:
    text, (start, stop) = [raw[n] for n in hunk.new], (hunk.target.start, hunk.target.stop)
    if stop < len(lines):
        return Edit(Span(lines[start].start, lines[stop].start), "".join(t + newline for t in text))
    if start:
        return Edit(Span(lines[start - 1].end, lines[-1].end), "".join(newline + t for t in text))
    return Edit(Span(lines[0].start, lines[-1].end), newline.join(text))


def _of_markers(part: Part, present: Bitext) -> Iterator[Change]:
    """The level or the anchor of a heading, a task box, a tag around the text."""
    if len(part.new) != 1 or len(part.origin.source) != 1:
        return
    source, target = present.source, present.target
    (old,), new, index = part.origin.source, source.pieces[part.new[0]], part.blocks[0]
    own, block = target.pieces[index], source.blocks[part.new[0]]
    whole, content = target.span(index), target.content(index)
    sides = (
        (1, Span(whole.start, content.start), block.lead),
        (2, Span(content.end, whole.end), block.raw[block.content.end :]),
    )
    due = [s for s in sides if new.gist[s[0]] not in (old.gist[s[0]], own.gist[s[0]])]
    if not due:
        return
    safe = len(part.blocks) == 1 and own.kind != "field"
    safe &= all(own.gist[n] == old.gist[n] for n, *_ in due)
    if old.kind != new.kind and not (own.lead and new.lead):  # a heading is or was underlined
        safe, due = safe and own.gist[2] == old.gist[2], list(sides)
    edits = [Edit(span, LINE_BREAK.sub(target.newline, text)) for _, span, text in due if safe]
    before, now = (f"{piece.lead} {new.text} {piece.tail}".strip() for piece in (old, new))
    translation = squeezed(target.blocks[index].raw)
    change = Change(CHANGED, before, now, translation, whole, source.span(part.new[0]), edits, safe)
    frames = ("".join(piece.gist[1:]) for piece in (old, new))
    only_tags = len({_TAGS.sub("", frame) for frame in frames}) == 1
    yield change.by_rule(MARKUP) if only_tags or [*signs_in(before)] != [*signs_in(now)] else change


def relisting(part: Part, present: Bitext) -> list[Edit]:
    """Follows the source's numbering and indentation, where the translation did so before."""
    old, own = part.origin.source[0], part.origin.target[0]
    new = present.source.pieces[part.new[0]]
    if len(part.new) + len(part.origin.source) + len(part.blocks) > 3 or old.kind != new.kind:
        return []  # one marker of several, or a list that is none now, would be left half done
    if old.lead == new.lead or own.lead != old.lead or old.gist[1:] != new.gist[1:]:
        return []
    if not all(_MARKER.fullmatch(piece.lead) for piece in (old, new)) and new.kind != "cell":
        return []
    start, lead = present.target.starts[part.blocks[0]], present.source.blocks[part.new[0]].lead
    return [Edit(Span(start, present.target.content(part.blocks[0]).start), lead)]


def _of_sentences(part: Part, present: Bitext) -> Iterator[Change]:
    source, target, setting = present.source, present.target, present.setting
    old = sentences_of(part.origin.source, setting.source_sentences)
    new = source.sentences(part.new, setting.source_sentences)
    own = target.sentences(part.blocks, setting.target_sentences)
    texts = [sentence.text for sentence in own]
    for shift in shifts(old, [sentence.text for sentence in new], texts, setting):
        come, stale = (
            new[shift.new.start : shift.new.stop],
            own[shift.target.start : shift.target.stop],
        )
        change = Change(
            CHANGED,
            joined([old[n] for n in shift.old]),
            source.running(come),
            target.running(stale),
            target.places(stale) if stale else target.content(part.blocks[0]),
            source.places(come) if come else source.extent(part.new),
            step=Step(shift.old, shift.new),
        )
        # Text in front matter may need quotation marks that a change in its middle cannot add.
        editable = bool(own) and target.blocks[part.blocks[0]].kind != "field"
        if not shift.old and editable:
            yield _insertion(change, shift, own, target)
        elif not come and editable and len(stale) < len(own):
            edits = _removal(shift, own, target)
            safe = bool(edits) and shift.sure and part.origin.sure
            yield change._replace(code=REMOVED, edits=edits, safe=safe)
        elif stale and come and shift.old:
            edits = _repair(change, stale, present, editable)
            yield change._replace(edits=edits, safe=bool(edits) and part.origin.sure)
        else:
            yield change._replace(translation=change.translation or target.running(own))


def _insertion(change: Change, shift: Shift, own: Sequence[Sentence], target: Version) -> Change:
    beside = own[max(shift.target.start - 1, 0)]
    block = target.blocks[beside.block]
    place, text = target.place(beside), block.encode(change.new)
    at = place.end if shift.target.start else place.start
    text = (
        joiner(beside.text, text) + text if shift.target.start else text + joiner(text, beside.text)
    )
    here = Span(at, at)
    edit = target.wrapping.inserted(Edit(here, text), target.text, block, target.newline)
    return change._replace(code=ADDED, span=here, edits=[edit], safe=True)


def _removal(shift: Shift, own: Sequence[Sentence], target: Version) -> list[Edit]:
    """With the space on one side. A whole block is not removed this way."""
    start, stop = shift.target.start, shift.target.stop
    place, block = target.places(own[start:stop]), own[start].block
    if own[stop - 1].block != block:
        return []
    if start and own[start - 1].block == block:
        cut = Edit(Span(target.place(own[start - 1]).end, place.end), "")
        return [target.wrapping.removed(cut, target.text, target.blocks[block], target.newline)]
    if stop < len(own) and own[stop].block == block:
        return [Edit(Span(place.start, target.place(own[stop]).start), "")]
    return []


def _repair(
    change: Change, stale: Sequence[Sentence], present: Bitext, editable: bool
) -> list[Edit]:
    """None unless a rule can make the whole change."""
    target, first = present.target, stale[0]
    block = target.blocks[first.block]
    if stale[-1].block != first.block:
        return []
    if squeezed(change.translation) == change.old and editable:  # it was never translated
        return [Edit(change.span, block.encode(change.new))]
    written = block.text[first.span.start : stale[-1].span.end]
    found = safe_repair(change.old, squeezed(change.new), written, present.setting.localiser)
    offset = first.span.start
    return [
        Edit(target.place(first, Span(offset + start, offset + end)), block.encode(value))
        for (start, end), value in found
    ]


def safe_repair(old: str, new: str, translation: str, localiser: "Localiser") -> list[Edit]:
    """The edits of the translation that make the whole change; none if a rule cannot."""
    from enface.memory.templates import repair

    repaired = repair(
        old, new, _ARABIC_SIGN.sub(lambda sign: _PLAIN_SIGNS[sign[0]], translation), localiser
    )
    edits, shift = [], 0
    for gone, come, span in repaired.changes if repaired.complete else ():
        place = Span(span.start + shift, span.start + shift + len(gone))
        own_signs = {
            ord(_PLAIN_SIGNS[sign]): sign for sign in _ARABIC_SIGN.findall(place.of(translation))
        }
        edits.append(Edit(place, come.translate(own_signs)))
        shift += len(gone) - len(come)
        counts = re.match(r"\s\w", repaired.text[span.end :])
        if counts and _changes_plural(gone, come, localiser.target_language.tag):
            return []
    return edits


def _changes_plural(old: str, new: str, language: str) -> bool:
    """For fractions, which `repair` does not look at: French has 2 milliards, but 1,5 milliard."""
    values = [read_number(n, language)[1] if NUMBER.fullmatch(n) else None for n in (old, new)]
    if (locale := locale_of(language)) is None or (old + new).isdecimal():
        return False
    return len({locale.plural_form(value) for value in values if value is not None}) > 1
