"""What commits changed. That never changes, so git is asked once, and the answer may be kept."""

import hashlib
import json
import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from enface.errors import EnfaceError
from enface.project import git
from enface.project.files import read_bytes
from enface.project.state import writing

RAW = ("-r", "--raw", "-z", "--no-abbrev", "--no-ext-diff", "--no-textconv")

_PER_CALL = 4000  # commits, so that no call to git runs out of time
_WORTH_KEEPING_S = 0.05
_LARGEST_FILE = 256 << 20
_ENTRY = re.compile(r"(:[^\0]* R\d+)\0([^\0]*)\0([^\0]*)\0|(:[^\0]*)\0([^\0]*)\0")
_HEAD = re.compile(r"([0-9a-f]+(?: [0-9a-f]+)?)[\0\n]+")

Entry = Sequence[str]  # the fields of a line of a raw diff, and then its one or two names


class Diffs:
    """Of one kind: `options` go to `git diff-tree`."""

    def __init__(self, top: Path, state: Path, cut_off: frozenset[str], *options: str) -> None:
        self._top, self._state, self._options = top, state, options
        # No clone can bring such a file along, since it cannot know where it will lie on disk.
        self._salt = ascii((top, top.stat().st_ino, sorted(cut_off))).encode()
        name = hashlib.sha256(ascii((top, options)).encode()).hexdigest()[:16]
        self._file = state / "cache" / f"git-{name}.json"
        self._known: dict[str, list[Entry]] = {}
        self._spent = 0.0
        with suppress(EnfaceError):
            seal, _, content = read_bytes(self._file, _LARGEST_FILE).partition(b"\n")
            if seal == self._seal(content):
                self._known = json.loads(content)

    def of(self, asked: Sequence[str], globs: bool = False) -> dict[str, list[Entry]]:
        """Each is a commit, or two trees with a space between them."""
        new = [one for one in dict.fromkeys(asked) if one not in self._known]
        for start in range(0, len(new), _PER_CALL):
            batch, began = new[start : start + _PER_CALL], time.monotonic()
            command = ("diff-tree", "--stdin", *RAW, *self._options)
            lines = "".join(f"{one}\n" for one in batch).encode()
            found: dict[str, list[Entry]] = {one: [] for one in batch}
            for head, entry in entries(git.run(self._top, *command, stdin=lines, globs=globs)):
                found[head].append(entry)
            self._known |= found
            self._spent += time.monotonic() - began
        return {one: self._known[one] for one in asked}

    def keep(self) -> None:
        """For other processes and later runs, if that saves them time."""
        if self._spent >= _WORTH_KEEPING_S:
            self._spent = 0.0
            content = json.dumps({c: e for c, e in self._known.items() if " " not in c}).encode()
            with suppress(EnfaceError, OSError), writing(self._state, self._file) as file:
                file.write(self._seal(content) + b"\n" + content)

    def _seal(self, content: bytes) -> bytes:
        return hashlib.sha256(self._salt + content).hexdigest().encode()


def entries(output: bytes) -> Iterator[tuple[str, Entry]]:
    """Each with what it answers."""
    text, position, head = os.fsdecode(output), 0, ""
    while found := _ENTRY.match(text, position) or _HEAD.match(text, position):
        if found.re is _HEAD:
            head = found[1]
        else:
            yield head, list(filter(None, found.groups()))
        position = found.end()
