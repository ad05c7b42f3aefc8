"""What a draft makes of each block of the new source."""

from enface.features.revision.core.draft import carried
from enface.features.revision.core.marks import CHANGED
from enface.features.revision.core.pieces import Version, squeezed
from enface.features.revision.core.revision import Revision
from enface.formats.format import Outcome


def outcomes(revision: Revision, old_source: Version) -> list[Outcome]:
    """Blocks that share a translation each have all of it."""
    source, target = revision.source, revision.target
    found = [Outcome("new", block.raw, None) for block in source.blocks]
    known = {_wording(old_source, index) for index in range(len(old_source.blocks))}
    for number, part in enumerate(revision.parts):
        if not part.new:
            continue
        changes = revision.changes[number]
        text = target.extent(part.blocks).of(target.text)
        if changes and all(change.safe and change.code == CHANGED for change in changes):
            text = carried(revision, number, changes)[0]
        before = {piece.gist for piece in part.origin.source}
        intact = part.new[-1] - part.new[0] + 1 == len(part.new) == len(before) and not changes
        for index in part.new:
            if _wording(source, index) not in known or source.pieces[index].gist not in before:
                found[index] = found[index]._replace(status="changed", target=text)
            elif part.origin.sure and intact:
                found[index] = found[index]._replace(status="kept", target=text)
            else:
                found[index] = found[index]._replace(status="unsure", target=text)
    for index in (*revision.added, *revision.left_out):
        if (reused := revision.reuse.text(index)) is not None:
            same = _wording(source, index) in known and revision.reuse.of_block(index) is not None
            found[index] = found[index]._replace(
                status="kept" if same else "changed", target=reused
            )
    return found


def _wording(version: Version, index: int) -> tuple[str, str, str]:
    piece = version.pieces[index]
    text = piece.text if piece.is_prose else version.blocks[index].raw
    return piece.lead.strip(), squeezed(text), piece.tail
