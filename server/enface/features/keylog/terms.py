"""Studies a project's logs for glossary entries. It runs in the child process."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from enface.align.focus import Link
from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.features.keylog.analysis import analyse_logs
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.replay import replayed
from enface.features.keylog.core.terms import Choice
from enface.features.keylog.core.terms.choices import choices_in
from enface.features.keylog.core.terms.offers import offers_from
from enface.features.keylog.core.terms.words import WordReader
from enface.features.keylog.logs import logs_folder, recent_logs
from enface.features.keylog.reading import open_log
from enface.features.keylog.terms_file import LogTerms, Studied, read_log_terms, write_log_terms
from enface.languages.frequencies import word_frequencies
from enface.project.project import Project, Source

_AT_ONCE = 20  # logs, which then share one reading of the memory


def study_logs(project: Project) -> None:
    """Only the logs that are new or have grown are read."""
    sizes, known = recent_logs(project), read_log_terms(project).logs
    studied = {name: log for name, log in known.items() if sizes.get(name) == log.size}
    assets = Assets.load(project)
    source, target = (
        WordReader(language, word_frequencies(language))
        for language in (project.source_language, project.target_language)
    )
    waiting = [name for name in sizes if name not in studied]
    studied |= {name: Studied(sizes[name], "", []) for name in waiting}
    for start in range(0, len(waiting), _AT_ONCE):
        logs = dict(_own_logs(project, waiting[start : start + _AT_ONCE]))
        analyses = analyse_logs(list(logs.values()), [project])
        for (name, log), analysis in zip(logs.items(), analyses, strict=True):
            found = choices_in(log, analysis.replacements, _links(log, assets), target)
            studied[name] = Studied(sizes[name], log.document, list(found))
    choices: list[tuple[str, Choice]] = [
        (studied[name].document, choice) for name in sizes for choice in studied[name].choices
    ]
    offers = list(offers_from(choices, (source, target), assets.statistics))
    write_log_terms(project, LogTerms(studied, offers))


def _own_logs(project: Project, names: list[str]) -> Iterator[tuple[str, Log]]:
    """Damage is for the `log` commands to report: a log that is being written is often cut."""
    for name in names:
        with suppress(EnfaceError):
            log = open_log(logs_folder(project) / name)
            if log.target_language == project.target_language:
                yield name, log


def _links(log: Log, assets: Assets) -> Iterator[Link]:
    """Against the source as it was then."""
    project = assets.project
    path = project.root / log.document
    with suppress(EnfaceError):  # the document is no longer one of the project's
        source = Source(Path(), log.source_text) if log.source_text else None
        if locator := project.locator(path, source, assets.translations):
            yield from locator.links(replayed(log))
