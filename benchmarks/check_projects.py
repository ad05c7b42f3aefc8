"""Projects made from the Vue tree and Git's catalogue, for the benchmarks of the checks."""

import shutil
import subprocess
import sys
from collections.abc import Iterable
from itertools import cycle, islice
from pathlib import Path

from corpora import data_folder, read_corpus
from enface.formats import po

_START = 'source-language = "en"\ntarget-languages = ["fr"]\n[neural]\nmodel = "off"\n'
_PAGES = '[[documents]]\nsource = "en/{path}"\ntarget = "{lang}/{path}"\n'
_CATALOGUE = '[[documents]]\ntarget = "{lang}.po"\n'
_VUE, _GIT = "trees/vue-en-fr", "po-releases/git-v2.43.0"


def enface(root: Path, *arguments: str) -> str:
    command = [sys.executable, "-P", "-m", "enface", *arguments]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    if done.returncode > 1:
        sys.exit(done.stderr)
    return done.stdout


def projects(folder: Path) -> dict[str, Path]:
    """Those that are already there are kept, with their models."""
    for name, data, rule in (("vue", _VUE, _PAGES), ("git", _GIT, _CATALOGUE)):
        if not (root := folder / name).exists():
            files = (path for path in (data_folder() / data).rglob("*") if path.is_file())
            named = {str(path.relative_to(data_folder() / data)): _read(path) for path in files}
            _project(root, rule, named)
    return {name: folder / name for name in ("vue", "git")}


def copied_site(folder: Path, pages: int) -> Path:
    """Vue's pages, over and over. No two copies share a sentence, so no cache can help."""
    files = {}
    for number, (name, old, new) in enumerate(islice(cycle(vue := _vue_pages()), pages)):
        copy = number // len(vue)
        files[f"en/{copy}/{name}"] = old.replace(" the ", f" the v{copy} ")
        files[f"fr/{copy}/{name}"] = new.replace(" de ", f" de v{copy} ")
    return _project(folder / f"site-{pages}", _PAGES, files)


def long_page(folder: Path, size: int) -> Path:
    """Vue's pages, end to end."""
    source = target = ""
    for _, old, new in _vue_pages():
        if len(target) < size and not old.startswith("---"):
            source, target = f"{source}{old}\n\n", f"{target}{new}\n\n"
    return _project(folder / f"page-{size}", _PAGES, {"en/all.md": source, "fr/all.md": target})


def long_catalogue(folder: Path, entries: int) -> Path:
    """A quarter is Git's messages, and the rest are short sentences of Tatoeba."""
    text = _read(data_folder() / _GIT / "fr.po")
    own = list(islice(po.entries(text), entries // 4 + 1))
    pairs = list(dict(read_corpus("tatoeba.en-fr")).items())[: entries + 1 - len(own)]
    files = {"fr.po": text[: own[-1].end] + _messages(pairs)}
    return _project(folder / f"catalogue-{entries}", _CATALOGUE, files)


def _messages(pairs: Iterable[tuple[str, str]]) -> str:
    unique = dict(pairs).items()
    return "".join(
        f'\nmsgid "{po.escape(old)}"\nmsgstr "{po.escape(new)}"\n' for old, new in unique
    )


def _vue_pages() -> list[tuple[str, str, str]]:
    tree = data_folder() / _VUE
    names = sorted(str(path.relative_to(tree / "fr")) for path in tree.glob("fr/**/*.md"))
    both = (name for name in names if (tree / "en" / name).exists())
    return [(name, _read(tree / "en" / name), _read(tree / "fr" / name)) for name in both]


def _read(path: Path) -> str:
    return path.read_bytes().decode()


def _project(root: Path, rule: str, files: dict[str, str]) -> Path:
    shutil.rmtree(root, ignore_errors=True)
    for name, text in {"enface.toml": _START + rule, **files}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(text.encode())
    return root
