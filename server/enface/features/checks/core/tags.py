"""`markup`: a tag that is lost, changed or left open."""

from collections.abc import Iterator

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Stretch
from enface.features.checks.core.bitext import (
    Bitext,
    blanked,
    closed_tags,
    finding,
    quoted,
    replacement,
)
from enface.features.checks.core.calls import CALL, call_key
from enface.features.checks.core.pieces import Piece, finding_at, mismatches, paired
from enface.spans import Span
from enface.text.edits import Finding

_TAG = regex.compile(
    r"(?<![\\{])<(?P<end>/?)(?P<name>[A-Za-z][\w:.-]{0,60}+|\d\d?)"
    r"(?P<rest>(?:\s[^<>]{0,600}?)?/?)>"
)
_LINE_BREAKS = ("br", "wbr")  # lines fall differently in each language


def check(bitext: Bitext) -> Iterator[Finding]:
    for link, lost, extra, _ in mismatches(bitext, _tags):
        closed = closed_tags(link.source.text) if bitext.is_catalogue else bitext.closed_tags
        lost = [tag for tag in lost if _is_markup(tag, closed)]
        for old, new in paired(lost, extra, _likeness):
            fixes = []
            if old and new:
                message = f"The source has the tag {quoted(old.text)}, not {quoted(new.text)}."
                if not regex.search("[=\"']", old.text + new.text):  # attributes may be translated
                    fixes = [replacement(f"Change to {old.text}", link.target, new.span, old.text)]
            elif old:
                message = f"The tag {quoted(old.text)} is missing from the translation."
            elif new and _is_markup(new, closed) and _is_unbalanced(new, extra):
                message = f"The tag {quoted(new.text)} has no partner."
            else:
                continue
            was, now = (quoted(_key(tag).lstrip("/%")) if tag else "" for tag in (old, new))
            pattern = was and f"the tag {was} " + (f"became {now}" if now else "is left out")
            yield finding_at("tag", link, message, old, new, fixes, pattern)
    for link in bitext.having("translated"):
        if "</" in link.target.text and not _misplaced(_tags(link.source)):
            old_tags, new_tags = _tags(link.source), _tags(link.target)
            same = sorted(map(_key, old_tags)) == sorted(map(_key, new_tags))
            if same and (tag := _misplaced(new_tags)):
                message = f"The tag {quoted(tag.text)} does not close the last one that was opened."
                yield finding("tag", "warning", link, message, target=tag.span)


def _tags(stretch: Stretch) -> list[Piece]:
    """Of HTML, and of Liquid and Jinja."""
    if "<" not in stretch.text and "{%" not in stretch.text:
        return []
    bare = blanked(stretch, "code", "link")
    named = [(m, m["end"] + m["name"].lower()) for m in _TAG.finditer(bare)]
    named += [(m, "%" + " ".join(call_key(m[0]))) for m in CALL.finditer(bare) if m[0][1] == "%"]
    spans = ((Span(*match.span()), key) for match, key in named if key not in _LINE_BREAKS)
    return [Piece(span.of(stretch.text), span, [key]) for span, key in spans]


def _key(tag: Piece) -> str:
    return str(tag.keys[0])


def _is_markup(tag: Piece, closed: frozenset[str]) -> bool:
    """A word in angle brackets that nothing closes, such as <file>, is there to be translated."""
    if tag.text.endswith(("/>", "%}")) or regex.search(r"\s[\w:-]+=[\"'{]", tag.text):
        return True
    return tag.text[1] == "/" or _key(tag) in closed


def _likeness(old: Piece, new: Piece) -> float:
    alike = Indel.normalized_similarity(old.text, new.text)
    return alike + (_key(old)[0] == "/") * (_key(new)[0] == "/")


def _is_unbalanced(tag: Piece, extra: list[Piece]) -> bool:
    name, keys = _key(tag).lstrip("/"), [_key(other) for other in extra]
    return not tag.text.endswith(("/>", "%}")) and keys.count(name) != keys.count(f"/{name}")


def _misplaced(tags: list[Piece]) -> Piece | None:
    closed = {_key(tag)[1:] for tag in tags if _key(tag)[0] == "/"}
    open_: list[str] = []
    for tag in tags:
        if _key(tag) in closed:
            open_.append(_key(tag))
        elif _key(tag)[0] == "/" and (not open_ or open_.pop() != _key(tag)[1:]):
            return tag
    return None
