"""A structure gives way to another of its category, in its place: `Durch`, then `Während`."""

from enface.features.keylog.core.judges import Judge, Pair
from enface.features.keylog.core.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.contrast.old.span, pair.contrast.new.span
    return (
        pair.old.sign.category is pair.new.sign.category
        and pair.old.span == old
        and pair.new.span.start == new.start
        and (pair.contrast.open_ended or pair.new.span.end == new.end)
        and not pair.contrast.doubtful
    )


JUDGE = Judge("same-category", 90, _accepts, ("in place",))
