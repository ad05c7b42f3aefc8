"""What a team has decided about a change of the source, in words or by its work."""

import re
from collections.abc import Set
from contextlib import suppress
from functools import cached_property

from enface.errors import EnfaceError
from enface.features.revision.core.changes import Change
from enface.features.revision.core.marks import ADDED
from enface.features.revision.core.pieces import Version, squeezed
from enface.features.revision.core.weighing import PASSED_OVER, is_rewording
from enface.features.revision.provenance import Examination

_GAP = re.compile(r"\n\s*\n")
_REVISED = 5  # paragraphs


class Decisions:
    def __init__(self, examination: Examination) -> None:
        self._examination = examination

    def weighed(self, change: Change) -> Change:
        """Translators who have since gone through the page have most likely seen the change.

        They may have overlooked a number or a new sentence, but hardly need a few other words.
        """
        present = self._examination.present
        if change.is_note:
            return change
        if change.code == ADDED and change.source_span and not change.step:
            first, last = (
                present.source.index_at(n)
                for n in (change.source_span.start, change.source_span.end - 1)
            )
            slight = not any(piece.is_prose for piece in present.source.pieces[first : last + 1])
        else:
            slight = is_rewording(change.old, change.new, present.setting.format.inline)
        was_there = slight and _bare(change.new) in self._long_known
        return change.by_rule(PASSED_OVER) if was_there else change

    def is_due(self, change: Change, declined: Set[str | tuple[str, str]]) -> bool:
        """Whether `update` should act on it. `declined` has dismissals, codes and rules."""
        rule = self.weighed(change).rule
        names = change.code, rule, (change.code, change.pattern)
        return rule != PASSED_OVER and declined.isdisjoint(names)

    @cached_property
    def _long_known(self) -> str:
        """The last source for which much was translated anew, or else the last but one."""
        examination, beside = self._examination, dict[str, str]()
        if examination.source:
            with suppress(EnfaceError):
                beside = dict(examination.provenance.history.moments(examination.source.text))
        if sources := list(beside)[1:]:
            before, now = ({*map(_bare, _GAP.split(text))} for text in list(beside.values())[-2:])
            sources = sources if len(before - now) >= _REVISED else sources[:-1]
        pieces = Version(examination.present.setting.format, "".join(sources[-1:])).pieces
        return _bare("".join(piece.text for piece in pieces))


def _bare(text: str) -> str:
    return squeezed(text).replace(" ", "")
