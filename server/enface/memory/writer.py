"""The steps of a change to the store, inside its transaction."""

import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from hashlib import blake2b
from itertools import islice
from typing import Literal, NamedTuple

from enface.formats.syntaxes import syntax_named
from enface.memory.schema import DELETED, IN_USE, REWORDED, text_key
from enface.text.decoding import memory_text
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

OriginKind = Literal["import", "memory", "document", "correction"]

BATCH = 500  # below SQLite's oldest limit on parameters
LANGUAGES = "(SELECT id FROM language_pairs WHERE source = ? AND target = ?)"
_COLUMNS = "languages, source_key, target_key, added, source, target, syntax"
# A plain INSERT … SELECT journals each page that it touches, to be able to undo itself alone. Once
# that journal has spilt into a file, every unit costs system calls. A failure here undoes the whole
# transaction anyway.
_ADD = "INSERT OR FAIL INTO"
# Left to itself, SQLite may choose the index of languages, which narrows nothing.
_SAME_UNIT = """units INDEXED BY units_by_text WHERE languages = :languages
    AND source_key = :source_key AND target_key = :target_key
    AND source = :source AND target = :target"""


class Origin(NamedTuple):
    kind: OriginKind
    name: str  # an imported file's name, or a path from the project's root, with slashes


class Counts(NamedTuple):
    added: int
    known: int  # there already, or repeated


