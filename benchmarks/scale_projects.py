"""Projects of any size, made of Europarl. Each has a few sentences that are still to translate."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

from corpora import read_corpus
from enface.formats.po import escape
from enface.text.pairs import Pair
from lookup import joined
from typist_runs import new_project

_PAIRS_OF_A_PAGE = 40  # about 6 kB
_MORE_SETTINGS = '[keylog]\nenabled = true\n\n[[documents]]\ntarget = "{lang}.po"\n'
_PO_HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: fr\\n"\n\n'


@cache
def europarl() -> list[Pair]:
    return read_corpus("europarl.en-fr")


@cache
def unseen() -> list[Pair]:
    return [
        pair
        for pair in read_corpus("europarl-later.en-fr")
        if 60 < len(pair.target) < 200 and pair.target.endswith(".") and '"' not in "".join(pair)
    ]


def page(root: Path, kilobytes: int, to_type: Sequence[Pair]) -> Path:
    _write_page(root, "page.md", europarl()[: kilobytes * 6], to_type)
    return root / "target/page.md"


def catalogue(root: Path, entries: int, to_type: Sequence[Pair]) -> Path:
    short = dict(pair for pair in europarl() if len(pair.source) < 90)
    pairs = [*islice(short.items(), entries)]
    pairs[entries // 2 : entries // 2] = [(pair.source, pair.target) for pair in to_type]
    messages = (f'msgid "{escape(old)}"\nmsgstr "{escape(new)}"\n' for old, new in pairs)
    (root / "fr.po").write_text(_PO_HEADER + "\n".join(messages), encoding="utf-8")
    return root / "fr.po"


def site(root: Path, pages: int, to_type: Sequence[Pair]) -> Path:
    for number in range(1, pages):
        pairs = europarl()[number * _PAIRS_OF_A_PAGE : (number + 1) * _PAIRS_OF_A_PAGE]
        _write_page(root, f"part{number // 30}/page{number}.md", pairs)
    return page(root, 7, to_type)


def memory(root: Path, units: int, to_type: Sequence[Pair]) -> Path:
    pairs = europarl()[:units] if units <= len(europarl()) else joined(europarl(), units)
    with (root / "memory.tsv").open("w", encoding="utf-8") as file:
        file.writelines(f"{source}\t{target}\n" for source, target in pairs)
    return page(root, 7, to_type)


def project_of(
    root: Path,
    fill: Callable[[Path, int, Sequence[Pair]], Path],
    size: int,
    to_type: Sequence[Pair],
) -> Path:
    """Returns the translation, from which `to_type` is missing. In a catalogue it is empty."""
    new_project(root)
    with (root / "enface.toml").open("a") as settings:
        settings.write(_MORE_SETTINGS)
    path = fill(root, size, to_type)
    text = path.read_text(encoding="utf-8")
    for pair in to_type:
        text = text.replace(pair.target if path.suffix == ".po" else f"{pair.target}\n\n", "", 1)
    path.write_text(text, encoding="utf-8")
    return path


def _write_page(root: Path, name: str, pairs: Sequence[Pair], to_type: Sequence[Pair] = ()) -> None:
    for side, folder in enumerate(("source", "target")):
        blocks = list(_blocks([pair[side] for pair in pairs]))
        middle = len(blocks) // 2
        blocks[middle:middle] = ["## 0000", *(pair[side] for pair in to_type)]
        (root / folder / name).parent.mkdir(parents=True, exist_ok=True)
        (root / folder / name).write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


def _blocks(sentences: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(sentences), 10):
        ten = sentences[start : start + 10]
        yield f"## {ten[0]}"
        yield from filter(None, (" ".join(ten[1:4]), " ".join(ten[4:7])))
        yield f"```js\nvote({start})\n```"
        yield "\n".join(f"- {sentence}" for sentence in ten[7:]) or "---"
