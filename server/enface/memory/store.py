"""The translation memory on disk: the user's data, from which every model is built."""

import sqlite3
import time
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple, Self

from enface.memory.database import Database
from enface.memory.schema import text_key
from enface.text.decoding import memory_text
from enface.text.spans import Pair

OriginKind = Literal["import", "memory", "document"]

_BATCH = 500  # below SQLite's oldest limit on parameters
_LANGUAGES = "(SELECT id FROM language_pairs WHERE source = ? AND target = ?)"
# Left to itself, SQLite may choose the index of languages, which narrows nothing.
_SAME_UNIT = """units INDEXED BY units_by_text WHERE languages = :languages
    AND source_key = :source_key AND target_key = :target_key
    AND source = :source AND target = :target"""


class Unit(NamedTuple):
    id: int
    source: str
    target: str


class Origin(NamedTuple):
    kind: OriginKind
    name: str  # an imported file's name, or a path from the project's root, with slashes


class Counts(NamedTuple):
    added: int
    known: int  # there already, or repeated


class Store:
    """The units of one language pair. Every change is one transaction."""

    def __init__(self, database: Database, source_language: str, target_language: str) -> None:
        self._database = database
        self._languages = (source_language, target_language)

    @classmethod
    def open(
        cls, path: Path, source_language: str, target_language: str, read_only: bool = False
    ) -> Self:
        """A read-only store never waits on a writer, and is empty until its file appears."""
        return cls(Database(path, read_only), source_language, target_language)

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

    def count(self, after: int = 0) -> int:
        return self._number("count(*)", after)

    def last_id(self) -> int:
        """The highest id of a unit that is there now, or 0."""
        return self._number("max(id)", 0)

    def units(self, after: int = 0) -> Iterator[Unit]:
        """In order of id. No lock is held between batches, so later units may be seen too."""
        while batch := self._select(f"id > ? ORDER BY id LIMIT {_BATCH}", after):
            yield from batch
            after = batch[-1].id

    def get(self, ids: Iterable[int]) -> list[Unit]:
        """In the order asked for, without those that are gone."""
        wanted = [int(unit_id) for unit_id in ids]  # SQLite would take a numpy integer for a blob
        found: dict[int, Unit] = {}
        for start in range(0, len(wanted), _BATCH):
            batch = wanted[start : start + _BATCH]
            marks = ",".join("?" * len(batch))
            found.update((unit.id, unit) for unit in self._select(f"id IN ({marks})", *batch))
        return [found[unit_id] for unit_id in wanted if unit_id in found]

    def exact(self, source: str) -> list[Unit]:
        """The units with this source, newest first."""
        source = memory_text(source)
        condition = "source_key = ? AND source = ? ORDER BY id DESC"
        return self._select(condition, text_key(source), source, index="INDEXED BY units_by_text")

    def occurrences(self, unit_id: int) -> list[tuple[Origin, int]]:
        """Where a unit came from, each with its position among the pairs of that origin."""
        rows = self._database.query(
            "SELECT kind, name, position FROM occurrences JOIN origins ON origins.id = origin"
            " WHERE unit = ? ORDER BY origin, position",
            (int(unit_id),),
        )
        return [(Origin(kind, name), position) for kind, name, position in rows]

    def digests(self) -> dict[Origin, str]:
        """The files that the store follows, each with the digest last given to `replace`."""
        rows = self._database.query(
            f"SELECT kind, name, digest FROM origins WHERE languages = {_LANGUAGES}"
            " AND kind != 'import'",
            self._languages,
        )
        return {Origin(kind, name): digest for kind, name, digest in rows}

    def add(self, name: str, pairs: Iterable[Pair]) -> Counts:
        """Adds the pairs of an imported file for good; none of them if `pairs` raises."""
        origin = Origin("import", name)
        with self._database.transaction() as connection:
            writer = _Writer(connection, self._languages)
            earlier = writer.origins(origin)
            origin_id, counts, digest = writer.insert(origin, pairs)
            if digest in earlier.values():  # the same file again is no further origin
                writer.delete(origin_id)
        return counts

    def replace(self, origin: Origin, pairs: Iterable[Pair], digest: str = "") -> Counts:
        """Makes these the origin's pairs. Unchanged ones keep their ids."""
        with self._database.transaction() as connection:
            writer = _Writer(connection, self._languages)
            earlier = writer.origins(origin)
            _, counts, _ = writer.insert(origin, pairs, digest)
            for origin_id in earlier:
                writer.delete(origin_id)
        return counts

    def drop(self, origin: Origin) -> None:
        """Forgets an origin, and the units that have no other."""
        with self._database.transaction() as connection:
            writer = _Writer(connection, self._languages)
            for origin_id in writer.origins(origin):
                writer.delete(origin_id)

    def _select(self, condition: str, *values: object, index: str = "") -> list[Unit]:
        rows = self._database.query(
            f"SELECT id, source, target FROM units {index}"
            f" WHERE languages = {_LANGUAGES} AND {condition}",
            (*self._languages, *values),
        )
        return list(map(Unit._make, rows))

    def _number(self, expression: str, after: int) -> int:
        rows = self._database.query(
            f"SELECT {expression} FROM units WHERE languages = {_LANGUAGES} AND id > ?",
            (*self._languages, int(after)),
        )
        return int(rows[0][0] or 0) if rows else 0


