"""Findings as `enface check` gives them."""

from typing import NamedTuple, cast, get_args

from enface.text.edits import Severity


class Remark(NamedTuple):
    """A finding at its line and column, which count from 1."""

    file: str
    line: int
    column: int
    code: str
    severity: Severity
    message: str
    identity: str  # by which `enface accept` knows it
    pattern: str = ""

    @classmethod
    def from_json(cls, row: object) -> "Remark | None":
        match row:
            case [str(file), int(line), int(column), *rest] if len(rest) == len(cls._fields) - 3:
                code, severity, *texts = map(str, rest)
                if severity in get_args(Severity):
                    return cls(file, line, column, code, cast(Severity, severity), *texts)
        return None
