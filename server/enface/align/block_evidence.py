"""How strongly structure and text say that some blocks translate others."""

import re
from collections.abc import Sequence
from functools import lru_cache
from math import inf, log1p

from enface.align.beads import Costs
from enface.align.evidence import Evidence
from enface.align.segments import MARK, Segment
from enface.formats.document import VERBATIM_KINDS, WRAPPING_KINDS, Block
from enface.languages.words import is_alphabetic
from enface.spans import Span

BLOCK_COSTS = Costs({(1, 1): 0.0, (1, 2): 5.0, (2, 1): 5.0}, skip=4.0, added=4.5, backwards=9.0)
_SAME_KIND = {"paragraph": 0.5, "item": 1.0, "cell": 1.0, "markup": 1.0}  # rarer kinds say more
_RARE_KIND = 2.0
_CURSOR = "cursor"  # the kind of a line on which no block has begun
_CODE_SAMPLE = 400
_SHARED_END = 16
_ANCHOR = re.compile(r"\{(?:#|/\*)[^{}]{1,200}\}")
_SAME_ANCHOR = 7.0
_UNREAD = 1.5


@lru_cache(maxsize=2048)  # versions of a document share most blocks, whose words are read once
def block_segment(block: Block, partial: bool = False) -> Segment:
    if block.is_mark:
        return Segment("", MARK, block.raw)
    text = block.text if block.is_prose else block.raw[:_CODE_SAMPLE]
    return Segment(text, block.kind, block.raw, partial)


def cursor_line(markers: str) -> Block:
    """Stands for the block that is about to be typed on an empty line."""
    return Block(_CURSOR, markers, Span(len(markers), len(markers)))


def match_blocks(
    evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment], skim: bool = False
) -> float:
    """With `skim`, structure and length decide, and no word is read."""
    if len(source) + len(target) > 2:
        return _match_several(evidence, source, target, skim)
    original, translation = source[0], target[0]
    if translation.kind == _CURSOR:
        return 0.0 if original.raw.startswith(translation.raw) else -1.0
    if translation.kind == MARK:
        return -inf
    if original.raw == translation.raw:
        return 1.0 + 2.0 * log1p(len(original.raw))
    typed = translation.raw.lstrip()
    if translation.partial and original.raw.lstrip().startswith(typed):
        # Half a marker or tag reads as a paragraph, so kinds say nothing yet.
        telling = not is_alphabetic(typed[:1]) or original.kind in VERBATIM_KINDS
        return min(0.5 + len(typed) * (0.5 if telling else 0.2), 8.0)
    score = _match_kinds(original.kind, translation.kind)
    if score < -5:
        return score
    if original.kind.startswith("heading") and (anchor := _ANCHOR.search(original.raw)):
        score += _SAME_ANCHOR * (anchor.group() in translation.raw)
    text = _match_text(evidence, source, target, skim)
    ending = original.raw[-_SHARED_END:]
    if len(ending) >= 8 and translation.raw.endswith(ending):
        text = max(text, 0.0) + 3.0  # a link, or source that is not yet overwritten
    return score + _bounded(text)


def _match_several(
    evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment], skim: bool
) -> float:
    if any(s.kind not in WRAPPING_KINDS and s.kind != _CURSOR for s in (*source, *target)):
        return -inf
    if not target[0].text or any(a.raw == b.raw for a in source for b in target):
        return -inf
    if evidence.of_length(source, target, target[-1].partial) < -2:
        return -inf
    if evidence.is_too_early(source, target):
        return -inf
    return _match_kinds(source[0].kind, target[0].kind) + _bounded(
        _match_text(evidence, source, target, skim)
    )


def _match_kinds(source: str, target: str) -> float:
    if source == target:
        return _SAME_KIND.get(source, _RARE_KIND)
    if (source in VERBATIM_KINDS) != (target in VERBATIM_KINDS):
        if "comment" in (source, target):
            return -inf
        return -3.0 if {source, target} == {"markup", "title"} else -7.0
    return -1.0 if source[:-1] == target[:-1] == "heading" else -3.0


def _match_text(
    evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment], skim: bool
) -> float:
    # The block under the cursor may be finished, or not.
    unfinished = -inf
    length = evidence.of_length(source, target, False)
    if skim and (length > 0 or not target[-1].partial):
        return length + _UNREAD
    if target[-1].partial:
        unfinished = evidence.of_length(source, target, True)
        unfinished += evidence.of_words(source, target, True)
        if length < 0:
            return unfinished
    return max(unfinished, length + evidence.of_words(source, target, False))


def _bounded(score: float) -> float:
    """A block in its right place stays paired, however freely it was translated."""
    return score if score > -2 else -2 - log1p(-2 - score)
