"""Which of the marks in a translation still wait for someone."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from rapidfuzz import fuzz

from enface.align.paragraphs import Sentence
from enface.align.passage import joined
from enface.features.revision.core.bitext import Bitext
from enface.features.revision.core.marks import REMOVED, Mark, Placed, is_mark, marks_in
from enface.features.revision.core.pieces import squeezed
from enface.features.revision.core.retouching import AKIN, ignores_change
from enface.spans import Span


class Marked(NamedTuple):
    placed: Placed
    span: Span | None  # of the text that it is about; None once that has been dealt with


def marked_texts(present: Bitext, settled: Collection[str] = ()) -> list[Marked]:
    """`settled` names the marks that someone has declared to be dealt with."""
    if "enface: " not in present.target_text:
        return []
    target, segmenter = present.target, present.setting.target_sentences
    ordinary = [n for n, block in enumerate(target.blocks) if not is_mark(block.raw)]
    raw = cache(lambda index: squeezed(target.blocks[index].raw))
    sentences = target.sentences(ordinary, segmenter)

    def place(placed: Placed) -> Span | None:
        mark = placed.mark
        if mark.name in settled:
            return None
        if mark.code == REMOVED or not mark.translation:
            return target.span(placed.block)
        wanted = squeezed(mark.translation)
        # What a mark is about stands below it, unless that is front matter.
        below = [one for one in sentences if not target.front_matter <= one.block < placed.block]
        if run := _run_like(mark, below, len(segmenter.spans(wanted))):
            return target.places(run)
        for index in ordinary:
            if not target.front_matter <= index < placed.block:
                whole = wanted == raw(index)
                if whole or (not target.blocks[index].is_prose and wanted in raw(index)):
                    return target.span(index)
        return None

    return [Marked(placed, place(placed)) for placed in marks_in(target)]


def _run_like(mark: Mark, sentences: Sequence[Sentence], size: int) -> Sequence[Sentence]:
    """The old translation, at most retouched."""
    wanted = squeezed(mark.translation)
    sizes = dict.fromkeys((size, size + 1))  # a block need not end in a stop
    runs = [sentences[n : n + k] for k in sizes for n in range(len(sentences) - k + 1) if k]
    texts = [squeezed(joined([one.text for one in run])) for run in runs]
    if wanted in texts:
        return runs[texts.index(wanted)]
    for run, text in zip(runs, texts, strict=True):
        is_akin = len(run) == size and fuzz.ratio(text, wanted, score_cutoff=AKIN)
        if is_akin and ignores_change(mark.old, mark.new, wanted, text):
            return run
    return ()
