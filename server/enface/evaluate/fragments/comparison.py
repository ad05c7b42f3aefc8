"""The fragment paper's evaluation, on a user's own memory."""

import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.evaluate.fragments.baselines import Configuration, PaperSystem, Weights
from enface.evaluate.fragments.examples import FOR_EXPERTS, Thresholds
from enface.evaluate.fragments.scoring import Scores, score
from enface.evaluate.fragments.test_sets import Item, generate
from enface.evaluate.held_out import pairs_to_evaluate
from enface.features.fragments.core.gap import Gap
from enface.features.fragments.core.translator import Advice, NoTranslationError
from enface.features.fragments.models import load_translator
from enface.learn.ngrams import KENLM_FAULT
from enface.learn.statistics import Statistics
from enface.progress import Report
from enface.project.files import read_text
from enface.project.project import Project

DEFAULT = "default"
_FEWEST_UNITS = 50
_MOST_HELD_OUT = 20_000


def read_items(path: Path, languages: Sequence[str] = ()) -> list[Item]:
    items = []
    for number, line in enumerate(read_text(path, languages).split("\n"), 1):
        fields = line.removesuffix("\r").split("\t")
        if references := [field for field in fields[3:] if field.strip()]:
            items.append(Item(Gap(fields[0], fields[1], fields[2]), references))
        elif line.strip():
            raise EnfaceError(
                f"{path}, line {number}: it needs at least four fields with tabs between them: "
                "the text before the fragment, the fragment, the text after it, and a translation"
            )
    if not items:
        raise EnfaceError(f"{path} holds no fragment.")
    return items


class Comparison:
    def __init__(
        self,
        project: Project,
        names: Sequence[str],
        thresholds: Thresholds | None,
        weights: Weights,
        advice: Advice,
    ) -> None:
        self._project, self._advice = project, advice
        self._thresholds = thresholds or Thresholds()
        self._paper = partial(PaperSystem, thresholds=thresholds or FOR_EXPERTS, weights=weights)
        self._configurations = {n: None if n == DEFAULT else Configuration.named(n) for n in names}

    def on_file(
        self, path: Path, limit: int | None, report: Report
    ) -> tuple[int, dict[str, Scores]]:
        """With the project's trained models."""
        project = self._project
        items = read_items(path, [project.target_language, project.source_language])[:limit]
        statistics = Assets.load(project, ngrams=not KENLM_FAULT).statistics
        if not statistics.target.total and not self._advice.neural:
            raise EnfaceError("There are no trained models. Run `enface train` first.")
        return len(items), self._compare(statistics, items, report)

    def on_memory(self, limit: int, report: Report) -> tuple[int, dict[str, Scores]]:
        """Trains anew without the newest units, and makes the fragments from those."""
        from enface.evaluate.fragments.split import read_split, write_split  # loads the compiler

        pairs = pairs_to_evaluate(self._project, _FEWEST_UNITS)
        cut = len(pairs) - min(len(pairs) // 4, _MOST_HELD_OUT)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            write_split(
                pairs[:cut], pairs[cut:], Path(folder), lambda step, done: report(step, done / 2)
            )
            split = read_split(Path(folder))
            assert split
            items = list(islice(generate(split[1], pairs[cut:], self._thresholds), limit))
            if not items:
                raise EnfaceError("No phrase of the held-out units passes the two thresholds.")
            return len(items), self._compare(
                split[0], items, lambda step, done: report(step, 0.5 + done / 2)
            )

    def _compare(
        self, statistics: Statistics, items: Sequence[Item], report: Report
    ) -> dict[str, Scores]:
        paper, default = self._paper(statistics), self._default(statistics)
        # Equal fragments in a row share their expert.
        items = sorted(items, key=lambda item: item.gap.fragment.lower())
        outputs: dict[str, list[str | None]] = {name: [] for name in self._configurations}
        for done, (gap, _) in enumerate(items):
            report("Translating fragments", done / len(items))
            for name, configuration in self._configurations.items():
                outputs[name].append(
                    paper.translate(gap, configuration) if configuration else default(gap)
                )
        return {name: score(items, found) for name, found in outputs.items()}

    def _default(self, statistics: Statistics) -> Callable[[Gap], str | None]:
        project = self._project
        translator = load_translator(statistics, project.source_language, project.target_language)

        def translate(gap: Gap) -> str | None:
            try:
                return translator.translate(gap, self._advice)[0].text
            except NoTranslationError:
                return None

        return translate
