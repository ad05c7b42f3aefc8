"""The connection to the store's file: opening, locking, and what its failures mean to a user."""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from stat import S_ISREG
from typing import Any

from enface.errors import EnfaceError
from enface.memory import schema

WRITER_PATIENCE_S = 600
_BUSY_TIMEOUT_S = 1.0  # a reader is only ever held up while another connection opens or closes
_JOURNAL_MAGIC = bytes.fromhex("d9d505f920a163d7")
_NO_ROOM_TO_SHARE = (
    *(sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN),
    *(sqlite3.SQLITE_IOERR, sqlite3.SQLITE_FULL),
)


class BusyError(EnfaceError):
    """Another process is writing."""


class Database:
    def __init__(self, path: Path, read_only: bool, patient: bool = True) -> None:
        """Unless `patient`, it does not wait for another writer."""
        self._patient = patient
        self._path = path
        self._read_only = read_only
        self._connection: sqlite3.Connection | None = None
        self._inode = 0
        self._frozen: object = None  # the state of the files, where SQLite cannot follow them
        try:
            with self._explained():
                if read_only:
                    self._follow_file()
                else:
                    self._open_for_writing()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def query(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        """All the rows; none while a store that is opened for reading does not exist."""
        with self._explained():
            if self._read_only:
                self._follow_file()
            return self._connection.execute(sql, parameters).fetchall() if self._connection else []

    def verify(self) -> None:
        if (found := self.query("PRAGMA quick_check(1)")) and found[0][0] != "ok":
            raise self._damaged(" ".join(found[0][0].split()))

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        connection = self._connection
        if connection is None or self._read_only:
            raise ValueError("the store is not open for writing")
        with self._explained():
            self._exclusively(connection, "BEGIN IMMEDIATE")
            with connection:
                yield connection

    def _connect(self, options: str) -> sqlite3.Connection:
        self.close()
        self._refuse_strange_companions()
        self._connection = sqlite3.connect(
            # With an empty authority, SQLite takes a Windows network path too.
            f"file://{_uri_path(self._path)}?{options}",
            uri=True,
            timeout=_BUSY_TIMEOUT_S if self._patient else 0,
            isolation_level=None,
            check_same_thread=False,
        )
        self._connection.execute("PRAGMA trusted_schema = OFF")
        return self._connection

    def _exclusively(self, connection: sqlite3.Connection, statement: str) -> None:
        """Waits for another writer in short turns, because SQLite's own wait ignores Ctrl-C."""
        deadline = time.monotonic() + WRITER_PATIENCE_S * self._patient
        while True:
            try:
                connection.execute(statement)
            except sqlite3.OperationalError as error:
                if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)
            else:
                return

    def _companion(self, suffix: str) -> Path:
        return self._path.with_name(f"{self._path.name}-{suffix}")

    def _refuse_strange_companions(self) -> None:
        """They may have come with a clone, and SQLite would write and delete where they say."""
        for path in map(self._companion, ("wal", "shm", "journal")):
            with suppress(OSError):
                if not S_ISREG(path.lstat().st_mode):
                    raise EnfaceError(f"{path} is a symbolic link, or no regular file. Remove it.")
        # Only a journal that names another file ends so, and a store never has such a journal.
        with suppress(OSError), (journal := self._companion("journal")).open("rb") as file:
            file.seek(-len(_JOURNAL_MAGIC), os.SEEK_END)
            if file.read() == _JOURNAL_MAGIC:
                raise EnfaceError(f"{journal} was not written by enface. Remove it.")

    def _open_for_writing(self) -> None:
        connection = self._connect("mode=rwc")
        version = self._version(connection)  # before any write, to leave a strange file alone
        self._exclusively(connection, "PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA cache_size = -65536")  # KiB; keeps the indexes of an import warm
        connection.execute("PRAGMA journal_size_limit = 16777216")
        if version < schema.current_version():
            with self.transaction():
                schema.upgrade(connection, self._version(connection))

    def _follow_file(self) -> None:
        """A reader outlives the file: it may be made, or deleted and made again, at any time."""
        try:
            inode = self._path.stat().st_ino
        except OSError:
            self.close()
            return
        if self._connection and inode == self._inode and not self._is_behind():
            return
        self._frozen = None
        try:
            version = self._version(connection := self._connect("mode=ro"))
        except sqlite3.OperationalError as error:
            if _code(error) not in _NO_ROOM_TO_SHARE:
                raise
            # On a read-only or full disk SQLite cannot make the files that it shares with writers.
            self._frozen = self._on_disk()
            version = self._version(connection := self._connect("immutable=1"))
        if version == 0:
            self.close()
            return
        if version < schema.current_version():
            self._upgrade_for_reading(connection, version)
        self._inode = inode

    def _upgrade_for_reading(self, connection: sqlite3.Connection, version: int) -> None:
        try:
            Database(self._path, read_only=False).close()
        except EnfaceError:  # it cannot be written, so a private copy is upgraded
            self._frozen = self._on_disk()
            copy = sqlite3.connect("", isolation_level=None, check_same_thread=False)
            connection.backup(copy)
            self.close()
            self._connection = copy
            schema.upgrade(copy, version)
        else:
            if self._frozen:
                self._connect("mode=ro")
                self._frozen = None

    def _is_behind(self) -> bool:
        return self._frozen is not None and self._frozen != self._on_disk()

    def _on_disk(self) -> object:
        found = []
        for path in (self._path, self._companion("wal")):
            with suppress(OSError):
                if (status := path.stat()).st_size:
                    found.append((status.st_mtime_ns, status.st_size))
        return found

    def _version(self, connection: sqlite3.Connection) -> int:
        application, version, tables, programs = connection.execute(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master),"
            " (SELECT count(*) FROM sqlite_master WHERE lower(type) IN ('trigger', 'view'))"
            " FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        # A newer format may have views and triggers. In today's, they are a stranger's code.
        has_code = programs and version <= schema.current_version()
        if has_code or (application != schema.APPLICATION_ID and (tables or version)):
            raise EnfaceError(f"{self._path} is not an enface memory. Move it out of the way.")
        if version > schema.current_version():
            raise EnfaceError(
                f"{self._path} is in format {version}, and this enface reads up to format "
                f"{schema.current_version()}. Upgrade enface; the file was left as it is."
            )
        return int(version)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.ProgrammingError:
            raise
        except sqlite3.DatabaseError as error:
            if _code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise self._damaged(error) from error
            if _code(error) == sqlite3.SQLITE_BUSY:
                raise BusyError(
                    f"The memory {self._path} is being written by another process. "
                    "Try again when that has finished."
                ) from error
            if _code(error) == sqlite3.SQLITE_FULL:
                cause = "cannot be written: the disk is full. It is as it was before"
            else:
                cause = f"cannot be used: {error}"
            raise EnfaceError(f"The memory {self._path} {cause}.") from error

    def _damaged(self, cause: object) -> EnfaceError:
        return EnfaceError(
            f"The memory {self._path} is damaged ({cause}) and was left as it is. Restore it from "
            "a backup, or move it away and import your files again."
        )


def _uri_path(path: Path) -> str:
    address = path.absolute().as_uri().removeprefix("file:")
    return address.removeprefix("//") if address.startswith("///") else address


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
