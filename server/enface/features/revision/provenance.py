"""What a translation was made from: by its record, its comments, its stamp or its history."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from enface.align.focus import Translations
from enface.errors import EnfaceError
from enface.features.revision.core.bitext import Bitext, Pairing, Setting
from enface.features.revision.core.commented import COMMENT, Commented, quotes_source
from enface.features.revision.core.excerpts import pairing_of_edits
from enface.features.revision.core.facts import Facts, covers, recall
from enface.features.revision.core.marked import Marked, marked_texts
from enface.features.revision.core.pieces import digest
from enface.features.revision.core.revision import Revision, Stale
from enface.features.revision.core.stamps import Stamp, stamp_of
from enface.features.revision.core.tracing import follow
from enface.features.revision.history import History, Moment
from enface.features.revision.records import Records
from enface.project.project import Project, Source

Basis = Literal["record", "comments", "stamp", "history", "none"]


class _Past(NamedTuple):
    basis: Basis
    moments: Sequence[Moment]
    stamp_problem: str = ""
    failure: str = ""  # why git gave no history


class Provenance:
    """Of one translation. It keeps what is slow to find for the next time that it is asked."""

    def __init__(
        self, project: Project, path: Path, source: Source | None, translations: Translations
    ) -> None:
        format = project.format_of(path)
        assert format.pairing == "aligned"
        self.setting = Setting(format, *project.languages, translations)
        self.records, self.history = Records(project, path), History(project, path)
        self.in_comments = source is None
        self._traced: tuple[object, Pairing] | None = None

    def examine(
        self, text: str, source: Source | None, seen: Sequence[Moment] = ()
    ) -> "Examination":
        """`seen` are earlier states that an editor has shown, the oldest first."""
        return Examination(self, source, Moment(source.text if source else text, text), seen)

    def bitext(self, moment: Moment, setting: Setting, skim: bool = False) -> Bitext:
        if self.in_comments:
            return Commented(setting, moment.target)
        return Bitext(setting, *moment, skim)

    def edition(self, moment: Moment) -> object:
        """Equal for moments that have the same source."""
        return COMMENT.findall(moment.target) if self.in_comments else moment.source

    def traced(self, past: _Past) -> Pairing:
        if self._traced is None or self._traced[0] != past:
            own = self.setting
            languages = own.source_language, own.target_language
            setting = Setting(own.format, *languages, own.translations, own.check_cancelled)
            setting.evidence.is_fixed = True
            first = self.bitext(past.moments[0], setting)
            if past.basis == "comments":
                pairing = Commented(setting, first.target_text).beside(first)
            else:
                pairing = pairing_of_edits(first, [], skim=False)
            for moment in past.moments[1:]:
                pairing = follow(pairing, self.bitext(moment, setting, skim=True), skim=True)
            self._traced = past, pairing
        return self._traced[1]


class Examination:
    """A translation at one moment. Each answer is worked out when it is first needed."""

    def __init__(
        self, provenance: Provenance, source: Source | None, now: Moment, seen: Sequence[Moment]
    ) -> None:
        self.provenance, self.source, self._now, self._seen = provenance, source, now, seen
        self.present = provenance.bitext(now, provenance.setting)
        self.facts: Facts = provenance.records.read()
        self.stamp: Stamp | None = None if provenance.in_comments else stamp_of(now.target)

    def after(self, text: str, facts: Facts) -> "Examination":
        """Of the translation once it has this text, and these facts are on record too."""
        later = self.provenance.examine(text, self.source)
        later.facts = Facts.united([self.facts, facts])
        return later

    @property
    def basis(self) -> Basis:
        if self.facts.origins:
            return "record"
        past, history = self._past, self.provenance.history
        if past.basis == "history" and (past.failure or history.reach() != "whole"):
            return "comments" if self.provenance.in_comments else "none"
        return past.basis

    @property
    def is_cut_short(self) -> bool:
        """Whether it takes history to tell what is stale, and this clone lacks some.

        Raises an error if git gives none of it.
        """
        self.refuse_unexamined()
        history = self.provenance.history
        return history.is_shallow() and self.basis == "none" and history.reach() == "shallow"

    def refuse_unexamined(self) -> None:
        """That nothing is stale must not be said where git would have had to tell, and did not."""
        if self.facts.origins and covers(self.facts, self.present):
            return
        if failure := self._past.failure:
            raise EnfaceError(f"Nothing tells what is stale: {failure}")

    @property
    def stamp_name(self) -> str:
        """By which a record says that the stamp no longer matters."""
        return digest("stamp", self.stamp.commit if self.stamp else "")

    @property
    def stamp_problem(self) -> str:
        matters = self.stamp is not None and self.stamp_name not in self.facts.settled
        return self._past.stamp_problem if matters else ""

    @cached_property
    def marked(self) -> list[Marked]:
        return marked_texts(self.present, self.facts.settled)

    @cached_property
    def revision(self) -> Revision:
        if self.facts.origins:
            return Revision(self.present, recall(self.facts, self.present, self._unrecorded))
        return Revision(self.present, self._unrecorded())

    @cached_property
    def stale(self) -> list[Stale]:
        return [] if self.is_plainly_current else list(self.revision.stale())

    @cached_property
    def is_plainly_current(self) -> bool:
        """Whether the source is as it always was, which takes no alignment to tell."""
        if self.facts.origins:
            return False
        edition = self.provenance.edition
        same = all(edition(moment) == edition(self._now) for moment in self._past.moments)
        return same and self._past.basis != "comments"

    def _unrecorded(self) -> Pairing:
        if not self._past.moments:
            return self.present.pairing
        return follow(self.provenance.traced(self._past), self.present)

    @cached_property
    def _past(self) -> _Past:
        history, now = self.provenance.history, self._now
        if not self.provenance.in_comments and quotes_source(self.present):
            first = self._since(list(self._seen), COMMENT.findall)[0]
            return _Past("comments", [Moment(now.source, first.target)])
        problem = ""
        if self.stamp:
            try:
                return self._stamped(history.source_at(self.stamp.commit))
            except EnfaceError as error:
                problem = str(error)
        try:
            committed = history.moments(None if self.provenance.in_comments else now.source)
        except EnfaceError as error:
            return _Past("history", self._thinned(list(self._seen)), problem, str(error))
        return _Past("history", self._thinned([*committed, *self._seen]), problem)

    def _stamped(self, source: str) -> _Past:
        if source == self._now.source:
            return _Past("stamp", [])
        moments = list(self._seen)
        with suppress(EnfaceError):  # the stamp tells all but what was revised since
            moments[:0] = self.provenance.history.moments()
        first, *later = self._since(moments, lambda text: (stamp_of(text) or ("",))[0])
        return _Past("stamp", [Moment(source, first.target), *self._thinned(later)])

    def _since(self, moments: list[Moment], claim: Callable[[str], object]) -> list[Moment]:
        """From the one at which the translation first said of its source what it says now."""
        start, present = len(moments), claim(self._now.target)
        while start and claim(moments[start - 1].target) == present:
            start -= 1
        return moments[start:] or [self._now]

    def _thinned(self, moments: list[Moment]) -> list[Moment]:
        """Of several with the same source, the last says all."""
        editions = [self.provenance.edition(moment) for moment in (*moments, self._now)]
        return [m for n, m in enumerate(moments) if editions[n] != editions[n + 1]]
