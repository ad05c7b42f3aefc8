"""Whether a pair of paragraphs would be believed on its own.

The aligner keeps a block paired while it stands in the right place, however little it resembles
its source. That is also where a paragraph stands that has replaced the translation.
"""

from collections import Counter
from collections.abc import Sequence

from enface.align.block_evidence import block_segment
from enface.align.evidence import Evidence
from enface.align.segments import Segment
from enface.formats.document import Block

# Chosen on the tuning half of benchmarks/revisions.py.
_WORDS, _INVARIANT, _OTHER_ENDING = 0.5, 1.25, 1.5
_MOST_SHARED, _MOST_ODD = 3, 4
_NUMBER = 0.25  # one language writes in digits what another spells out
_OTHER_ADDRESS = 0.5  # a link may lead to the translated page


def plausibility(evidence: Evidence, source: Sequence[Block], target: Sequence[Block]) -> float:
    """Roughly the log odds against unrelated text. Few true translations are below -1."""
    old, new = ([block_segment(block) for block in side] for side in (source, target))
    return plausibility_of(evidence, old, new)


def plausibility_of(evidence: Evidence, old: Sequence[Segment], new: Sequence[Segment]) -> float:
    theirs, ours = _invariants(old), _invariants(new)
    lost, gained = (Counter(map(_sort_of, keys)) for keys in (theirs - ours, ours - theirs))
    odd = lost + gained
    oddity = odd["other"] + _NUMBER * odd["number"] + abs(lost["link"] - gained["link"])
    oddity += _OTHER_ADDRESS * min(lost["link"], gained["link"])
    return (
        evidence.of_length(old, new, False)
        + _WORDS * evidence.of_words(old, new, False)
        + _INVARIANT * (min(len(theirs & ours), _MOST_SHARED) - min(oddity, _MOST_ODD))
        - _OTHER_ENDING * (old[-1].ending != new[-1].ending)
    )


def _invariants(segments: Sequence[Segment]) -> set[str]:
    return {word.key for segment in segments for word in segment.words if word.kind == "invariant"}


def _sort_of(key: str) -> str:
    return "number" if key.isdigit() else "link" if key.startswith(("]", "http")) else "other"
