"""The translations of fragments that the writer chose, kept across restarts."""

import json
from collections.abc import Sequence

from enface.errors import EnfaceError
from enface.features.fragments.core.choices import Choice
from enface.project.files import fingerprint, read_text
from enface.project.project import Project
from enface.project.state import writing

_VERSION = 1
_MOST = 5000  # the oldest are forgotten


class ChoiceFile:
    def __init__(self, project: Project) -> None:
        self._project = project
        self.path = (
            project.state / f"fragments-{project.source_language}_{project.target_language}.json"
        )
        self._last: tuple[object, tuple[Choice, ...]] | None = None

    def read(self) -> tuple[Choice, ...]:
        """The newest last. Cheap while the file stays as it is."""
        stamp, last = fingerprint([self.path]), self._last
        if last is None or last[0] != stamp:
            self._last = last = stamp, self._parsed() if self.path.exists() else ()
        return last[1]

    def add(self, choice: Choice) -> None:
        choices = [*(one for one in self.read() if one != choice), choice][-_MOST:]
        rows = ",\n".join(json.dumps(one, ensure_ascii=False) for one in choices)
        with writing(self._project.state, self.path) as file:
            file.write(
                f'{{"version": {_VERSION}, "choices": [\n{rows}\n]}}\n'.encode(errors="replace")
            )
        self._last = None

    def _parsed(self) -> tuple[Choice, ...]:
        try:
            record = json.loads(read_text(self.path))
        except (ValueError, RecursionError):
            record = None
        match record:
            case {"version": int(version)} if version > _VERSION:
                raise EnfaceError(f"{self.path} was written by a newer enface. Upgrade to use it.")
            case {"version": int(), "choices": list(rows)} if all(map(_is_choice, rows)):
                return tuple(Choice(tuple(row[0]), tuple(row[1]), row[2], row[3]) for row in rows)
        raise EnfaceError(f"{self.path} is damaged. Mend or remove it, so that choices are learnt.")


def _is_choice(row: object) -> bool:
    match row:
        case [list(words), list(keys), str(), str()]:
            return _are_keys(words) and _are_keys(keys)
    return False


def _are_keys(keys: Sequence[object]) -> bool:
    return 0 < len(keys) < 50 and all(
        isinstance(k, str) and k.strip("▁") and k.isprintable() for k in keys
    )
