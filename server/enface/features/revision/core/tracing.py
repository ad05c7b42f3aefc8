"""Follows a translation through its edits, to the source that each sentence was made from."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import pairwise

from rapidfuzz import fuzz, process

from enface.align.passage import joined
from enface.align.segments import Segment
from enface.features.revision.core.bitext import Bitext, Origin, Pairing, Setting, Tie
from enface.features.revision.core.comparison import Step, unchanged
from enface.features.revision.core.excerpts import pairing_of_edits
from enface.features.revision.core.lines import hunks
from enface.features.revision.core.pieces import Piece, Version, sentences_of
from enface.features.revision.core.retouching import AKIN, ignores_change
from enface.features.revision.core.shifts import Shift, blend, shifts
from enface.text.sentences import Segmenter

_FEW_WORDS = 2
_LIKELY, _POSSIBLE = 0.4, 0.05  # the chance that one word translates another


def follow(before: Pairing, later: Bitext, skim: bool = False) -> Pairing:
    """What was written in between is taken to be made from the later source."""
    target = later.target
    old = [piece for tie in before.ties for piece in tie.origin.target]
    places = unchanged(old, target.pieces)
    standing, gone = [], []
    for blocks, origin in before.ties:
        start = places.get(blocks.start, -1)
        if start >= 0 and all(places.get(n) == start + n - blocks.start for n in blocks):
            standing.append(Tie(range(start, start + len(blocks)), origin))
        else:
            gone.append(origin)
    # What was taken back, by an undo or a revert, is as old as it was.
    earlier = {origin.target: origin for origin in reversed(before.omitted)}
    placed = {index for tie in standing for index in tie.blocks}
    regrouped = {piece for origin in gone for piece in origin.target}
    for index, piece in enumerate(target.pieces):
        if (
            index not in placed
            and piece.is_prose
            and piece not in regrouped
            and (piece,) in earlier
        ):
            standing.append(Tie(range(index, index + 1), earlier.pop((piece,))))
    omitted = [*before.omitted, *without_translation(gone)]
    fresh = partial(pairing_of_edits, later, standing, skim)
    return Pairing(complete(standing, gone, target, fresh, later.setting), omitted)


def without_translation(gone: Sequence[Origin]) -> list[Origin]:
    """A source whose translation was deleted is untranslated, not new."""
    return [o for o in gone if o.source and o.source != o.target]


def complete(
    standing: Sequence[Tie],
    gone: Sequence[Origin],
    target: Version,
    fresh: Callable[[], Pairing],
    setting: Setting,
) -> list[Tie]:
    """Adds ties for the other blocks, which are new or are edits of those that have gone."""
    placed = {index for tie in standing for index in tie.blocks}
    edited = [index for index in range(len(target.blocks)) if index not in placed]
    if not edited:
        return sorted(standing, key=lambda tie: tie.blocks.start)
    now = fresh()
    tie_of = {index: tie for tie in now.ties for index in tie.blocks}
    ancestry = _Ancestry(gone, setting.target_sentences)
    groups: list[tuple[list[int], list[int]]] = []
    for index in edited:
        ancestors = ancestry.of(target.pieces[index])
        blocks, known = groups[-1] if groups else ([], [])
        if index - 1 in blocks and (tie_of[index] is tie_of[index - 1] or {*known} & {*ancestors}):
            blocks.append(index)
            known += [n for n in ancestors if n not in known]
        else:
            groups.append(([index], ancestors))
    # The source of a translation that has gone may have gone too.
    present = [*(tie.origin for tie in now.ties), *(o for o in now.omitted if not o.target)]
    free = Counter(piece for origin in present for piece in origin.source)
    free.subtract(piece for tie in standing for piece in tie.origin.source)
    ties, inherited = list(standing), set[int]()
    for blocks, ancestors in groups:
        setting.check_cancelled()
        pieces = tuple(target.pieces[index] for index in blocks)
        # A block that the aligner would join to an untouched one is the translator's own.
        own = [
            t.origin for t in dict.fromkeys(tie_of[n] for n in blocks) if {*t.blocks} <= {*blocks}
        ]
        source = tuple(piece for origin in own for piece in origin.source if free[piece] > 0)
        origin = Origin(source, pieces, own[0].after if own else "", all(o.sure for o in own))
        if earlier := [gone[n] for n in ancestors if n not in inherited]:
            inherited.update(ancestors)
            origin = _brought_forward(_united(earlier), origin, free, setting)
        free.subtract(origin.source)
        ties.append(Tie(range(blocks[0], blocks[-1] + 1), origin))
    return sorted(ties, key=lambda tie: tie.blocks.start)


class _Ancestry:
    """Finds the earlier forms of an edited block: several, if paragraphs were joined."""

    def __init__(self, gone: Sequence[Origin], segmenter: Segmenter) -> None:
        self._gone, self._segmenter = gone, segmenter
        self._holders: dict[str, list[int]] = defaultdict(list)
        for number, origin in enumerate(gone):
            for sentence in _sentences(origin.target, segmenter):
                self._holders[sentence].append(number)
        self._sentences = list(self._holders)

    def of(self, piece: Piece) -> list[int]:
        hits: dict[int, set[int]] = defaultdict(set)
        own = _sentences([piece], self._segmenter) if self._gone else []
        for place, sentence in enumerate(own):
            for akin, *_ in process.extract(
                sentence, self._sentences, scorer=fuzz.ratio, score_cutoff=AKIN, limit=8
            ):
                for number in self._holders[akin]:
                    if self._gone[number].target[0].is_prose == piece.is_prose:
                        hits[number].add(place)
        chosen, covered = [], set[int]()
        for number in sorted(
            hits, key=lambda n: -fuzz.ratio(piece.text, _text(self._gone[n].target))
        ):
            if covered.isdisjoint(hits[number]):
                chosen.append(number)
                covered |= hits[number]
        return sorted(chosen, key=lambda number: min(hits[number]))


def _sentences(pieces: Sequence[Piece], segmenter: Segmenter) -> list[str]:
    return [sentence for piece in pieces for sentence in _sentences_in(piece, segmenter)]


@lru_cache(maxsize=4096)  # a block that is edited often is cut at each commit
def _sentences_in(piece: Piece, segmenter: Segmenter) -> list[str]:
    return sentences_of([piece], segmenter)


def _text(pieces: Sequence[Piece]) -> str:
    return joined([piece.text for piece in pieces])


def _united(origins: Sequence[Origin]) -> Origin:
    return Origin(
        tuple(piece for origin in origins for piece in origin.source),
        tuple(piece for origin in origins for piece in origin.target),
        origins[0].after,
        all(origin.sure for origin in origins),
    )


def _brought_forward(before: Origin, now: Origin, free: Counter[Piece], setting: Setting) -> Origin:
    """The present source, but for the changes that the edit has not dealt with."""
    unmoved = before._replace(target=now.target)
    if not before.source:
        slight = ignores_change("", "", _text(before.target), _text(now.target))
        return unmoved if slight else now
    if before.source == now.source or all(free[piece] > 0 for piece in before.source):
        grown = len(now.source) > len(before.source) and {*before.source} <= {*now.source}
        return (
            now if grown and len(_text(now.target)) > 1.2 * len(_text(before.target)) else unmoved
        )
    if before.source == before.target:  # a copy stands for no work; what replaces it does
        return now if now.source and now.target[0].is_prose else _of_lines(before, now)
    if not all(piece.is_prose for piece in (*before.source, *now.source, *now.target)):
        return _of_lines(before, now)
    old, new = (_sentences(o.source, setting.source_sentences) for o in (before, now))
    was, written = (_sentences(o.target, setting.target_sentences) for o in (before, now))
    found = shifts(old, new, was, setting)
    dealt = [
        Step(shift.old, shift.new)
        for shift in found
        if _is_dealt_with(shift, old, new, was, written, setting)
    ]
    reframed = bool(now.source) and (
        before.source[0].gist[1:] == now.source[0].gist[1:]
        or before.target[0].gist[1:] != now.target[0].gist[1:]
    )
    if len(dealt) == len(found) and (reframed or not now.source):
        return now
    segmenter = setting.source_sentences
    return unmoved._replace(source=blend(before.source, now.source, dealt, reframed, segmenter))


def _of_lines(before: Origin, now: Origin) -> Origin:
    if not now.source:
        return before._replace(target=now.target)
    old, new, was, written = (
        "\n".join(piece.text for piece in side).split("\n")
        for side in (before.source, now.source, before.target, now.target)
    )
    untouched = {tuple(was[n] for n in hunk.target) for hunk in hunks(old, new, was)}
    left = hunks(old, new, written)
    stale = any(h.clean or tuple(written[n] for n in h.target) in untouched for h in left)
    return before._replace(target=now.target) if stale else now


def _is_dealt_with(
    shift: Shift,
    old: Sequence[str],
    new: Sequence[str],
    was: Sequence[str],
    written: Sequence[str],
    setting: Setting,
) -> bool:
    changed = [sentence for sentence in written if sentence not in was]
    if not shift.old:
        # Only a further sentence, or one that has grown by much of its length, can translate it.
        growth = len(joined(written)) - len(joined(was))
        linked = {
            written[n]
            for bead in setting.align_sentences(new, written)
            if {*bead.source} & {*shift.new}
            for n in bead.target
        }
        enough = len(written) > len(was) or growth > 0.3 * len(joined([new[n] for n in shift.new]))
        return enough and not linked.isdisjoint(changed)
    sources = joined([old[n] for n in shift.old]), joined([new[n] for n in shift.new])
    whole = joined(written)
    if _keeps_old_words(*sources, joined([was[n] for n in shift.target]), whole, setting):
        return False
    for sentence in (was[n] for n in shift.target):
        if sentence in written:
            continue
        if sentence.rstrip(".。") in whole and len(written) < len(was):
            continue  # joined to its neighbour
        # The sentence may also have been cut in two.
        forms = [*changed, *map(joined, pairwise(changed))]
        akin = process.extractOne(sentence, forms, scorer=fuzz.ratio, score_cutoff=AKIN)
        if akin is None or not ignores_change(*sources, sentence, akin[0]):
            return True
    return False


def _keeps_old_words(old: str, new: str, before: str, now: str, setting: Setting) -> bool:
    """Whether the lexicon shows an edit to have passed the change by, as one made on a branch does.

    Each word that the source has lost is still translated, and none that it has gained is.
    """
    olds, news = Segment(old).key_set, Segment(new).key_set
    gone, come = ([setting.translations(k) for k in keys] for keys in (olds - news, news - olds))
    if not (0 < len(gone) <= _FEW_WORDS and 0 < len(come) <= _FEW_WORDS and all(come)):
        return False
    has = Segment(now).key_set
    kept = has & Segment(before).key_set
    is_left = all(any(chances.get(key, 0) >= _LIKELY for key in kept) for chances in gone)
    return is_left and not any(chances.get(key, 0) >= _POSSIBLE for chances in come for key in has)
