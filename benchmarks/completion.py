"""Keys saved, time to answer, and the cost of training and starting, on the test texts."""

import argparse
import json
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from corpora import T5, VUE_TEST_PAGES, corpus_file, data_folder
from typist_runs import ENFACE, enface, new_project, typist

_NEURAL_ALONE = [sys.executable, str(Path(__file__).resolve().with_name("neural_alone.py"))]


@dataclass(frozen=True)
class Run:
    folder: Path
    side: str
    pause: str

    def show(self, name: str, figures: dict[str, float]) -> None:
        print(f"{self.side}, {name}: {json.dumps(figures)}", flush=True)

    def project(self, name: str, languages: str = "en-fr") -> Path:
        return new_project(
            self.folder / name, languages, "off" if self.side == "statistical" else T5
        )

    def with_memory(self, corpus: str) -> Path:
        project, costs = self.project(corpus), []
        if self.side != "neural":
            costs.append(enface(project, "import", corpus_file(corpus)))
        costs.append(enface(project, "train", "--download"))
        seconds, peak = sum(cost.seconds for cost in costs), max(cost.peak_mb for cost in costs)
        self.show(f"import and train {corpus}", {"seconds": round(seconds), "peak_mb": round(peak)})
        return project

    def type(self, name: str, project: Path, *arguments: str | Path) -> float:
        server = _NEURAL_ALONE if self.side == "neural" else ENFACE
        figures = typist(project, *arguments, "--pause", self.pause, server=server)
        self.show(name, figures)
        return figures["saved"]


def europarl(run: Run) -> None:
    project = run.with_memory("europarl.en-fr")
    pairs = "--pairs", data_folder() / "typing" / "europarl.en-fr.tsv"
    run.type("europarl", project, *pairs)
    if run.side == "statistical":
        run.type("europarl, overwritten", project, *pairs, "--group", "4", "--overwrite")


def tico19(run: Run) -> None:
    pairs = data_folder() / "typing" / "tico19.en-fr.tsv"
    run.type("tico19", run.with_memory("tico19.en-fr"), "--pairs", pairs)


def news(run: Run) -> None:
    project = run.project("news", "en-de")
    enface(project, "train", "--download")
    run.type("news", project, "--pairs", data_folder() / "typing" / "news.en-de.tsv")


def vue(run: Run) -> None:
    """Each page is typed with all the other pages as memory."""
    tree, saved = data_folder() / "trees" / "vue-en-fr", []
    for number, page in enumerate(VUE_TEST_PAGES):
        project = run.project(f"vue{number}")
        for language, side in (("en", "source"), ("fr", "target")) * (run.side != "neural"):
            for path in (tree / language).rglob("*.md"):
                if (name := path.relative_to(tree / language)) != Path(page):
                    (project / side / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, project / side / name)
        enface(project, "train", "--download")
        saved.append(run.type(page, project, "--page", tree / "en" / page, tree / "fr" / page))
    run.show("vue, mean", {"saved": round(mean(saved), 3)})


def main() -> None:
    cases = {case.__name__: case for case in (europarl, tico19, news, vue)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("side", choices=["statistical", "neural", "mix"])
    parser.add_argument("--only", choices=cases, action="append", help="may be repeated")
    parser.add_argument("--pause", default="0", help="seconds between keys")
    arguments = parser.parse_args()
    for name in arguments.only or cases:
        with tempfile.TemporaryDirectory() as folder:
            cases[name](Run(Path(folder), arguments.side, arguments.pause))


if __name__ == "__main__":
    main()
