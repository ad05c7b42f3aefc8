"""TransType's evaluation on a user's own memory: hold some units out, and type them."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from enface.assets.models.building import build_models
from enface.assets.models.loading import load_models
from enface.errors import EnfaceError
from enface.evaluate.completion.transtype import LinearMix
from enface.evaluate.completion.trial import Trial, type_pairs
from enface.evaluate.completion.typist import Effort
from enface.evaluate.held_out import pairs_to_evaluate
from enface.formats.memory_file import MemoryFile
from enface.languages.localisation import Localiser
from enface.learn.corpus import LONGEST_SENTENCE
from enface.learn.ngrams import KENLM_FAULT
from enface.memory.store import Unit
from enface.progress import Report
from enface.project.project import Project
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

_FEWEST_UNITS = 20
_MOST_TO_FIT = 200  # held out as well, for the baseline's weights


def compare_on_project(
    project: Project, test_file: Path | None, limit: int, report: Report
) -> dict[str, Effort]:
    """Types the file's pairs, or else the newest units. The project is left as it is."""
    if KENLM_FAULT:
        raise EnfaceError(f"The baseline cannot be measured, because {KENLM_FAULT}.")
    languages = project.source_language, project.target_language
    memory = pairs_to_evaluate(project, _FEWEST_UNITS)
    if test_file:
        job = list(MemoryFile(test_file, *languages).pairs(lambda _: None))[:limit]
    else:
        held = min(limit, len(memory) // 5)
        memory, job = memory[:-held], memory[-held:]
    held = min(_MOST_TO_FIT, len(memory) // 10)
    memory, fitting, job = memory[:-held], _typable(memory[-held:]), _typable(job)
    if not job:
        raise EnfaceError(f"{test_file or 'The memory'} has no sentence to type.")

    def announced(step: str, start: float) -> Iterator[Pair]:
        for done, pair in enumerate(job):
            report(step, start + 0.15 * done / len(job))
            yield pair

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        units = Unit.numbered(memory)
        build = build_models(
            units, len(memory), "", Path(folder), lambda step, done: report(step, 0.7 * done)
        )
        trial = Trial(memory, load_models(build), Localiser(*languages))
        statistics = trial.models.statistics
        assert statistics.ngrams
        baseline = LinearMix(statistics, statistics.ngrams, trial.localiser)
        baseline.fit(fitting)
        return {
            "baseline": type_pairs(announced("Typing with the baseline", 0.7), baseline.suggest),
            "default": trial.type_with_default(announced("Typing with the default", 0.85)),
        }


def _typable(pairs: Sequence[Pair]) -> list[Pair]:
    return [
        pair for pair in pairs if 0 < len(tokenize(pair.source, pair.syntax)) <= LONGEST_SENTENCE
    ]
