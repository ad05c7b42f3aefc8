"""What is on record about a translation: facts that hold in any order, so that records merge."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from enface.errors import EnfaceError
from enface.features.revision.core.bitext import Bitext, Origin, Pairing, Tie
from enface.features.revision.core.comparison import likeness
from enface.features.revision.core.marks import is_mark
from enface.features.revision.core.pieces import Piece, Version, sentences_of
from enface.features.revision.core.tracing import complete, without_translation

_VERSION = 1


class Facts(NamedTuple):
    origins: tuple[Origin, ...] = ()
    settled: frozenset[str] = frozenset()  # the names of marks and stamps that were dealt with

    @classmethod
    def of(cls, origins: Iterable[Origin], settled: Iterable[str] = ()) -> "Facts":
        worth = (o for o in origins if o.source or not is_mark(o.target[0].text))
        return cls(tuple(dict.fromkeys(worth)), frozenset(settled))

    @classmethod
    def united(cls, several: Sequence["Facts"]) -> "Facts":
        origins = (origin for facts in several for origin in facts.origins)
        return cls.of(origins, (name for facts in several for name in facts.settled))

    @property
    def is_empty(self) -> bool:
        return not self.origins and not self.settled

    def beyond(self, known: "Facts") -> "Facts":
        seen = {origin[:3] for origin in known.origins}
        return Facts.of(
            (o for o in self.origins if o[:3] not in seen), self.settled - known.settled
        )


def write_facts(facts: Facts) -> str:
    """One JSON object to a line."""
    rows: list[dict[str, object]] = [{"version": _VERSION}]
    for source, target, after, sure in facts.origins:
        row: dict[str, object] = {"source": _listed(source)}
        row |= {"copied": True} if source == target else {"target": _listed(target)}
        rows.append(row | ({"after": after} if after else {}) | ({} if sure else {"unsure": True}))
    rows += [{"settled": name} for name in sorted(facts.settled)]
    return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)


def _listed(pieces: Sequence[Piece]) -> list[Sequence[str]]:
    return [piece if piece.tail else piece[: 3 if piece.lead else 2] for piece in pieces]


def read_facts(text: str, name: str) -> Facts:
    origins, settled = [], []
    for number, line in enumerate(text.rstrip().split("\n"), 1):
        try:
            row = json.loads(line)
            if number == 1:
                if row["version"] > _VERSION:
                    raise EnfaceError(f"{name} was written by a newer enface. Upgrade to read it.")
            elif "settled" in row:
                settled.append(str(row["settled"]))
            else:
                origins.append(_origin(row))
        except (ValueError, TypeError, KeyError, RecursionError):
            raise EnfaceError(
                f"{name}, line {number}: this record is damaged. Restore the file, or delete it."
            ) from None
    return Facts.of(origins, settled)


def _origin(row: dict[str, Any]) -> Origin:
    source = tuple(Piece(*fields) for fields in row["source"])
    target = source if row.get("copied") else tuple(Piece(*fields) for fields in row["target"])
    fields = [field for piece in (*source, *target) for field in piece]
    if not fields or not all(isinstance(field, str) for field in fields):
        raise ValueError
    return Origin(source, target, str(row.get("after", "")), not row.get("unsure"))


def recall(facts: Facts, present: Bitext, otherwise: Callable[[], Pairing]) -> Pairing:
    """The pairing by these facts. `otherwise` is asked only about blocks that they do not cover."""
    target, choice = present.target, _Choice(present)
    by_start: dict[Piece, list[Origin]] = defaultdict(list)
    for origin in facts.origins:
        if origin.target:
            by_start[origin.target[0]].append(origin)
    standing: list[Tie] = []
    index = 0
    while index < len(target.pieces):
        piece = target.pieces[index]
        fitting = [o for o in by_start.get(piece, ()) if _stands(o, target, index)]
        if is_mark(piece.text):
            fitting = [Origin((), (piece,))]
        if fitting:
            origin = choice.best(fitting, index)
            standing.append(Tie(range(index, index + len(origin.target)), origin))
        index = standing[-1].blocks.stop if fitting else index + 1
    found = {tie.origin.target for tie in standing}
    versions: dict[tuple[Piece, ...], list[Origin]] = defaultdict(list)
    for origin in facts.origins:
        if origin.target and origin.target not in found:
            versions[origin.target].append(origin)
    gone = [choice.best(origins) for origins in versions.values()]
    omitted = [*(o for o in facts.origins if not o.target), *without_translation(gone)]
    return Pairing(complete(standing, gone, target, otherwise, present.setting), omitted)


def covers(facts: Facts, present: Bitext) -> bool:
    """Whether every block of the translation is on record."""
    known = {piece for origin in facts.origins for piece in origin.target}
    return all(piece in known or is_mark(piece.text) for piece in present.target.pieces)


def _stands(origin: Origin, target: Version, index: int) -> bool:
    return tuple(target.pieces[index : index + len(origin.target)]) == origin.target


class _Choice:
    """Of several facts about one text, the one that holds is the closest to today's source."""

    def __init__(self, present: Bitext) -> None:
        self._present, self._segmenter = present, present.setting.source_sentences
        source = present.source
        self._pieces = set(source.pieces)
        self._placed = {(piece, source.after(n)) for n, piece in enumerate(source.pieces)}
        self._sentences: set[str] | None = None

    def best(self, origins: Sequence[Origin], index: int | None = None) -> Origin:
        current = [o for o in origins if self._pieces.issuperset(o.source)]
        # The same words may stand in several places, and translate something else in each.
        if index is not None and len({origin[:2] for origin in origins}) > 1 and len(current) > 1:
            ties = self._present.pairing.ties
            aligned = next(tie.origin for tie in ties if index in tie.blocks)
            current = [o for o in current if o[:2] == aligned[:2]] or current
        if current:
            return max(current, key=self._is_in_place)
        return max(origins, key=self._closeness) if len(origins) > 1 else origins[0]

    def _is_in_place(self, origin: Origin) -> tuple[bool, bool]:
        return bool(origin.source), bool(origin.source) and (
            origin.source[0],
            origin.after,
        ) in self._placed

    def _closeness(self, origin: Origin) -> tuple[int, int, float]:
        if self._sentences is None:
            self._sentences = set(sentences_of(self._present.source.pieces, self._segmenter))
        own = sentences_of(origin.source, self._segmenter)
        standing = sum(sentence in self._sentences for sentence in own)
        text = " ".join(own)
        nearest = max((likeness(text, piece.text) for piece in self._pieces), default=0.0)
        return standing - len(own), standing, nearest
