"""Pairs the structures that chart differences removed with those that they added."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from enface.features.keylog.core.chart import LONGEST, Cell, Chart, Placed
from enface.features.keylog.core.contrast import Contrast, Wording
from enface.features.keylog.core.judges import Judge, Relation, Structure, StructurePair
from enface.features.keylog.core.revisions import Step
from enface.features.keylog.core.situation import Situation
from enface.languages.words import words_in
from enface.spans import Span

_LONGEST_WORDING = 200  # characters; the rest of a longer one is not compared
_MOST_STRUCTURES = 24  # of each side, those that fit the changed words best


class Dated(NamedTuple):
    structure: Structure
    step: int  # of the difference that removed or added it


class ChangedStructures(NamedTuple):
    removed: list[Dated]
    added: list[Dated]


class _Watch(NamedTuple):
    """What the differences have done since a revision began."""

    standing: list[Placed]
    removed: dict[Cell, int]
    added: dict[Cell, int]


def changed_structures(
    text: str,
    steps: Sequence[Step],
    contrasts: Sequence[tuple[Sequence[int], Contrast]],
    situation: Situation,
) -> Iterator[tuple[int, ChangedStructures]]:
    """Takes a chart through the steps. Gives each contrast's index and sides, as its steps end."""
    chart = Chart(situation.lexicon, text)
    owner = {number: index for index, (numbers, _) in enumerate(contrasts) for number in numbers}
    watches: dict[int, _Watch] = {}
    for number, step in enumerate(steps):
        if not step.seen:
            chart = Chart(situation.lexicon, step.applied(chart.text))
            continue
        index = owner.get(number)
        if index is not None and index not in watches:
            watches[index] = _Watch(_around(chart, contrasts[index][1].old), {}, {})
        difference = chart.edit(step.start, len(step.removed), step.inserted)
        if index is None:
            continue
        (numbers, contrast), watch = contrasts[index], watches[index]
        watch.removed.update((cell, number) for _, cell in difference.removed)
        watch.added.update((cell, number) for _, cell in difference.added)
        if number == numbers[-1]:
            if not contrast.old.places:  # an addition changes the structures that it borders on
                watch.removed.update((cell, number) for _, cell in watch.standing)
            old = contrast.old
            removed = _structures(watch.standing, watch.removed, old, old.span.end, situation)
            cells, aim = _around(chart, contrast.new), contrast.new
            if contrast.open_ended:
                aim = Wording(aim.excerpt, aim.places[: len(contrast.old.places)])
            added = _structures(cells, watch.added, contrast.new, aim.span.end, situation)
            del watches[index]
            yield index, ChangedStructures(removed, added)


def verdict(
    contrast: Contrast,
    sides: ChangedStructures,
    relation: Relation,
    judges: Sequence[Judge],
    situation: Situation,
    passed: int = 0,
) -> tuple[Judge, StructurePair] | None:
    """The first judge that accepts a pair within the window and the reach."""
    settings = situation.settings
    old_start, new_start = contrast.old.span.start, contrast.new.span.start
    for judge in judges:
        if relation not in judge.relations:
            continue
        removed = [dated for dated in sides.removed if judge.old(dated.structure, situation)]
        added = [
            dated for dated in sides.added if removed and judge.new(dated.structure, situation)
        ]
        for old, removed_at in removed:
            furthest = new_start + max(old.span.end - old_start, 0) + settings.reach
            for new, added_at in added:
                if abs(added_at - removed_at) <= settings.window and new.span.start <= furthest:
                    pair = StructurePair(old, new, contrast, relation, passed)
                    if judge.accepts(pair, situation):
                        return judge, pair
    return None


def _around(chart: Chart, wording: Wording) -> list[Placed]:
    start, end = wording.excerpt.in_document(wording.span)
    if not wording.places:
        start, end = max(start - 1, 0), min(end + 1, len(chart.text))
    return list(chart.cells(start, min(end, start + _LONGEST_WORDING)))


def _structures(
    cells: Sequence[Placed],
    steps: dict[Cell, int],
    wording: Wording,
    likely_end: int,
    situation: Situation,
) -> list[Dated]:
    """Words and complete groups. One that begins or ends inside a written word is left out."""
    text, offset, _ = wording.excerpt
    changed = wording.span
    around = max(changed.start - LONGEST - 1, 0), min(changed.end + LONGEST + 1, len(text))
    words = {*words_in(text, *around), *wording.places}
    starts, ends = {word.start for word in words}, {word.end for word in words}
    found = []
    for (start, end), cell in cells:
        span = Span(start - offset, end - offset)
        overlaps = not wording.places or (span.start < changed.end and changed.start < span.end)
        if cell in steps and overlaps and span.start in starts and span.end in ends:
            found += [
                Dated(Structure(span.of(text), span, sign, span in words), steps[cell])
                for sign in cell.signs
                if (span in words or sign.category.slash != "/")
                and not (situation.blacklist and situation.blacklist & sign.meaning.classes)
            ]

    def misfit(dated: Dated) -> tuple[bool, int]:
        start, end = dated.structure.span
        outside = start < changed.start or end > changed.end
        return outside, 2 * abs(start - changed.start) + abs(end - likely_end)

    # Each stretch gets a reading before any gets a second, so that no word is crowded out.
    turns: dict[Span, int] = {}
    ranked = []
    for dated in sorted(found, key=lambda dated: not dated.structure.sign.is_nominal):
        turns[dated.structure.span] = turn = turns.get(dated.structure.span, 0) + 1
        ranked.append(((misfit(dated)[0], turn), dated))
    ranked.sort(key=lambda entry: (entry[0], misfit(entry[1])))
    return sorted((dated for _, dated in ranked[:_MOST_STRUCTURES]), key=misfit)
