"""Brings a project's memory and models up to date."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from enface.align.focus import Translations, no_translations
from enface.assets.memory.lookup import refresh_index
from enface.assets.models.model_files import (
    Build,
    DamagedModelError,
    Stamp,
    current_build,
    discard_builds,
)
from enface.jobs.harvest import harvest
from enface.learn.statistics import Statistics
from enface.memory.store import Store
from enface.progress import Report
from enface.project.project import Project
from enface.project.state import locked

# The server learns this many new units one by one, before it is worth training again.
MOST_UNTRAINED = 400
MOST_TRAINED = 300_000  # units; more would not fit the memory of a laptop
_FEWEST_UNTRAINED = 30
_QUICKLY_TRAINED = 2000  # units; a few seconds


@dataclass(frozen=True)
class TrainingResult:
    units: int
    trained: bool
    problems: list[str]  # files that could not be read
    repaired: str | None  # what was wrong with the models that were there
    notices: list[str]  # documents that are no translation of their source


def train(project: Project, report: Report, thorough: bool = True) -> TrainingResult:
    """Unless `thorough`, models that lack only a few units are left as they are."""
    models = project.models_folder()
    # Beside the folder, whose time stamp then changes only when a build does.
    lock = models.with_name(f"{models.name}.lock")
    with locked(project.state, lock, lambda: report("Waiting for another training", 0)):
        repaired = None
        try:
            build = current_build(models)
            translations = _translations(build)
        except DamagedModelError as error:
            build, translations, repaired = None, no_translations, str(error)
            discard_builds(models)
        notices: list[str] = []
        problems = harvest(
            project,
            translations,
            lambda step, done: report(step, 0.05 * done),
            True,
            notices.append,
        )
        refresh_index(project, lambda step, done: report(step, 0.05 + 0.05 * done))
        del translations  # unmaps the old files, which Windows could not remove otherwise
        with project.open_store(read_only=True) as store:
            units = store.count()
            stale = units > 0 and _is_stale(build, store, units, thorough)
            if stale:
                _build(store, models, lambda step, done: report(step, 0.1 + 0.9 * done))
            elif not units:
                discard_builds(models)
    return TrainingResult(units, stale, problems, repaired, notices)


def _build(store: Store, models: Path, report: Report) -> None:
    from enface.assets.models.building import build_models  # slow: it loads the compiler

    whole = Stamp(store.identity(), store.last_id(), store.count())
    if whole.units <= MOST_TRAINED:
        build_models(store.units(), whole.units, whole.store, models, report)
    else:
        sample = store.get(store.sample(MOST_TRAINED))
        build_models(sample, len(sample), whole.store, models, report, whole)


def memory_state(project: Project) -> tuple[int, str]:
    """The number of units, and how the models stand to them."""
    with project.open_store(read_only=True) as store:
        units = store.count()
        try:
            build = current_build(project.models_folder())
            if build is None:
                return units, "untrained"
            build.verify()
        except DamagedModelError:
            return units, "damaged"
        return units, "behind" if _is_stale(build, store, units, thorough=True) else "current"


def _translations(build: Build | None) -> Translations:
    if build is None:
        return no_translations
    tables = build.read()  # at once, which finds any damage
    stems = cache(lambda: Statistics(tables).stems)  # only if a document has changed
    return lambda stem: stems().entry(stem).forward


def _is_stale(build: Build | None, store: Store, units: int, thorough: bool) -> bool:
    tolerated = 0 if thorough else min(max(units // 10, _FEWEST_UNTRAINED), MOST_UNTRAINED)
    if build is None or build.stamp.store != store.identity():
        return units > tolerated
    added = store.count(after=build.stamp.last_id)
    removed = abs(build.stamp.units - (units - added))
    # Until the next training, the words of a removed unit can still be suggested.
    if removed and (units <= _QUICKLY_TRAINED or store.deletions(after=build.stamp.last_id)):
        return True
    return added + removed > tolerated
