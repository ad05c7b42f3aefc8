"""How long `enface check` takes, how that grows with its input, and what one edit costs.

python benchmarks/check_speed.py FOLDER [--part vue|growth|edit]
"""

import argparse
import os
import shutil
import subprocess
import time
from pathlib import Path

from check_projects import copied_site, enface, long_catalogue, long_page, projects
from enface.assets.snapshot import Assets
from enface.features.table import review_of
from enface.project.project import Project
from enface.review.snapshot import Snapshot

COMMITS = 20


def timed(root: Path, *command: str) -> str:
    before, start = os.times(), time.monotonic()
    enface(root, *command, "--json")
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    return f"{time.monotonic() - start:.2f} s ({cpu:.2f} s of CPU)"


def report(title: str, root: Path) -> None:
    shutil.rmtree(root / ".enface" / "cache", ignore_errors=True)
    cold, again = timed(root, "check"), timed(root, "check")
    print(f"{title}: cold {cold}; nothing changed {again}", flush=True)


def add_history(root: Path) -> None:
    """Both languages in one commit; then commits that each add a sentence to one source page."""

    def git(*arguments: str) -> None:
        identity = ("-c", "user.name=benchmark", "-c", "user.email=benchmark@example.org")
        subprocess.run(["git", *identity, *arguments], cwd=root, check=True, capture_output=True)

    git("init")
    git("add", "en", "fr")
    git("commit", "-m", "Translate")
    for page in sorted(root.glob("en/guide/**/*.md"))[:COMMITS]:
        page.write_bytes(page.read_bytes() + b"\nThis paragraph is new.\n")
        git("commit", "-am", f"Revise {page.name}")


def vue(folder: Path) -> None:
    for history in ("without", "with"):
        root = projects(folder / f"{history}-history")["vue"]
        if history == "with" and not (root / ".git").exists():
            add_history(root)
        shutil.rmtree(root / ".enface", ignore_errors=True)
        report(f"Vue, {history} history, untrained", root)
        enface(root, "train")
        report(f"Vue, {history} history, trained", root)
    first, again, brief = (timed(root, "status", *more) for more in ([], [], ["--brief"]))
    print(f"Then status: {first}; again {again}; with --brief {brief}", flush=True)


def growth(folder: Path) -> None:
    for pages in (120, 1200):
        report(f"{pages:,} pages", copied_site(folder, pages))
    for entries in (5_000, 20_000):
        report(f"{entries:,} entries", long_catalogue(folder, entries))


def reviews(title: str, root: Path) -> None:
    """As the editor's review thread makes them."""
    project = Project.find(root)
    assets, review = Assets.load(project), review_of(project, print)
    first = Snapshot.read(assets, project.targets()[0])
    middle = first.text.index(" une ", len(first.text) // 2)
    text = f"{first.text[:middle]} 7{first.text[middle:]}"
    second = Snapshot(assets, first.path, text, first.source, first.locator)
    for name, snapshot in (("opened", first), ("after one edit", second)):
        start = time.process_time()
        links = len(snapshot.links)
        aligned = time.process_time()
        review.findings(snapshot)
        print(
            f"{title}, {links:,} links, {name}: {aligned - start:.2f} s of CPU to align, "
            f"{time.process_time() - aligned:.2f} s to inspect",
            flush=True,
        )


def edit(folder: Path) -> None:
    reviews("A page of 1 MB", long_page(folder, 1_000_000))
    reviews("20,000 entries", long_catalogue(folder, 20_000))


def main() -> None:
    parts = {"vue": vue, "growth": growth, "edit": edit}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--part", choices=parts)
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.part in (None, name):
            part(arguments.folder.resolve())


if __name__ == "__main__":
    main()
