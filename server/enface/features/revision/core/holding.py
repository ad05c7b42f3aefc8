"""The blocks that the source has gained or lost, but that `update` does not insert or remove.

A container comes and goes only with all that it holds. Around text that is translated already, it
is a change of markup, which a team may or may not follow.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from enface.features.revision.core.bitext import Bitext
from enface.features.revision.core.frames import (
    foreign_inclusion,
    label_defined,
    labels_defined,
    labels_used,
)
from enface.features.revision.core.parts import Part, claimed_by, runs
from enface.features.revision.core.pieces import Version
from enface.features.revision.core.weighing import named_change, words_of
from enface.languages.words import spellings_in

_RULE = re.compile(r"\s*[-*_]{3,}")
_LINK = "the definition of a link"


class Held(NamedTuple):
    """By block, the pattern of its note. Without one, it has words for a translator to see."""

    added: dict[int, str]  # of the source
    removed: dict[int, str]  # of the translation


def held_back(
    present: Bitext,
    parts: Sequence[Part],
    coming: set[int],
    going: set[int],
    moved: Sequence[Part],
    wrapping: bool,
) -> Held:
    """With `wrapping`, a whole container may come or go around text that stays."""
    source, target = present.source, present.target
    fixed = set(range(len(source.blocks))).difference(coming, *(part.new for part in moved))
    added = _of_frames(source, coming, fixed, wrapping)
    # What the translation does without in one place, it does without around new text too.
    unused = {f.name for f in source.frames.whole if f.opener in added or f.opener not in coming}
    unused -= {frame.name for frame in target.frames.whole}
    for name, *ends in source.frames.whole:
        if name in unused and not wrapping:
            added |= {n: name for n in ends if n in coming and not source.pieces[n].is_prose}
    staying = {n for n, block in enumerate(target.blocks) if n not in going and not block.is_mark}
    removed = _of_frames(
        target, going, staying.difference(*(part.blocks for part in moved)), wrapping
    )
    used = labels_used([target.blocks[n] for n in sorted(staying)])
    due = (used | labels_used([source.blocks[n] for n in coming])) - labels_defined(target)
    added |= {n: _LINK for n in coming if (label := _label(source, n)) and label not in due}
    removed |= {n: _LINK for n in going if _label(target, n) in used}
    added |= _addresses(source, coming, added)
    removed |= _addresses(target, going, removed)
    if not wrapping:
        added |= _asides(source, coming - added.keys(), target)
        removed |= _asides(target, going - removed.keys(), target)
    found = Held(
        {
            n: named_change("", name) * (name == _LINK or _is_markup(source, n))
            for n, name in added.items()
        },
        {
            n: named_change(name, "") * (name == _LINK or _is_markup(target, n))
            for n, name in removed.items()
        },
    )
    placed = claimed_by(parts) | (coming - added.keys())
    lacking = {n: f.name for f in source.frames.whole for n in f[1:] if n not in placed}
    found.removed.update(_absorbed(present, parts, lacking))
    found.removed.update(_of_front_matter(present, parts))
    return found


def is_matched_elsewhere(present: Bitext) -> set[tuple[str, str, str]]:
    """The gists of which the source and the translation have equally many."""
    theirs, ours = (Counter(p.gist for p in v.pieces) for v in (present.source, present.target))
    return {gist for gist, count in theirs.items() if ours[gist] == count}


def _is_markup(version: Version, index: int) -> bool:
    return not version.pieces[index].is_prose


def _label(version: Version, index: int) -> str:
    return label_defined(*version.pieces[index][:2])


def _addresses(version: Version, moving: set[int], held: Collection[int]) -> dict[int, str]:
    """Those on a line of their own, under a label that stays."""
    bare = (
        n for n in moving if n and _label(version, n - 1) and version.pieces[n - 1].text[-1] == ":"
    )
    return {n: _LINK for n in bare if n - 1 in held or n - 1 not in moving}


def _of_frames(
    version: Version, moving: set[int], fixed: Collection[int], wrapping: bool
) -> dict[int, str]:
    held: dict[int, str] = {}
    while True:  # one line may close a container and open the next
        size = len(held)
        for name, opener, closer in version.frames.whole:
            ends = {opener, closer} & (moving - held.keys())
            is_filled = ends and any(n in fixed for n in range(opener, closer))
            if ends != {opener, closer} or (is_filled and not wrapping):
                held |= dict.fromkeys(ends, name)
        if len(held) == size:
            return held


def _asides(version: Version, moving: set[int], target: Version) -> dict[int, str]:
    """Comments, rules, empty anchors and included code, unless they come or go with more."""
    empty = {f.opener: f.name for f in version.frames.whole if f.opener == f.closer}

    def name(index: int) -> str:
        kind, text, *_ = version.pieces[index]
        if kind == "comment" or text.lstrip().startswith("{/*"):
            return "a comment"
        if kind == "code":
            return foreign_inclusion(text, target.text)
        is_empty = kind == "markup" and not words_of(text, version.format.inline)
        return empty.get(index, "a rule" * bool(_RULE.fullmatch(text))) * is_empty

    return {n: name(n) for run in runs(sorted(moving)) if all(map(name, run)) for n in run}


def _absorbed(present: Bitext, parts: Sequence[Part], lacking: dict[int, str]) -> dict[int, str]:
    """A caption may have become part of a container that the translation lacks, and must stay."""
    found: dict[int, str] = {}
    for run in runs([number for number, part in enumerate(parts) if not part.new]):
        start = parts[run.start - 1].new[-1] if run.start else 0
        stop = parts[run.stop].new[0] if run.stop < len(parts) else len(present.source.blocks)
        near = [n for n in range(start, stop) if n in lacking and _is_markup(present.source, n)]
        words = {word for n in near for word in spellings_in(present.source.pieces[n].text)}
        for blocks, origin, _ in (parts[n] for n in run if near and parts[n].is_obsolete):
            old = origin.source[0]
            own = spellings_in(old.text)
            is_tagged = (old.lead + old.text).lstrip().startswith("<")
            if old.is_prose and (is_tagged or 2 * sum(w in words for w in own) > len(own)):
                found |= dict.fromkeys(blocks, named_change("", lacking[near[0]]))
    return found


def _of_front_matter(present: Bitext, parts: Sequence[Part]) -> dict[int, str]:
    """It stays whole while the translation has a line of its own in it."""
    inside = [part for part in parts if part.blocks[0] < present.target.front_matter]
    own = [p for p in inside if not p.is_copy and p.origin.target[0].kind != "field"]
    if present.source.front_matter:
        kept = own
    else:
        kept = inside if own or not all(part.is_obsolete for part in inside) else []
    pattern = named_change("front matter", "")
    return {n: pattern for part in kept if part.is_obsolete for n in part.blocks}
