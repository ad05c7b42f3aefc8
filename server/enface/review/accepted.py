"""The backlog that `enface accept` has set aside, so that `check` fails only on what is new.

One file for each language, with a line for each finding in the order of the documents, so that
git can merge two people's changes.
"""

import json
from collections import Counter
from collections.abc import Iterable, Mapping

from enface.errors import EnfaceError
from enface.project.files import read_text
from enface.project.project import Project
from enface.project.state import writing

_VERSION = 1

Accepted = dict[str, Counter[tuple[str, str]]]  # by document: each finding's code and identity


class Backlog:
    def __init__(self, project: Project) -> None:
        self._project = project
        self.path = project.state / "records" / f"accepted-{project.target_language}.jsonl"

    def read(self) -> Accepted:
        accepted: Accepted = {}
        lines = read_text(self.path).splitlines() if self.path.exists() else []
        for number, line in enumerate(lines, 1):
            try:
                row = json.loads(line) if line.strip() else {"version": _VERSION}
            except (ValueError, RecursionError):
                row = None
            match row:
                case {"version": int(version)}:
                    if version > _VERSION:
                        raise EnfaceError(f"{self.path} was written by a newer enface. Upgrade.")
                case {"file": str(file), "code": str(code), "id": str(identity)}:
                    accepted.setdefault(file, Counter())[code, identity] += 1
                case _:
                    raise EnfaceError(
                        f"{self.path}, line {number}: this line is damaged. "
                        "Restore the file, or delete it and run `enface accept` again."
                    )
        return accepted

    def replace(self, findings: Mapping[str, Iterable[tuple[str, str]]]) -> None:
        """Those of other documents stay, unless the document has gone."""
        root = self._project.root
        accepted = {file: own for file, own in self.read().items() if (root / file).exists()}
        accepted |= {file: Counter(own) for file, own in findings.items()}
        rows: list[dict[str, object]] = [{"version": _VERSION}]
        for file, own in sorted(accepted.items()):
            rows += ({"file": file, "code": c, "id": one} for c, one in sorted(own.elements()))
        if len(rows) > 1 or self.path.exists():
            with writing(self._project.state, self.path) as written:
                written.writelines(json.dumps(r, ensure_ascii=False).encode() + b"\n" for r in rows)
