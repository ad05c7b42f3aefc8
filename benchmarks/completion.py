"""Keys saved, time to answer, and the cost of training and starting, on the test texts."""

import argparse
import json
import shutil
import tempfile
from pathlib import Path
from statistics import mean

from corpora import VUE_TEST_PAGES, corpus_file, data_folder
from typist_runs import enface, new_project, typist


def show(name: str, figures: dict[str, float]) -> None:
    print(f"{name}: {json.dumps(figures)}", flush=True)


def with_memory(folder: Path, corpus: str) -> Path:
    project = new_project(folder / corpus)
    costs = enface(project, "import", corpus_file(corpus)), enface(project, "train")
    seconds, peak_mb = sum(cost.seconds for cost in costs), max(cost.peak_mb for cost in costs)
    show(f"import and train {corpus}", {"seconds": round(seconds), "peak_mb": round(peak_mb)})
    return project


def europarl(folder: Path) -> None:
    project = with_memory(folder, "europarl.en-fr")
    pairs = data_folder() / "typing" / "europarl.en-fr.tsv"
    show("europarl", typist(project, "--pairs", pairs))
    show("europarl, overwritten", typist(project, "--pairs", pairs, "--group", "4", "--overwrite"))


def tico19(folder: Path) -> None:
    project = with_memory(folder, "tico19.en-fr")
    show("tico19", typist(project, "--pairs", data_folder() / "typing" / "tico19.en-fr.tsv"))


def vue(folder: Path) -> None:
    """Each page is typed with all the other pages as memory."""
    tree, saved = data_folder() / "trees" / "vue-en-fr", []
    for number, page in enumerate(VUE_TEST_PAGES):
        project = new_project(folder / f"vue{number}")
        for language, side in (("en", "source"), ("fr", "target")):
            for path in (tree / language).rglob("*.md"):
                if (name := path.relative_to(tree / language)) != Path(page):
                    (project / side / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, project / side / name)
        enface(project, "train")
        figures = typist(project, "--page", tree / "en" / page, tree / "fr" / page)
        show(page, figures)
        saved.append(figures["saved"])
    show("vue, mean", {"saved": round(mean(saved), 3)})


def main() -> None:
    cases = {case.__name__: case for case in (europarl, tico19, vue)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=cases, action="append", help="may be repeated")
    for name in parser.parse_args().only or cases:
        with tempfile.TemporaryDirectory() as folder:
            cases[name](Path(folder))


if __name__ == "__main__":
    main()
