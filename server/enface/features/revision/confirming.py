"""Recording that a translation matches today's source."""

from pathlib import Path
from typing import NamedTuple

from enface.features.revision.core.bitext import Pairing, Tie, refuse_unmerged
from enface.features.revision.core.facts import Facts
from enface.features.revision.provenance import Examination
from enface.features.revision.staleness import examination_of
from enface.project.files import relative_name
from enface.review.snapshot import Snapshot


class Confirmation(NamedTuple):
    record: Path | None  # None where all was on record already
    overridden: int  # how many stale places now count as up to date
    marks: int = 0  # how many of `update` are thereby dealt with
    related: bool = True  # whether it looks like a translation of its source


def confirm(snapshot: Snapshot) -> Confirmation | None:
    """None for a document that has no record: a catalogue, or free writing."""
    if (examination := examination_of(snapshot)) is None:
        return None
    source = examination.source.path if examination.source else snapshot.path
    refuse_unmerged(
        examination.present, relative_name(source, snapshot.project.root), snapshot.name
    )
    waiting = [placed.mark.name for placed, span in examination.marked if span]
    pairing = _pairing(examination)
    origins = [*(tie.origin for tie in pairing.ties), *pairing.omitted]
    facts = Facts.of(origins, waiting + [examination.stamp_name] * bool(examination.stamp))
    if (written := examination.provenance.records.add(facts)) is None:
        return Confirmation(None, 0)
    overridden = max(sum(not stale.change.is_note for stale in examination.stale), len(waiting))
    return Confirmation(written, overridden, len(waiting), not snapshot.is_stranger)


def _pairing(examination: Examination) -> Pairing:
    """A record that still holds is kept, whatever the aligner has learnt since."""
    if examination.basis != "record" or examination.stale:
        return examination.present.pairing
    revision = examination.revision
    source = revision.source
    ties = []
    for number, (blocks, _, new) in enumerate(revision.parts):
        origin = revision.origin_after(number, revision.changes[number])
        ties.append(Tie(blocks, origin._replace(after=source.after(new[0]) if new else "")))
    return Pairing(ties, revision.omissions(revision.left_out))