class StoreWriter:
    def __init__(self, connection: sqlite3.Connection, languages: tuple[str, str]) -> None:
        self._connection = connection
        connection.execute("INSERT OR IGNORE INTO language_pairs VALUES (NULL, ?, ?)", languages)
        self._languages = connection.execute(f"SELECT {LANGUAGES}", languages).fetchone()[0]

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
        rows, now = self._rows(origin_id, pairs), int(time.time())
        while batch := list(islice(rows, BATCH)):
            added += self._connection.executemany(
                f"{_ADD} units ({_COLUMNS})"
                f" SELECT :languages, :source_key, :target_key, {now}, :source, :target, :syntax"
                f" WHERE NOT EXISTS (SELECT 1 FROM {_SAME_UNIT})",
                batch,
            ).rowcount
            self._connection.executemany(
                f"{_ADD} occurrences SELECT :origin, :position, id FROM {_SAME_UNIT}", batch
            )
            content.update("".join(f"{r['source']}\0{r['target']}\0" for r in batch).encode())
            total += len(batch)
        digest = content.hexdigest() if digest is None else digest
        self._connection.execute(
            "INSERT INTO origins (id, languages, kind, name, digest) VALUES (?, ?, ?, ?, ?)",
            (origin_id, self._languages, *origin, digest),
        )
        return origin_id, Counts(added, total - added), digest

    def adopt_syntaxes(self, origin_id: int, pairs: Sequence[Pair]) -> None:
        """Gives the units of an origin the syntaxes of the pairs that it was made from."""
        held = self._connection.execute(
            "SELECT id, syntax, withdrawn, min(position) FROM occurrences JOIN units ON id = unit"
            " WHERE origin = ? GROUP BY id",
            (origin_id,),
        )
        for unit_id, name, withdrawn, position in held.fetchall():
            if (new := pairs[position].syntax).name != name:
                sql = "UPDATE units SET syntax = ? WHERE id = ?"
                self._connection.execute(sql, (new.name, unit_id))
                old, texts = syntax_named(name), map(memory_text, pairs[position])
                # What was indexed and learnt stays right as long as the tokens are the same.
                if withdrawn == IN_USE and any(tokenize(t, old) != tokenize(t, new) for t in texts):
                    self._mark(unit_id, IN_USE)

    def delete(self, origin_id: int) -> None:
        self._connection.execute(
            "DELETE FROM units WHERE id IN (SELECT unit FROM occurrences WHERE origin = :origin)"
            f" AND withdrawn = {IN_USE}"
            " AND NOT EXISTS (SELECT 1 FROM occurrences WHERE unit = units.id"
            " AND origin != :origin)",
            {"origin": origin_id},
        )
        self._connection.execute("DELETE FROM occurrences WHERE origin = ?", (origin_id,))
        self._connection.execute("DELETE FROM origins WHERE id = ?", (origin_id,))

    def withdraw_reworded(self, old_origin: int, new_origin: int) -> None:
        """The translations that no document holds any more, whose source has a new one."""
        reworded = self._connection.execute(
            f"""SELECT DISTINCT old.id FROM occurrences JOIN units AS old ON old.id = unit
            WHERE origin = :old AND old.withdrawn = {IN_USE}
            AND NOT EXISTS (
                SELECT 1 FROM occurrences AS kept JOIN origins ON origins.id = kept.origin
                WHERE kept.unit = old.id AND kept.origin != :old AND kind = 'document')
            AND EXISTS (
                SELECT 1 FROM units AS new INDEXED BY units_by_text
                CROSS JOIN occurrences AS held ON held.unit = new.id AND held.origin = :new
                WHERE new.source_key = old.source_key AND new.source = old.source AND NOT EXISTS (
                    SELECT 1 FROM occurrences WHERE unit = new.id AND origin = :old))""",
            {"old": old_origin, "new": new_origin},
        ).fetchall()
        for (unit_id,) in reworded:
            self._mark(unit_id, REWORDED)

    def restore_reworded(self, origin_id: int) -> None:
        held = self._connection.execute(
            "SELECT DISTINCT id FROM occurrences JOIN units ON id = unit"
            f" WHERE origin = ? AND withdrawn = {REWORDED}",
            (origin_id,),
        )
        for (unit_id,) in held.fetchall():
            self._mark(unit_id, IN_USE)

    def withdraw(self, pair: Pair, correction: str | None) -> bool:
        if (found := self._find(pair)) is None or found[1] != IN_USE:
            return False
        self._mark(found[0], DELETED)
        if correction is not None:
            corrected = Pair(pair.source, correction).written_in(syntax_named(found[2]))
            self.insert(Origin("correction", ""), [corrected])
            if found := self._find(corrected):
                self._mark(found[0], IN_USE)
        return True

    def restore(self, source: str) -> int:
        source = memory_text(source)
        withdrawn = self._connection.execute(
            "SELECT id, target FROM units INDEXED BY units_by_text"
            f" WHERE languages = ? AND source_key = ? AND source = ? AND withdrawn != {IN_USE}",
            (self._languages, text_key(source), source),
        ).fetchall()
        for unit_id, target in withdrawn:
            self._mark(unit_id, IN_USE)
            self.insert(Origin("correction", ""), [Pair(source, target)])  # no file may hold it now
        return len(withdrawn)

    def prefer(self, values: Mapping[str, float]) -> None:
        rows = [(self._languages, *item) for item in values.items()]
        self._connection.executemany("INSERT OR REPLACE INTO preferences VALUES (?, ?, ?)", rows)

    def _find(self, pair: Pair) -> tuple[int, int, str] | None:
        for row in self._rows(0, [pair]):
            found: tuple[int, int, str] | None = self._connection.execute(
                f"SELECT id, withdrawn, syntax FROM {_SAME_UNIT}", row
            ).fetchone()
            return found
        return None

    def _mark(self, unit_id: int, withdrawn: int) -> None:
        """The unit gets a new id, by which the models and indexes see that it has changed."""
        execute = self._connection.execute
        new_id = execute(
            f"INSERT INTO units ({_COLUMNS}, withdrawn)"
            f" SELECT {_COLUMNS}, ? FROM units WHERE id = ?",
            (withdrawn, unit_id),
        ).lastrowid
        execute("UPDATE occurrences SET unit = ? WHERE unit = ?", (new_id, unit_id))
        execute("DELETE FROM units WHERE id = ?", (unit_id,))

    def _rows(self, origin_id: int, pairs: Iterable[Pair]) -> Iterator[dict[str, object]]:
        for position, pair in enumerate(pairs):
            source, target = map(memory_text, pair)
            if source and target:
                yield {
                    "languages": self._languages,
                    "origin": origin_id,
                    "position": position,
                    "source": source,
                    "target": target,
                    "syntax": pair.syntax.name,
                    "source_key": text_key(source),
                    "target_key": text_key(target),
                }
