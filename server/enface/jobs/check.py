"""Reviews documents as they stand on disk, in several processes when there is much to do."""

import atexit
import gc
import os
import signal
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.features.revision.staleness import examination_of
from enface.features.table import review_of
from enface.formats.memory_file import is_memory_file
from enface.jobs.check_cache import Cache, Keys
from enface.jobs.harvest import harvest_memories
from enface.jobs.remarks import Remark
from enface.jobs.tallies import Tally, tally_of
from enface.progress import Report
from enface.project import git
from enface.project.files import fingerprint, relative_name
from enface.project.git_files import top_of
from enface.project.listed_files import listed_files
from enface.project.pairing import pairing_of
from enface.project.project import Project
from enface.review.dismissals import identity_of
from enface.review.snapshot import Snapshot
from enface.text.positions import IndexedText

_BYTES_PER_PROCESS = 200_000  # less is checked sooner than a process starts
_MOST_PROCESSES = 8
_SAVING_S = 3  # a run that is killed loses no more work than this
_OBJECTS_PER_COLLECTION = 100_000  # the default of 700 costs up to a quarter of the time


class Checked(NamedTuple):
    """One document."""

    remarks: list[Remark]
    tally: Tally | None  # None if it could not be read
    problems: Sequence[str] = ()  # why it could not be checked in full


def prepare(project: Project, targets: Sequence[Path], report: Report) -> list[str]:
    """Reads the `memories` files that have changed. Returns notes, on which no warning depends."""
    memories, unread = _memories(project)
    if memories and len(_Run(project, targets, with_memory=True).kept) < len(targets):
        with suppress(EnfaceError):  # a read-only project has the memory that it has
            unread = harvest_memories(project, report)
    if not git.is_installed() and any(map(top_of, targets)):
        return [*unread, "git is not on the PATH, so the history cannot tell what is stale"]
    return unread


def check(
    project: Project, targets: Sequence[Path], report: Report
) -> Generator[Checked, None, None]:
    """In order, each as soon as it is done. It trains nothing, and works where it cannot write."""
    return _Run(project, targets, with_memory=True).results(partial(report, "Checking"))


def tallies(
    project: Project, targets: Sequence[Path], report: Report
) -> tuple[list[Tally], list[str]]:
    """And why some are lacking. A target that does not exist yet counts as empty."""
    run = _Run(project, targets, with_memory=False)
    found = list(run.results(partial(report, "Reading documents")))
    problems = [problem for one in found if not one.tally for problem in one.problems]
    return [one.tally for one in found if one.tally], problems


def _memories(project: Project) -> tuple[list[Path], list[str]]:
    return listed_files(project, "memories", project.config.memories, is_memory_file)


class _Run:
    """Without `with_memory`, a review that was made with another state of the memory will do."""

    def __init__(self, project: Project, targets: Sequence[Path], with_memory: bool) -> None:
        self._project, self._targets = project, targets
        self._cache, keys = Cache(project, "check"), Keys(project, _memories(project)[0])
        self._memory, self._keys = keys.memory, {target: keys.of(target) for target in targets}
        self.kept: dict[Path, Checked] = {}
        for target, key in self._keys.items():
            match self._cache.get(relative_name(target, project.root), key):
                case [memory, list(rows), row] if memory == keys.memory or not with_memory:
                    remarks = [one for one in map(Remark.from_json, rows) if one]
                    if len(remarks) == len(rows) and (tally := Tally.from_json(row)):
                        self.kept[target] = Checked(remarks, tally)

    def results(self, progress: Callable[[float], None]) -> Generator[Checked, None, None]:
        """What is done is kept, also if the run is stopped."""
        due = [target for target in self._targets if target not in self.kept]
        fresh, unsaved, saved = _reviewed(self._project, due), {}, time.monotonic()
        try:
            for done, target in enumerate(self._targets):
                if target not in self.kept:
                    progress(done / len(self._targets))
                    self.kept[target] = unsaved[target] = next(fresh)
                    if time.monotonic() > saved + _SAVING_S:
                        self._save(unsaved)
                        unsaved, saved = {}, time.monotonic()
                yield self.kept[target]
        finally:
            self._save(unsaved)
            fresh.close()

    def _save(self, found: Mapping[Path, Checked]) -> None:
        if not found:
            return
        project = self._project
        keys = Keys(project, _memories(project)[0])  # a file may have been saved meanwhile
        memory = keys.memory if keys.memory == self._memory else None
        for target, (remarks, tally, problems) in found.items():
            if not problems and (key := self._keys[target]) and key == keys.of(target):
                self._cache.put(relative_name(target, project.root), key, [memory, remarks, tally])
        self._cache.save()


