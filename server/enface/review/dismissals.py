"""The findings that translators have dismissed, as a team commits them.

Each is a file of its own, whose name and content follow from the finding alone. So two people's
dismissals merge without conflict, even those of the same finding.
"""

import hashlib
import json
import re
import unicodedata
from pathlib import Path

from enface.errors import EnfaceError
from enface.project.files import entries, read_text, relative_name
from enface.project.project import Project
from enface.project.state import refuse_links, writing
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding

_VERSION = 1
_SUFFIX = ".json"

Dismissal = tuple[str, str]


def dismissal_of(finding: Finding) -> Dismissal:
    """Rewrapping a text, or saving it in another encoding, does not change it."""
    return finding.code, _normal(" ".join(finding.subject.split()))


def pattern_of(finding: Finding) -> Dismissal:
    return finding.code, _normal(finding.pattern)


def identity_of(finding: Finding, snapshot: Snapshot) -> str:
    """It stays the same while the finding's words do, wherever they move."""
    source = finding.source_span.of(snapshot.source_text) if finding.source_span else ""
    words = finding.subject or f"{source} | {finding.span.of(snapshot.text)}"
    return _digest(_normal(" ".join(words.split())))


class Dismissals:
    """Those of one document. Without one, the patterns that are dismissed in all."""

    def __init__(self, project: Project, target: Path | None) -> None:
        self._project = project
        self._name = _normal(relative_name(target, project.root)) if target else "*"
        legible = re.sub(r"[^a-z0-9]+", "-", self._name.lower())[-40:].strip("-") or "all" * (
            not target
        )
        self.folder = project.state / "records" / "dismissed" / f"{legible}-{_digest(self._name)}"

    def files(self) -> list[Path]:
        return [Path(entry.path) for entry in entries(self.folder) if entry.name.endswith(_SUFFIX)]

    def read(self, file: Path) -> Dismissal:
        try:
            record = json.loads(read_text(file))
        except (ValueError, RecursionError):
            record = None
        match record:
            case {"version": int(version)} if version > _VERSION:
                raise EnfaceError(f"{file} was written by a newer enface. Upgrade to use it.")
            case {"version": int(), "code": str(code), "subject": str(subject)}:
                return code, subject
        raise EnfaceError(f"{file} is damaged. Remove it, and dismiss the finding again.")

    def add(self, finding: Finding) -> None:
        code, subject = pattern_of(finding) if self._name == "*" else dismissal_of(finding)
        file = self.folder / f"{code}-{_digest(subject)}{_SUFFIX}"
        refuse_links(self._project.state, file)
        if file.exists():
            self.read(file)  # says so if it is not this very dismissal
            return
        record = {"version": _VERSION, "file": self._name, "code": code, "subject": subject}
        with writing(self._project.state, file) as written:
            written.write(json.dumps(record, ensure_ascii=False, indent=2).encode() + b"\n")


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text).encode(errors="replace").decode()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
