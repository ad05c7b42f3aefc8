"""The diagnostics of a translation whose source has changed, with their quick fixes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from enface.features.revision.core import marks, wording
from enface.features.revision.core.bitext import Origin
from enface.features.revision.core.facts import Facts
from enface.features.revision.core.marked import Marked
from enface.features.revision.core.pieces import Version, squeezed
from enface.features.revision.core.revision import Stale
from enface.features.revision.core.weighing import MEANING
from enface.features.revision.decisions import Decisions
from enface.features.revision.provenance import Examination
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding

_FIXES = {
    marks.ADDED: "Insert the new text",
    marks.REMOVED: "Remove the obsolete text",
    marks.CHANGED: wording.REPAIR,
}


def stale_findings(examination: Examination) -> Iterator[Finding]:
    if (stamp := examination.stamp) and (problem := examination.stamp_problem):
        instead = {"history": "git's history", "record": "the record"}.get(examination.basis)
        outcome = (
            f"Only {instead} tells what is stale" if instead else "Nothing tells what is stale"
        )
        text = f"The stamp names the commit {stamp.commit}, but {problem}. {outcome}."
        yield Finding(marks.CHANGED, "warning", stamp.span, text)
    elif examination.is_cut_short:
        text = "This shallow clone cannot tell all that is stale. `git fetch --unshallow` helps."
        yield Finding(marks.CHANGED, "information", Span(0, 0), text)
    waiting = list(examination.marked)
    decisions = Decisions(examination)
    for stale in examination.stale:
        own = [marked for marked in waiting if _is_about(marked, stale)]
        waiting = [marked for marked in waiting if marked not in own]
        weighed = stale if own else stale._replace(change=decisions.weighed(stale.change))
        yield _of_change(examination, weighed, own)
    for marked in waiting:
        yield _of_mark(examination, marked)


def _is_about(marked: Marked, stale: Stale) -> bool:
    mark, change = marked.placed.mark, stale.change
    same = squeezed(mark.translation) == squeezed(change.translation) or marked.span == change.span
    return marked.span is not None and same and mark.code != marks.REMOVED


def _of_change(examination: Examination, stale: Stale, own: Sequence[Marked]) -> Finding:
    change = stale.change
    unmarking = [_removal(examination.present.target, marked) for marked in own]
    fixes = [Action(wording.UP_TO_DATE, unmarking, effect=_recording(examination, stale.settled))]
    if change.edits:
        edits = sorted([*unmarking, *change.edits])
        fixes.insert(0, Action(_FIXES[change.code], edits, preferred=True))
    text = wording.message(change.code, change.old, change.new)
    if not change.old and not change.new:
        text = f"The source changed its markup: {change.pattern}"
    return Finding(
        change.code,
        "information" if change.is_note else "warning",
        change.span,
        text,
        change.source_span,
        fixes,
        subject=change.pattern,
        rule=change.rule,
        pattern=change.pattern,
    )


def _recording(examination: Examination, origins: Sequence[Origin]) -> Callable[[], None]:
    def record() -> None:
        revision = examination.revision
        omissions = revision.omissions(revision.left_out)
        examination.provenance.records.add(Facts.of([*origins, *omissions]))

    return record


def _of_mark(examination: Examination, marked: Marked) -> Finding:
    (block, mark, _), span = marked
    present = examination.present
    removal = Action("Remove the mark", [_removal(present.target, marked)], preferred=True)
    if span is None:
        text = "This mark has been dealt with, and can be removed."
        return Finding("markup", "information", present.target.span(block), text, fixes=[removal])
    code = marks.CHANGED if mark.code == marks.UNSURE else mark.code
    title = _FIXES[code] if code == marks.REMOVED else wording.UP_TO_DATE
    fix = replace(removal, title=title, preferred=code == marks.REMOVED)
    text = wording.message(mark.code, mark.old, mark.new)
    return Finding(
        code, "warning", span, text, _place_of(mark.new, present.source), [fix], rule=MEANING
    )


def _removal(target: Version, marked: Marked) -> Edit:
    block = marked.placed.block
    start, end = target.span(block)
    if block + 1 < len(target.blocks):
        return Edit(Span(start, target.starts[block + 1]), "")
    return Edit(Span(target.span(block - 1).end if block else start, end), "")


def _place_of(text: str, source: Version) -> Span | None:
    wanted = squeezed(text)
    for index, block in enumerate(source.blocks):
        if wanted and (start := block.text.find(text)) >= 0:
            first, end = block.raw_span(Span(start, start + len(text)))
            return Span(source.starts[index] + first, source.starts[index] + end)
    return None
