"""A project that uses every feature, and every command that can be run in it."""

import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import NamedTuple

import garden
import kettle as k
from enface.cli.main import main
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.log_file import head_bytes
from enface.project.project import Project
from trees import FOLDERS, LANGUAGES, fork, plant

ENFACE = [sys.executable, "-P", "-m", "enface"]
SETTINGS = f"""\
{LANGUAGES}memories = ["memory.tsv"]
glossaries = ["terms.tsv"]
{FOLDERS}
[[documents]]
target = "po/{{lang}}.po"
[[documents]]
target = "fork/{{path}}"
source-ref = "upstream/main"
[neural]
model = "off"
[keylog]
enabled = true
"""
LOG = ".enface/logs/old.msgpack"
IMPORTED = "The shed is locked.", "La remise est fermée."
_HEADER = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n'
_PAIR = "source/a.md", "target/a.md"

READERS = [
    ("match", IMPORTED[0]),
    ("concordance", "shed"),
    ("fragment",),
    ("check", "--fail-on", "error"),
    ("status",),
    ("update", "--dry-run"),
    ("log", "series", LOG),
]
# Each with a file that it makes or changes.
WRITERS = {
    ("import", "new.tsv"): ".enface/memory.sqlite3",
    ("unit", "delete", garden.MEMORY[0].source): ".enface/memory.sqlite3",
    ("train",): ".enface/models/en_fr/current.msgpack",
    ("export", "out.tmx"): "out.tmx",
    ("align", *_PAIR, "-o", "out.tsv"): "out.tsv",
    ("draft", *_PAIR, "source/a.md", "-o", "out.md"): "out.md",
    ("update",): "target/a.md",
    ("confirm",): ".enface/records",
    ("log", "export", LOG, "-o", "out.xml"): "out.xml",
    ("log", "report", LOG, "-o", "out.html"): "out.html",
}


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def run(root, *arguments):
    """In this process. Any exception but a refusal fails the test."""
    stdin = sys.stdin
    with (
        chdir(root),
        redirect_stdout(StringIO()) as out,
        redirect_stderr(StringIO()) as err,
        Path(os.devnull).open() as sys.stdin,
    ):
        try:
            return Ran(main(arguments), out.getvalue(), err.getvalue())
        finally:
            sys.stdin = stdin


def build(root):
    """Trained and confirmed; then the source, the template and the memory have moved on."""
    files = {
        "enface.toml": SETTINGS,
        "memory.tsv": garden.as_tsv(garden.MEMORY[:40]),
        "first.tsv": garden.as_tsv([IMPORTED]),
        "new.tsv": garden.as_tsv(garden.UNSEEN),
        "terms.tsv": "kettle\tbouilloire\n",
        "source/a.md": k.SOURCE,
        "target/a.md": k.TARGET,
        "fork/b.md": f"{k.STORE}\n",
        "po/fr.po": f'{_HEADER}msgid "Open"\nmsgstr "Ouvrir"\n',
        "po/app.pot": f'{_HEADER}msgid "Open"\nmsgstr ""\n\nmsgid "Close"\nmsgstr ""\n',
        **dict.fromkeys(("out.tmx", "out.tsv", "out.md", "out.xml", "out.html"), "Last year's\n"),
    }
    fork(root, files)
    for command in (("import", "first.tsv"), ("train",), ("confirm",), ("check",)):
        assert run(root, *command).status < 2
    project = Project.find(root)
    project.keep_copy(project.source_of(root / "fork" / "b.md"))
    (root / LOG).parent.mkdir()
    (root / LOG).write_bytes(
        head_bytes(Log("a.md", start_text="La", target_language="fr", began=1.0))
    )
    moved_on = {"source/a.md": k.BLUE, "memory.tsv": garden.as_tsv(garden.MEMORY[:80])}
    return plant(root, moved_on)


def contents(folder, but=()):
    files = (path for path in folder.rglob("*") if path.is_file())
    named = {path.relative_to(folder).as_posix(): path for path in files}
    return {name: path.read_bytes() for name, path in named.items() if not name.startswith(but)}


def work(root):
    """All that no fault may cost: the user's files, records and logs, and what they imported."""
    with Project.find(root).open_store(read_only=True) as store:
        store.verify()
        imported = [unit.target for unit in store.exact(IMPORTED[0])]
    caches = (".git/", *(f".enface/{name}" for name in ("memory", "models", "cache", "sources")))
    return contents(root, but=caches) | {"imported": imported}


def rerun(request, *prefix, **environment):
    """Runs the tests of the caller's file again, in a process that `prefix` restricts."""
    pytest = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", request.path]
    base = request.getfixturevalue("tmp_path") / "again"
    done = subprocess.run(
        [*prefix, *pytest, f"--basetemp={base}", f"--deselect={request.node.nodeid}"],
        cwd=request.config.rootpath,
        env=os.environ | environment | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "skipped" not in done.stdout.splitlines()[-1]