class _Writer:
    """The steps of a change, inside its transaction."""

    def __init__(self, connection: sqlite3.Connection, languages: tuple[str, str]) -> None:
        self._connection = connection
        connection.execute("INSERT OR IGNORE INTO language_pairs VALUES (NULL, ?, ?)", languages)
        self._languages = connection.execute(f"SELECT {_LANGUAGES}", languages).fetchone()[0]

    def origins(self, origin: Origin) -> dict[int, str]:
        return dict(
            self._connection.execute(
                "SELECT id, digest FROM origins WHERE languages = ? AND kind = ? AND name = ?",
                (self._languages, *origin),
            )
        )

    def insert(
        self, origin: Origin, pairs: Iterable[Pair], digest: str | None = None
    ) -> tuple[int, Counts, str]:
        """Makes a new origin, whose digest is that of its pairs unless one is given."""
        (origin_id,) = self._connection.execute(
            "SELECT ifnull(max(id), 0) + 1 FROM origins"
        ).fetchone()
        content = blake2b(digest_size=16)
        added = total = 0
        rows = self._rows(origin_id, pairs)
        while batch := list(islice(rows, _BATCH)):
            added += self._connection.executemany(
                "INSERT INTO units (languages, source_key, target_key, added, source, target)"
                " SELECT :languages, :source_key, :target_key, :added, :source, :target"
                f" WHERE NOT EXISTS (SELECT 1 FROM {_SAME_UNIT})",
                batch,
            ).rowcount
            self._connection.executemany(
                f"INSERT INTO occurrences SELECT :origin, :position, id FROM {_SAME_UNIT}", batch
            )
            content.update("".join(f"{r['source']}\0{r['target']}\0" for r in batch).encode())
            total += len(batch)
        digest = content.hexdigest() if digest is None else digest
        self._connection.execute(
            "INSERT INTO origins (id, languages, kind, name, digest) VALUES (?, ?, ?, ?, ?)",
            (origin_id, self._languages, *origin, digest),
        )
        return origin_id, Counts(added, total - added), digest

    def delete(self, origin_id: int) -> None:
        self._connection.execute(
            "DELETE FROM units WHERE id IN (SELECT unit FROM occurrences WHERE origin = :origin)"
            " AND NOT EXISTS (SELECT 1 FROM occurrences WHERE unit = units.id"
            " AND origin != :origin)",
            {"origin": origin_id},
        )
        self._connection.execute("DELETE FROM occurrences WHERE origin = ?", (origin_id,))
        self._connection.execute("DELETE FROM origins WHERE id = ?", (origin_id,))

    def _rows(self, origin_id: int, pairs: Iterable[Pair]) -> Iterator[dict[str, object]]:
        now = int(time.time())
        for position, pair in enumerate(pairs):
            source, target = map(memory_text, pair)
            if source and target:
                yield {
                    "languages": self._languages,
                    "origin": origin_id,
                    "position": position,
                    "added": now,
                    "source": source,
                    "target": target,
                    "source_key": text_key(source),
                    "target_key": text_key(target),
                }
