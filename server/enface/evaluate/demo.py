"""The sample project, and a replay of one of its pages being translated."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from enface.evaluate.completion.typist import Keystroke, keystrokes
from enface.evaluate.editor import Editor
from enface.progress import Report
from enface.project.files import replacing

_SAMPLE = Path(__file__).parent / "sample"
_TRANSLATION = Path(__file__).parent / "sample-translation.md"
PAGE = Path("docs", "fr", "harvest.md")
_SOURCE = Path("docs", "en", "harvest.md")


class Paragraph(NamedTuple):
    source: str
    strokes: Iterator[Keystroke]  # each is typed as it is asked for


class Scene(NamedTuple):
    situation: str
    answer: str  # the server's


class Replay(NamedTuple):
    problems: list[str]
    paragraphs: Iterator[Paragraph]
    scenes: Iterator[Scene]  # of the other features, once the paragraphs have been typed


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
def replay(report: Report) -> Iterator[Replay]:
    """Starts the server on a fresh copy of the sample."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        root = Path(folder).resolve()
        _copy_sample(root)
        with Editor(root, root / PAGE, report) as editor:
            yield Replay(editor.wait_until_ready(), _paragraphs(editor), _scenes(editor, root))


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


def _scenes(editor: Editor, root: Path) -> Iterator[Scene]:
    def retype(old: str, new: str) -> None:
        editor.cursor = editor.text.index(old)
        editor.type(new, over=len(old))

    def findings(code: str) -> str:
        return "\n".join(one["message"] for one in editor.diagnostics() if one["code"] == code)

    editor.cursor = editor.text.index("Sprout envoie")
    yield Scene("Hover shows the source sentence and its matches:", editor.hover())

    retype("12,5", "125")
    yield Scene("A slip, 125 kg for 12,5 kg, is marked:", findings("number"))
    retype("125", "12,5")

    retype("les tomates sont", "the young plants sont")
    editor.cursor -= len("s sont")
    best = [action["title"] for action in editor.actions("refactor.rewrite.translate")[:1]]
    yield Scene("Words are lacking, in “lorsque the young plants sont mûres”:", "".join(best))
    retype("the young plants", "les tomates")

    editor.save()
    editor.diagnostics()  # by now the save has recorded what the page was translated from
    source = (root / _SOURCE).read_text("utf-8")
    (root / _SOURCE).write_text(source.replace("After the harvest", "Every Sunday"), "utf-8")
    editor.type("")
    yield Scene("The English page is revised:", findings("source-changed"))
