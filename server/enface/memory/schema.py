"""The format of the store on disk, and the steps that bring an older one up to date."""

import sqlite3
import uuid
from hashlib import blake2b

APPLICATION_ID = int.from_bytes(b"enfc", "big")

_FIRST_FORMAT = (
    "CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID",
    """CREATE TABLE language_pairs (
        id INTEGER PRIMARY KEY,
        source TEXT NOT NULL,
        target TEXT NOT NULL,
        UNIQUE (source, target))""",
    # AUTOINCREMENT, so that an id which a model remembers never names another unit.
    """CREATE TABLE units (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        languages INTEGER NOT NULL REFERENCES language_pairs,
        source_key INTEGER NOT NULL,
        target_key INTEGER NOT NULL,
        added INTEGER NOT NULL,
        source TEXT NOT NULL,
        target TEXT NOT NULL)""",
    # An index of the texts themselves would double the size of the file.
    "CREATE INDEX units_by_text ON units (source_key, target_key)",
    "CREATE INDEX units_by_languages ON units (languages)",
    """CREATE TABLE origins (
        id INTEGER PRIMARY KEY,
        languages INTEGER NOT NULL REFERENCES language_pairs,
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        digest TEXT NOT NULL)""",
    "CREATE INDEX origins_by_name ON origins (languages, kind, name)",
    """CREATE TABLE occurrences (
        origin INTEGER NOT NULL REFERENCES origins,
        position INTEGER NOT NULL,
        unit INTEGER NOT NULL REFERENCES units,
        PRIMARY KEY (origin, position)) WITHOUT ROWID""",
    "CREATE INDEX occurrences_by_unit ON occurrences (unit)",
)

# Entry n holds the statements that turn format n + 1 into format n + 2. A new store is made in
# format 1 and goes through them all, so the first format and released steps are never edited.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        "ALTER TABLE units ADD COLUMN withdrawn INTEGER NOT NULL DEFAULT 0",
        "DROP INDEX units_by_languages",
        "CREATE INDEX units_by_languages ON units (languages, withdrawn)",
        """CREATE TABLE preferences (
            languages INTEGER NOT NULL REFERENCES language_pairs,
            key TEXT NOT NULL,
            value REAL NOT NULL,
            PRIMARY KEY (languages, key)) WITHOUT ROWID""",
    ),
    ("ALTER TABLE units ADD COLUMN syntax TEXT NOT NULL DEFAULT 'common'",),
]

# The values of `units.withdrawn`.
IN_USE, REWORDED, DELETED = 0, 1, 2


def current_version() -> int:
    return 1 + len(MIGRATIONS)


def upgrade(connection: sqlite3.Connection, version: int) -> None:
    """Within the caller's transaction; version 0 is an empty file."""
    for step in [_FIRST_FORMAT, *MIGRATIONS][version:]:
        for statement in step:
            connection.execute(statement)
    if version == 0:
        connection.execute("INSERT INTO meta VALUES ('identity', ?)", (uuid.uuid4().hex,))
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {current_version()}")


def text_key(text: str) -> int:
    """Part of the format: the four-byte BLAKE2b digest of the UTF-8, big-endian and signed."""
    return int.from_bytes(blake2b(text.encode(), digest_size=4).digest(), "big", signed=True)
