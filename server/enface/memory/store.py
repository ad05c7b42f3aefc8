"""The translation memory on disk: the user's data, from which every model is built."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, Self

from enface.formats.syntaxes import syntax_named
from enface.memory.database import Database
from enface.memory.schema import DELETED, IN_USE, text_key
from enface.memory.writer import BATCH, LANGUAGES, Counts, Origin, StoreWriter
from enface.text.decoding import memory_text
from enface.text.inline import COMMON, Syntax
from enface.text.pairs import Pair

__all__ = ["Counts", "Origin", "Store", "Unit"]

_BY_TEXT = "INDEXED BY units_by_text"


class _Row(NamedTuple):
    id: int
    source: str
    target: str


class Unit(_Row):
    """As with a pair, its syntax is no part of what it equals."""

    syntax: Syntax = COMMON

    @classmethod
    def of(cls, unit_id: int, source: str, target: str, syntax: Syntax) -> Self:
        unit = cls(unit_id, source, target)
        if syntax is not COMMON:  # most units then need no dictionary
            unit.syntax = syntax
        return unit

    @classmethod
    def numbered(cls, pairs: Iterable[Pair]) -> list[Self]:
        """Each with its place as its id, for pairs that are in no store."""
        return [cls.of(n, pair.source, pair.target, pair.syntax) for n, pair in enumerate(pairs)]

    @property
    def pair(self) -> Pair:
        return Pair(self.source, self.target).written_in(self.syntax)


class Store:
    """The units of one language pair. Every change is one transaction."""

    def __init__(self, database: Database, source_language: str, target_language: str) -> None:
        self._database = database
        self._languages = (source_language, target_language)

    @classmethod
    def open(
        cls,
        path: Path,
        source_language: str,
        target_language: str,
        read_only: bool = False,
        patient: bool = True,
    ) -> Self:
        """A read-only store never waits on a writer, and is empty until its file appears."""
        return cls(Database(path, read_only, patient), source_language, target_language)

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def identity(self) -> str:
        """Random, and fixed when the file is made; empty while there is no file."""
        rows = self._database.query("SELECT value FROM meta WHERE key = 'identity'")
        return str(rows[0][0]) if rows else ""

    def verify(self) -> None:
        """Reads the whole file, and raises if it is damaged."""
        self._database.verify()

    def version(self) -> object:
        """Changes when another connection has changed the store."""
        return self.identity(), *self._database.query("PRAGMA data_version")

    def count(self, after: int = 0) -> int:
        return self._number("count(*)", after)

    def last_id(self) -> int:
        """The highest id of a unit that is there now, or 0."""
        return self._number("max(id)", 0)

    def units(self, after: int = 0) -> Iterator[Unit]:
        """In order of id. No lock is held between batches, so later units may be seen too."""
        while batch := self._select(f"id > ? ORDER BY id LIMIT {BATCH}", after):
            yield from batch
            after = batch[-1].id

    def sample(self, most: int) -> list[int]:
        """The ids of about so many units, in order. A huge file does not crowd out a small one."""
        sizes = self._database.query(
            "SELECT origin, count(*) FROM occurrences JOIN origins ON origins.id = origin"
            f" WHERE languages = {LANGUAGES} GROUP BY origin ORDER BY 2",
            self._languages,
        )
        ids: set[int] = set()
        for number, (origin, size) in enumerate(sizes):
            share = min(size, (most - len(ids)) // (len(sizes) - number))
            sql = "SELECT unit FROM occurrences WHERE origin = ? AND position * ? % ? < ?"
            ids.update(row[0] for row in self._database.query(sql, (origin, share, size, share)))
        return sorted(ids)

    def get(self, ids: Iterable[int]) -> list[Unit]:
        """In the order asked for, without those that are gone."""
        wanted = [int(unit_id) for unit_id in ids]  # SQLite would take a numpy integer for a blob
        found: dict[int, Unit] = {}
        for start in range(0, len(wanted), BATCH):
            batch = wanted[start : start + BATCH]
            marks = ",".join("?" * len(batch))
            found.update((unit.id, unit) for unit in self._select(f"id IN ({marks})", *batch))
        return [found[unit_id] for unit_id in wanted if unit_id in found]

    def exact(self, source: str) -> list[Unit]:
        """The units with this source, newest first."""
        source = memory_text(source)
        condition = "source_key = ? AND source = ? ORDER BY id DESC"
        return self._select(condition, text_key(source), source, index=_BY_TEXT)

    def occurrences(self, unit_id: int) -> list[tuple[Origin, int]]:
        """Where a unit came from, each with its position among the pairs of that origin."""
        rows = self._database.query(
            "SELECT kind, name, position FROM occurrences JOIN origins ON origins.id = origin"
            " WHERE unit = ? ORDER BY origin, position",
            (int(unit_id),),
        )
        return [(Origin(kind, name), position) for kind, name, position in rows]

    def origins(self, unit_id: int) -> list[Origin]:
        return list(dict.fromkeys(origin for origin, _ in self.occurrences(unit_id)))

    def digests(self) -> dict[Origin, str]:
        """The files that the store follows, each with the digest last given to `replace`."""
        rows = self._database.query(
            f"SELECT kind, name, digest FROM origins WHERE languages = {LANGUAGES}"
            " AND kind IN ('memory', 'document')",
            self._languages,
        )
        return {Origin(kind, name): digest for kind, name, digest in rows}

    def add(self, name: str, pairs: Iterable[Pair]) -> Counts:
        """Adds the pairs of an imported file for good; none of them if `pairs` raises."""
        origin = Origin("import", name)
        with self._writing() as writer:
            earlier = writer.origins(origin)
            origin_id, counts, digest = writer.insert(origin, pairs)
            if digest in earlier.values():  # the same file again is no further origin
                writer.delete(origin_id)
        return counts

    def replace(self, origin: Origin, pairs: Iterable[Pair], digest: str = "") -> Counts:
        """Makes these the origin's pairs. Unchanged ones keep their ids.

        What a document rewords is withdrawn, until some document holds it again. What it holds
        takes its syntax.
        """
        with self._writing() as writer:
            earlier = writer.origins(origin)
            if origin.kind == "document":
                pairs = list(pairs)
                new_id, counts, _ = writer.insert(origin, pairs, digest)
                writer.adopt_syntaxes(new_id, pairs)
            else:
                new_id, counts, _ = writer.insert(origin, pairs, digest)
            for origin_id in earlier:
                if origin.kind == "document":
                    writer.withdraw_reworded(origin_id, new_id)
                writer.delete(origin_id)
            if origin.kind == "document":
                writer.restore_reworded(new_id)
        return counts

    def drop(self, origin: Origin) -> None:
        """Forgets an origin, and the units that have no other."""
        with self._writing() as writer:
            for origin_id in writer.origins(origin):
                writer.delete(origin_id)

    def withdraw(self, pair: Pair, correction: str | None = None) -> bool:
        """Takes a unit out of use, whichever files hold it now or later. False if there is none."""
        with self._writing() as writer:
            return writer.withdraw(pair, correction)

    def restore(self, source: str) -> int:
        """Puts the withdrawn translations of a source back into use, and counts them."""
        with self._writing() as writer:
            return writer.restore(source)

    def deletions(self, after: int = 0) -> int:
        """How many units the user has deleted or corrected since the unit with this id came."""
        return self._number("count(*)", after, DELETED)

    def neighbours(self, unit_id: int) -> list[tuple[str, str]]:
        """The sources before and after a unit, at each place where it stands; empty at an end."""
        beside = (
            "ifnull((SELECT source FROM occurrences AS other JOIN units ON units.id = other.unit"
            " WHERE other.origin = own.origin AND other.position = own.position {}), '')"
        )
        return self._database.query(
            f"SELECT {beside.format('- 1')}, {beside.format('+ 1')} FROM occurrences AS own"
            f" WHERE unit = ? LIMIT {BATCH}",
            (int(unit_id),),
        )

    def preferences(self) -> dict[str, float]:
        """What was learnt from the matches that the translator took and ignored."""
        sql = f"SELECT key, value FROM preferences WHERE languages = {LANGUAGES}"
        return dict(self._database.query(sql, self._languages))

    def prefer(self, values: Mapping[str, float]) -> None:
        with self._writing() as writer:
            writer.prefer(values)

    @contextmanager
    def _writing(self) -> Iterator[StoreWriter]:
        with self._database.transaction() as connection:
            yield StoreWriter(connection, self._languages)

    def _select(self, condition: str, *values: object, index: str = "") -> list[Unit]:
        rows = self._database.query(
            f"SELECT id, source, target, syntax FROM units {index}"
            f" WHERE languages = {LANGUAGES} AND withdrawn = {IN_USE} AND {condition}",
            (*self._languages, *values),
        )
        return [Unit.of(n, source, target, syntax_named(name)) for n, source, target, name in rows]

    def _number(self, expression: str, after: int, withdrawn: int = IN_USE) -> int:
        rows = self._database.query(
            f"SELECT {expression} FROM units WHERE languages = {LANGUAGES}"
            " AND withdrawn = ? AND id > ?",
            (*self._languages, withdrawn, int(after)),
        )
        return int(rows[0][0] or 0) if rows else 0