def _reviewed(project: Project, targets: Sequence[Path]) -> Generator[Checked, None, None]:
    size = sum((mark or (0, 0))[1] for mark in fingerprint(targets))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    processes = min(cores or 1, _MOST_PROCESSES, len(targets), size // _BYTES_PER_PROCESS)
    done, thresholds = 0, gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    try:
        for checked in _in_processes(project, targets, processes) if processes > 1 else ():
            done += 1
            yield checked
        yield from (_review(project, target) for target in targets[done:])
    finally:
        _assets.cache_clear()
        gc.set_threshold(*thresholds)


def _in_processes(project: Project, targets: Sequence[Path], processes: int) -> Iterator[Checked]:
    """Stops early where the system gives no processes, or ends one."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    # As -P does: the current folder may be a stranger's project, with modules of its own.
    os.environ["PYTHONSAFEPATH"] = "1"
    with suppress(OSError, NotImplementedError, BrokenExecutor):
        pool = ProcessPoolExecutor(processes, get_context("spawn"), _prepare_worker)
        try:
            yield from pool.map(partial(_review, project), targets)
        finally:
            pool.shutdown(cancel_futures=True)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent sees to it
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    # Freeing its caches one object at a time takes a second, and the parent would wait.
    atexit.register(os._exit, 0)


@lru_cache(maxsize=1)
def _assets(project: Project) -> Assets:
    return Assets.load(project)


def _review(project: Project, target: Path) -> Checked:
    problems: list[str] = []
    try:
        if not os.path.lexists(target):
            snapshot = Snapshot(_assets(project), target, "", project.source_of(target))
            return Checked([], tally_of(snapshot, (), exists=False, basis=None))
        snapshot = Snapshot.read(_assets(project), target)
        examination = cache(examination_of)
        findings = review_of(project, problems.append, examination).findings(snapshot)
        examined = examination(snapshot)
        tally = tally_of(snapshot, findings, True, examined.basis if examined else None)
    except EnfaceError as error:
        return _orphan(project, target) or Checked([], None, [str(error)])
    if any(one.rule == "malformed" for one in findings):
        problems.append(f"{target} cannot be read in full: see its `syntax` findings")
    text, name, remarks = IndexedText(snapshot.text, "utf-32"), snapshot.name, []
    for one in findings:
        line, column = text.position(one.span.start)
        said = one.code, one.severity, one.message, identity_of(one, snapshot), one.pattern
        remarks.append(Remark(name, line + 1, column + 1, *said))
    return Checked(remarks, tally, problems)


def _orphan(project: Project, target: Path) -> Checked | None:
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
    is_bilingual = pairing.format_of(target).pairing == "bilingual"
    if is_bilingual or not any(source and os.path.lexists(source) for source in sources):
        return None
    message = f"The source of this page, {relative_name(pairing.source, project.root)}, is gone."
    name = relative_name(target, project.root)
    remark = Remark(name, 1, 1, "source-removed", "warning", message, "gone")
    return Checked([remark], Tally(name, True, 0, 0, None, {remark.code: 1}, []))
