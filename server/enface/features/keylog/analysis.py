"""Analyses logs with all that their final texts and a project know."""

import re
from collections.abc import Sequence
from pathlib import Path

from enface.assets.snapshot import Assets
from enface.features.keylog.core.analysis import Analysis, analyse, language_of, vocabulary_of
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.situation import Settings, Translations
from enface.languages.frequencies import word_frequencies
from enface.languages.tags import closeness, primary
from enface.languages.words import is_alphabetic, spellings_in
from enface.progress import Report
from enface.project.files import read_text
from enface.project.project import Project
from enface.text.decoding import memory_text

_NEWEST_UNITS = 5000  # are read, since training may not have seen them yet
_LEAST_PROBABILITY = 0.03  # of a translation, in both directions


def analyse_logs(
    logs: Sequence[Log],
    projects: Sequence[Project] = (),
    language: str = "",
    settings: Settings | None = None,
    report: Report = lambda step, done: None,
) -> list[Analysis]:
    """Logs in one language share the words of their final texts, and of that language's memory."""
    languages = [language or language_of(log) for log in logs]
    shared: dict[str, set[str]] = {}
    for log, tag in zip(logs, languages, strict=True):
        shared.setdefault(primary(tag), set()).update(vocabulary_of(log))
    memories = {tag: _memory_of(projects, tag) for tag in set(languages)}
    analyses: list[Analysis] = []
    for log, tag in zip(logs, languages, strict=True):
        words, translations = memories[tag]
        title = log.document or Path(log.name).name

        def tell(done: float, name: str = title) -> None:
            report(f"Analysing {name}", (len(analyses) + done) / len(logs))

        known, common = words | shared[primary(tag)], word_frequencies(tag)
        analyses.append(analyse(log, tag, settings, known, translations, tell, common))
    return analyses


def word_lists(path: Path, languages: Sequence[str] = ()) -> list[list[str]]:
    """Each line's entries, which commas, semicolons or tabs part. `#` begins a comment."""
    lines = (line.partition("#")[0] for line in read_text(path, languages).splitlines())
    rows = ([memory_text(entry).strip('"') for entry in re.split("[,;\t]", line)] for line in lines)
    return [entries for row in rows if (entries := list(filter(None, row)))]


def _memory_of(projects: Sequence[Project], language: str) -> tuple[set[str], Translations | None]:
    """The words of the closest project's memory, and what they translate."""
    project = max(projects, key=lambda p: closeness(p.target_language, language), default=None)
    if project is None or not closeness(project.target_language, language):
        return set(), None
    statistics = Assets.load(project).statistics
    words = {key for key in statistics.target.keys if is_alphabetic(key)}
    with project.open_store(read_only=True) as store:
        for unit in store.units(max(store.last_id() - _NEWEST_UNITS, 0)):
            words.update(spellings_in(unit.target))

    def translations(source_stem: str) -> list[str]:
        forward, reverse = statistics.stems.entry(source_stem)
        return [key for key in forward if min(forward[key], reverse[key]) >= _LEAST_PROBABILITY]

    return words, translations
