"""Which sentences of a translation a change of its source bears on."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from enface.align.beads import Bead
from enface.align.passage import joined
from enface.features.revision.core.bitext import SURE, Setting
from enface.features.revision.core.comparison import Step, compare_sentences
from enface.features.revision.core.pieces import Piece, sentences_of, without_style
from enface.text.sentences import Segmenter


class Shift(NamedTuple):
    """Ranges of sentences. An empty range says where the others would stand."""

    old: range
    new: range
    target: range
    sure: bool = True


def shifts(
    old: Sequence[str], new: Sequence[str], target: Sequence[str], setting: Setting
) -> list[Shift]:
    """In order. Sentences that share a translation with a changed one are taken in with it."""
    steps = compare_sentences(list(map(without_style, old)), list(map(without_style, new)))
    if not steps:
        return []
    beads = _covering([b for b in setting.align_sentences(old, target) if b.source], len(old))
    if not beads:
        return [Shift(range(len(old)), range(len(new)), range(len(target)), sure=False)]

    def touched(sentences: range) -> list[Bead]:
        return [
            b for b in beads if b.source.start < sentences.stop and sentences.start < b.source.stop
        ]

    found: list[Shift] = []
    for step in steps:
        if not (own := touched(step.old)):
            place = max(
                (b.target.stop for b in beads if b.source.stop <= step.old.start), default=0
            )
            found.append(Shift(step.old, step.new, range(place, place)))
            continue
        first, stop = own[0].source.start, own[-1].source.stop
        start = step.new.start - (step.old.start - first)
        while found and found[-1].old.stop > first:
            earlier = found.pop()
            first, start = earlier.old.start, earlier.new.start
        own = touched(range(first, stop))
        found.append(
            Shift(
                range(first, stop),
                range(start, step.new.stop + stop - step.old.stop),
                range(own[0].target.start, own[-1].target.stop),
                all(bead.confidence >= SURE for bead in own),
            )
        )
    return found


def _covering(beads: list[Bead], size: int) -> list[Bead]:
    """A sentence that seems to have no translation may be part of its neighbour's."""
    starts = [0, *(bead.source.start for bead in beads[1:]), size]
    return [b._replace(source=range(starts[n], starts[n + 1])) for n, b in enumerate(beads)]


def blend(
    old: Sequence[Piece],
    new: Sequence[Piece],
    steps: Collection[Step],
    reframed: bool,
    segmenter: Segmenter,
) -> tuple[Piece, ...]:
    """The old source with some of its changes made: these sentences, and perhaps its markers."""
    if not steps and not reframed:
        return tuple(old)
    sentences, later = sentences_of(old, segmenter), sentences_of(new, segmenter)
    for step in sorted(steps, key=lambda step: (step.old.start, step.old.stop), reverse=True):
        sentences[step.old.start : step.old.stop] = later[step.new.start : step.new.stop]
    return ((new if reframed else old)[0]._replace(text=joined(sentences)),)
