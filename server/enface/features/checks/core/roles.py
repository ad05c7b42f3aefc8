"""`markup`: a role of reStructuredText whose name or target is changed. Its label is prose."""

from collections.abc import Iterator

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Stretch
from enface.features.checks.core.bitext import Bitext, plain, quoted
from enface.features.checks.core.pieces import Piece, finding_at, mismatches, paired
from enface.formats.syntaxes import PROSE_ROLES
from enface.spans import Span
from enface.text.edits import Finding

_ROLE = regex.compile(
    r"``.{1,400}?``|(?<![A-Za-z\d:]):(?P<name>(?:[a-z]{1,12}:)?[\w-]{1,30}):"
    r"(?P<body>`(?:[^`<]{1,300}+<(?P<target>[^<>`]{1,500})>|(?P<target>[^`]{1,400}))`)"
)
_WITHOUT_TARGET = frozenset(PROSE_ROLES.split("|")) - {"term"} | {"kbd"}
_VARIABLE = regex.compile(r"<[^<>]*>|\{[^{}]*\}")  # in a command or a path
_ALIKE = 0.6


def check(bitext: Bitext) -> Iterator[Finding]:
    for link, lost, extra, repeated in mismatches(bitext, _roles) if bitext.is_catalogue else ():
        lost = [old for old in lost if old not in repeated]
        only = len(lost) == len(extra) == 1

        def likeness(old: Piece, new: Piece, only: bool = only) -> float:
            return (
                Indel.normalized_similarity(*(str(p.keys[0]) for p in (old, new))) - _ALIKE + only
            )

        for old, new in paired(lost, extra, likeness):
            if old and new and _is_shortened(str(old.keys[0]), str(new.keys[0])):
                continue
            if old and new:
                message = f"The source has {quoted(old.text)}, not {quoted(new.text)}."
                pattern = f"{quoted(str(new.keys[0]))} stands for {quoted(str(old.keys[0]))}"
            elif old and str(old.keys[0])[1:-3] not in _WITHOUT_TARGET:
                message = f"The role {quoted(old.text)} is missing or broken in the translation."
                pattern = f"{quoted(str(old.keys[0]))} is left out"
            else:
                continue
            yield finding_at("role", link, message, old, new, pattern=pattern)


def _is_shortened(old: str, new: str) -> bool:
    """Sphinx finds a name without its module."""
    (role, target, _), (new_role, new_target, _) = old.split("`"), new.split("`")
    return role == new_role and target.endswith(f".{new_target}")


def _roles(stretch: Stretch) -> list[Piece]:
    matches = _ROLE.finditer(stretch.text) if ":`" in stretch.text else ()
    return [Piece(m[0], Span(*m.span("body")), [_key(m)]) for m in matches if m["name"]]


def _key(role: regex.Match[str]) -> str:
    """Signs before a target, and the brackets of a call, only say how it is shown."""
    name, target = role["name"], plain(role["target"]).lstrip("~!.").removesuffix("()")
    target = _VARIABLE.sub("…", target)
    if name in _WITHOUT_TARGET:
        return f":{name}:``"
    return f":{name}:`{target.lower() if name in ('term', 'ref') else target}`"
