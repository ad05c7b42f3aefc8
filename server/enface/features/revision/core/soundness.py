"""Reads a draft again, to see that it is no worse a document than the translation was."""

import tomllib
from collections import Counter
from collections.abc import Iterator

import regex
import yaml

from enface.features.revision.core.frames import labels_defined, labels_used
from enface.features.revision.core.marks import CHANGED
from enface.features.revision.core.pieces import Version, is_table_rule
from enface.features.revision.core.revision import Revision
from enface.languages.words import UNSPACED

_WORD = regex.compile(rf"[{UNSPACED}]|[\p{{L}}--[{UNSPACED}]]+", regex.VERSION1)


def harm_in(text: str, revision: Revision) -> str | None:
    """What the text would do to the translation, in words that follow "it would"."""
    return next(_harms(revision.present.setting.version(text), revision), None)


def _harms(draft: Version, revision: Revision) -> Iterator[str]:
    source, target = revision.source, revision.target
    before, after, theirs = map(_settings, (target, draft, source))
    if before is not None and after is None and (before or theirs is not None):
        yield "make the front matter invalid"
    old = "\n".join(p.lead + p.text for part in revision.parts for p in part.origin.source)
    for key in (before or {}).keys() - (after or {}).keys():
        if not regex.search(rf"(?m)^\W*{regex.escape(key)}\W*[:=]", old):
            yield f"lose `{key}` from the front matter"
    frames = [version.frames for version in (draft, target, source)]
    closed = {frame.name for found in frames for frame in found.whole}
    for name in closed.intersection(frames[0].unclosed - frames[1].unclosed - frames[2].unclosed):
        yield f"leave {name} open"
    for name in frames[0].unopened - frames[1].unopened - frames[2].unopened:
        yield f"close a {name} that is not open"
    if _ragged_rows(draft) > _ragged_rows(target) + _ragged_rows(source):
        yield "give the rows of a table different numbers of cells"
    for label in (labels_used(draft.blocks) & labels_defined(target)) - labels_defined(draft):
        yield f"lose the address of the link [{label}]"
    for word in _translated_words(revision) - Counter(_WORD.findall(draft.text)):
        yield f"lose the translated word “{word}”"
    if _swallows(draft) and not _swallows(target) and not _swallows(source):
        yield "leave a block of code or a comment open"


def _settings(version: Version) -> dict[str, object] | None:
    """None if they cannot be read."""
    if not version.front_matter:
        return {}
    inside = version.text[version.span(0).end : version.starts[version.front_matter - 1]]
    try:
        is_toml = version.pieces[0].text == "+++"
        found = tomllib.loads(inside) if is_toml else yaml.load(inside, yaml.BaseLoader)
    except (yaml.YAMLError, ValueError, RecursionError):
        return None
    return dict(found or {}) if isinstance(found or {}, dict) else None


def _ragged_rows(version: Version) -> int:
    count = columns = cells = 0
    for index, piece in enumerate(version.pieces):
        if piece.kind == "cell":
            cells += 1
            if index + 1 == len(version.pieces) or version.gap_before(index + 1).strip(" \t"):
                count += columns != cells if columns else not version.is_tight(index + 1)
                columns, cells = columns or cells, 0
                columns *= version.is_tight(index + 1)
        elif piece.kind == "markup" and is_table_rule(piece.text):
            count += columns != piece.text.count("---")
        else:
            columns = 0
    return count


def _translated_words(revision: Revision) -> Counter[str]:
    """But for those that a repair replaces, such as a month."""
    target, words = revision.target, Counter[str]()
    for part, changes in zip(revision.parts, revision.changes, strict=True):
        if not part.is_copy and part.origin.target[0].kind != "comment":
            words.update(_WORD.findall(target.extent(part.blocks).of(target.text)))
            for change in changes:
                for span, _ in change.edits if change.safe and change.code == CHANGED else ():
                    words.subtract(_WORD.findall(span.of(target.text)))
    return words


def _swallows(version: Version) -> bool:
    """Whether text that followed the document would be no prose."""
    return not Version(version.format, f"{version.text}\n\nword").blocks[-1].is_prose
