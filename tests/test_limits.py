"""Input past a limit is refused, and odd input within the limits is read, at a bounded cost."""

import gzip
import re
import subprocess
import sys

import pytest

from editing import Session
from trees import ENGLISH, FOLDERS, FRENCH, LANGUAGES, plant

resource = pytest.importorskip("resource")

MEMORY_BYTES = 1 << 30
PROCESSOR_SECONDS = 60  # each case needs a few; work that grew with the square would need hours
SETTINGS = f'{LANGUAGES}glossaries = ["terms.*"]\n{FOLDERS}[neural]\nmodel = "off"\n'
MILLION = 1_000_000
# Each level of entities is ten of the level below.
ENTITIES = '<!ENTITY a0 "x">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))


def cap():
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))


def capped(root, *arguments, **streams):
    streams.setdefault("stdin", subprocess.DEVNULL)
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=root, preexec_fn=cap, capture_output=True, text=True, **streams
    )


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # it reserves memory for each core
    files = {"enface.toml": SETTINGS, "source/a.md": ENGLISH, "target/a.md": FRENCH}
    return plant(tmp_path, files)


def write(path, head, piece, times):
    """A name in .gz holds a hundred times as much, which is more than the memory."""
    if path.suffix == ".gz":
        path.write_bytes(gzip.compress(head.encode()) + gzip.compress(piece.encode() * times) * 100)
    else:
        path.write_bytes(head.encode() + piece.encode() * times)


@pytest.mark.parametrize(
    ("command", "name", "head", "piece", "times", "message"),
    [
        ("check", "target/a.md", "", "word \n", 6 * MILLION, "limit of 32 MB"),
        ("check", "source/a.md", "", "\r", 30 * MILLION, "1,000,000 lines"),
        ("update", "target/a.md", "a\n", "word ", MILLION, "2,000,000 characters in line 2"),
        ("check", "target/a.md", "", "mot 1 ", 5000, "line 1: .* 20,000 characters"),
        ("align source/a.md b.md", "b.md", "", "a\n\n", MILLION, "1,000,000 lines"),
        ("draft source/a.md target/a.md b.md", "b.md", "", "> ", 2 * MILLION, "2,000,000"),
        ("import a.po.gz", "a.po.gz", "", "# note\n", 2 * MILLION, "limit of 32 MB"),
        ("import a.tsv.gz", "a.tsv.gz", "a\t", "b", 12 * MILLION, "line 1: longer than 1,000,000"),
        ("import a.csv.gz", "a.csv.gz", 'en,fr\na,"', "long\n", 3 * MILLION, "line 2: a quoted"),
        ("import a.tmx.gz", "a.tmx.gz", "<tmx><tu>", "word", 3 * MILLION, "more than 8 MB"),
        ("import a.tmx.gz", "a.tmx.gz", '<tmx a="', "b", 12 * MILLION, "more than 8 MB"),
        ("import a.xlf", "a.xlf", "<xliff>", "<group>", MILLION, "more than 100 deep"),
        ("import a.tmx", "a.tmx", f"<!DOCTYPE tmx [{ENTITIES}]><tmx>", "&a12;", 1, "entity a0"),
        ("check", "terms.tsv.gz", "", "lid\tcapot\n", 2 * MILLION, "limit of 32 MB"),
        ("check", "terms.tsv", "", "a\tb\n", 500_001, "500,000 terms"),
        ("check", "terms.tsv", "lid\t", "capot ", 100_000, "longer than 1,000 characters"),
        ("status", "enface.toml", "", "# note\n", MILLION, "limit of 1 MB"),
        ("status", "enface.toml", "a", ".a", 400_000, "nested too deeply"),
        ("status", "enface.toml", "a = ", "{a = [", 100_000, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_command_names_the_file_and_the_limit(root, command, name, head, piece, times, message):
    write(root / name, head, piece, times)
    done = capped(root, "-m", "enface", *command.split())
    assert done.returncode == 2, done.stderr
    assert re.search(f"{name}.*{message}", done.stderr.replace("\\", "/"))


@pytest.mark.parametrize("command", ["match", "fragment"])
def test_a_query_without_end(root, command):
    endless = [sys.executable, "-c", "import os\nwhile True: os.write(1, b'word ' * 999)"]
    with subprocess.Popen(endless, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as writer:
        done = capped(root, "-m", "enface", command, stdin=writer.stdout)
        writer.kill()
    assert done.returncode == 2, done.stderr
    assert "standard input, line 1: longer than" in done.stderr


def test_an_embedded_picture_is_no_long_line(root):
    picture = f"![](data:image/png;base64,{'iV1+Bw/0' * 400_000}) "
    plant(root, {"source/a.md": picture + ENGLISH, "target/a.md": picture + FRENCH})
    done = capped(root, "-m", "enface", "check", "--json")
    assert (done.returncode, done.stdout) == (0, "[]\n")


READ_ODD_TEXTS = r"""
from enface.formats import po
from enface.formats.document import Document
from enface.formats.markdown import read_markdown
from enface.formats.po_messages import read_catalogue
from enface.memory.glossary import Glossary, Term
from enface.text.decoding import decode
from enface.text.sentences import sentence_spans

size = 300_000
unclosed = [("", "> {/* enface:\n"), (":::tip[", "{"), ("", "[a](")]
for head, piece in [("", "> "), ("", "- "), *unclosed]:
    text = head + piece * (size // len(piece)) + "Deep."
    assert Document(read_markdown, text).blocks
assert Document(read_markdown, "<!--\n" * size + "--> Text.").blocks
for piece in ("(", "**a ", "<a ", "!", "`a "):
    assert sentence_spans(piece * (size // len(piece)) + ". End.", "en")
text = 'msgid "a"\nmsgstr ""\n' + '"many words"\n' * size
assert len(read_catalogue(text, "a.po").messages) == len(list(po.entries(text))) == 1
assert decode(b"\n" * size, "a.md")
assert not Glossary([Term("lid", "capot")], "en", "fr").in_source("lid.js " * (size // 7))
"""


def test_deep_nesting_and_unclosed_markup_are_read(root):
    done = capped(root, "-c", READ_ODD_TEXTS)
    assert done.returncode == 0, done.stderr


PASTE_TOO_MUCH = r"""
from pathlib import Path
from enface.evaluate.editor import Editor

with Editor(Path.cwd(), Path.cwd() / "target/a.md", lambda *_: None) as editor:
    editor.type("word " * 4_000_000)
    assert editor.ghost() == ""
    print(*editor.wait_until_ready())
"""


def test_the_server_names_the_limit_and_goes_on(root):
    (root / "target/a.md").unlink()
    done = capped(root, "-c", PASTE_TOO_MUCH)
    assert done.returncode == 0, done.stderr
    assert "a.md has more than the limit of 2,000,000 characters in line 1" in done.stdout


def test_a_document_is_served_again_once_it_has_shrunk(root):
    (root / "target/a.md").unlink()
    session = Session(root)
    try:
        assert session.hover("a\n" * (MILLION + 1) + "$0") == ""
        assert "a.md has more than the limit of 1,000,000 lines" in session.messages[-1]
        assert ENGLISH.strip() in session.hover("$0")
        assert session.workspace.status()["problems"] == []
    finally:
        session.workspace.close()
