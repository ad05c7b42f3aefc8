"""Reviews documents as they stand on disk, in several processes when there is much to do."""

import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.formats.memory_file import is_memory_file
from enface.progress import Report
from enface.project.check_cache import Cache, Keys, Remark
from enface.project.files import fingerprint, is_catalogue, relative_name
from enface.project.glossaries import glossary_problems
from enface.project.harvest import harvest_memories
from enface.project.knowledge import Knowledge
from enface.project.listed_files import listed_files
from enface.project.pairing import pairing_of
from enface.project.project import Project
from enface.project.review import Review
from enface.project.sheet import Sheet
from enface.text.positions import IndexedText

_BYTES_PER_PROCESS = 200_000  # less is checked sooner than a process starts
_MOST_PROCESSES = 8


class Outcome(NamedTuple):
    remarks: list[Remark]
    problems: list[str]  # why something could not be checked
    notes: Sequence[str] = ()  # on the `memories` files, which no warning or error depends on


def check(project: Project, targets: Sequence[Path], report: Report) -> Outcome:
    """It trains nothing, and works where it can write nothing."""
    memories, unread = listed_files(project, "memories", project.config.memories, is_memory_file)
    cache, keys = Cache(project), Keys(project, memories)
    before = {target: keys.of(target) for target in targets}
    if memories and any(cache.get(target, key) is None for target, key in before.items()):
        with suppress(EnfaceError):  # a read-only project has the memory that it has
            unread = harvest_memories(project, report)
        keys = Keys(project, memories)
        before = {target: keys.of(target) for target in targets}
    outcomes = {
        target: Outcome(remarks, [])
        for target, key in before.items()
        if (remarks := cache.get(target, key)) is not None
    }
    due = [target for target in targets if target not in outcomes]
    problems = glossary_problems(project)
    for done, (target, outcome) in enumerate(_reviewed(project, due), 1):
        outcomes[target] = outcome
        report("Checking", done / len(due))
    if due:
        keys = Keys(project, memories)  # a file may have been saved meanwhile
        for target in due:
            if not outcomes[target].problems and (key := before[target]) and key == keys.of(target):
                cache.put(target, key, outcomes[target].remarks)
        cache.save()
    problems += [problem for target in targets for problem in outcomes[target].problems]
    remarks = [remark for target in targets for remark in outcomes[target].remarks]
    return Outcome(remarks, problems, unread)


def _reviewed(project: Project, targets: Sequence[Path]) -> Iterator[tuple[Path, Outcome]]:
    sizes = {t: (mark or (0, 0))[1] for t, mark in zip(targets, fingerprint(targets), strict=True)}
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    worth = sum(sizes.values()) // _BYTES_PER_PROCESS
    left = dict.fromkeys(sorted(targets, key=lambda target: -sizes[target]))
    if (processes := min(cores or 1, _MOST_PROCESSES, len(targets), worth)) > 1:
        for target, outcome in _in_processes(project, list(left), processes):
            del left[target]
            yield target, outcome
    for target in left:
        yield target, _review(project, target)
    _knowledge.cache_clear()


def _in_processes(
    project: Project, targets: Sequence[Path], processes: int
) -> Iterator[tuple[Path, Outcome]]:
    """Stops early where the system gives no processes, or ends one."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
    from multiprocessing import get_context

    # As -P does: the current folder may be a stranger's project, with modules of its own.
    os.environ["PYTHONSAFEPATH"] = "1"
    with suppress(OSError, NotImplementedError, BrokenExecutor):
        pool = ProcessPoolExecutor(processes, get_context("spawn"), _leave_interrupts_to_parent)
        try:
            jobs = {pool.submit(_review, project, target): target for target in targets}
            for job in as_completed(jobs):
                yield jobs[job], job.result()
        finally:
            pool.shutdown(cancel_futures=True)


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@lru_cache(maxsize=1)
def _knowledge(project: Project) -> Knowledge:
    return Knowledge.load(project)


def _review(project: Project, target: Path) -> Outcome:
    problems: list[str] = []
    try:
        sheet = Sheet.read(_knowledge(project), target)
        findings = Review(project, problems.append).findings(sheet)
    except EnfaceError as error:
        return _orphan(project, target) or Outcome([], [str(error)])
    if is_catalogue(target):
        problems += _syntax_errors(sheet)
    text, name, remarks = IndexedText(sheet.text, "utf-32"), sheet.name, []
    for one in findings:
        line, column = text.position(one.span.start)
        remarks.append(Remark(name, line + 1, column + 1, one.code, one.severity, one.message))
    return Outcome(remarks, problems)


def _orphan(project: Project, target: Path) -> Outcome | None:
    """A page whose source was deleted is a finding. If all are gone, the set-up is wrong."""
    pairing = pairing_of(project.root, project.config, target)
    if (
        not pairing
        or not pairing.source
        or pairing.rule.source_ref
        or os.path.lexists(pairing.source)
    ):
        return None
    rest = (pairing_of(project.root, project.config, other) for other in project.targets())
    sources = (one.source for one in rest if one and one.rule == pairing.rule)
    if is_catalogue(target) or not any(source and os.path.lexists(source) for source in sources):
        return None
    message = f"The source of this page, {relative_name(pairing.source, project.root)}, is gone."
    name = relative_name(target, project.root)
    return Outcome([Remark(name, 1, 1, "source-removed", "warning", message)], [])


def _syntax_errors(sheet: Sheet) -> list[str]:
    """An editor's catalogue is read in whatever state it is; one that is checked must be whole."""
    from enface.formats.po_messages import read_catalogue

    try:
        read_catalogue(sheet.text, str(sheet.path))
    except EnfaceError as error:
        return [str(error)]
    return []
