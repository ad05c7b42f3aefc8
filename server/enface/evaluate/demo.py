"""The sample project, and a replay of one of its pages being translated."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from enface.evaluate.editor import Editor
from enface.evaluate.typist import Keystroke, keystrokes
from enface.project.files import replacing

_SAMPLE = Path(__file__).parent / "sample"
_TRANSLATION = Path(__file__).parent / "sample-translation.md"
PAGE = Path("docs", "fr", "harvest.md")
_SOURCE = Path("docs", "en", "harvest.md")


class Paragraph(NamedTuple):
    source: str
    strokes: Iterator[Keystroke]  # each is typed as it is asked for


def set_up_sample() -> Path:
    """The user's own copy, to try in an editor. What they have changed there is kept."""
    folder = user_data_path("enface", appauthor=False) / "demo"
    _copy_sample(folder)
    return folder


def _copy_sample(folder: Path) -> None:
    for path in _SAMPLE.rglob("*"):
        copy = folder / path.relative_to(_SAMPLE)
        if (
            path.is_file()
            and not copy.exists()
            and ".enface" not in path.relative_to(_SAMPLE).parts
        ):
            copy.parent.mkdir(parents=True, exist_ok=True)
            with replacing(copy) as file:
                file.write(path.read_bytes())
    (folder / PAGE).touch()


@contextmanager
def replay(report: Callable[[str, float], None]) -> Iterator[tuple[list[str], Iterator[Paragraph]]]:
    """Starts the server on a fresh copy of the sample, and gives its problems and the page."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        root = Path(folder).resolve()
        _copy_sample(root)
        with Editor(root, root / PAGE, report) as editor:
            yield editor.wait_until_ready(), _paragraphs(editor)


def _paragraphs(editor: Editor) -> Iterator[Paragraph]:
    def strokes(wanted: str) -> Iterator[Keystroke]:
        for stroke in keystrokes(wanted, lambda _typed: editor.ghost()):
            editor.type(stroke.added)
            yield stroke
        editor.type("\n\n")

    sources, targets = (
        path.read_text("utf-8").strip().split("\n\n") for path in (_SAMPLE / _SOURCE, _TRANSLATION)
    )
    for source, target in zip(sources, targets, strict=True):
        yield Paragraph(source, strokes(target))
