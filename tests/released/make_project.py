"""Has a release of enface make a small project with every kind of stored data.

usage: PYTHONPATH=RELEASE/server python tests/released/make_project.py RELEASE FOLDER
RELEASE is a checkout. 50c47b9/ was made so, from that commit, and must never be edited.
The pages are the release's sample. They and the sentences here are model-written.
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

from client import Editor, enface

SETTINGS = """\
source-language = "en"
target-languages = ["fr"]

[[documents]]
source = "en/{path}"
target = "{lang}/{path}"

[[documents]]
target = "notes/{path}"

[neural]
model = "off"

[keylog]
enabled = true
"""
IMPORTED = """\
The shed is locked.\tLa remise est fermée.
The shed is empty.\tLa remise est vide.
The shed is old.\tLa remise est vieille.
The shed is small.\tLa cabane est petite.
Close the gate.\tFermez la grille.
Sharpen the spade.\tAffûtez le pique.
"""
CACHES = ("models", "index", "cache", "*.lock", "log-terms.*", "*-shm", "*-wal")


def fill(root, sample):
    for language in ("en", "fr"):
        (root / language).mkdir()
        for page in ("sowing.md", "watering.md"):
            shutil.copy(sample / language / page, root / language)
    (root / "notes").mkdir()
    (root / "notes/diary.md").write_bytes(b"Voici the shed.\n")
    (root / "enface.toml").write_bytes(SETTINGS.encode())
    (root / "client.tsv").write_bytes(IMPORTED.encode())
    enface(root, "import", "client.tsv")
    (root / "client.tsv").unlink()
    enface(root, "train")
    enface(root, "unit", "correct", "Sharpen the spade.", "Affûtez la bêche.")
    enface(root, "unit", "delete", "Water the soil, not the leaves.")
    enface(root, "confirm", "fr/watering.md")


def edit(root):
    with Editor(root, "fr/sowing.md") as editor:
        editor.type("", over="attendez")
        for key in "patientez":
            time.sleep(0.15)
            editor.type(key)
        editor.type("1 000", over=editor.text[editor.text.index("200") - 2 :][:5])
        assert "number" in editor.findings()
        actions = editor.actions("1 000")
        editor.run(**next(a for a in actions if a["title"].startswith("Dismiss"))["command"])
        editor.save()
        time.sleep(3)  # this release does not wait for its writes at exit
    with Editor(root, "notes/diary.md") as editor:
        actions = editor.actions("the shed", "refactor.rewrite.translate")
        (chosen,) = (action for action in actions[1:] if "“la cabane”" in action["title"])
        editor.type("la cabane", over="the shed")
        editor.run(**chosen["command"])
        editor.save()
        time.sleep(3)


def revise(root):
    for page, old, new in (
        ("en/sowing.md", b"Tomatoes and beans need", b"Peppers and melons prefer"),
        ("en/watering.md", b"plants every day", b"plants after a storm"),
    ):
        (root / page).write_bytes((root / page).read_bytes().replace(old, new))


def main(release, folder):
    with tempfile.TemporaryDirectory() as name:
        root = Path(name).resolve()
        fill(root, release / "server/enface/evaluate/sample/docs")
        edit(root)
        enface(root, "train")  # the last writer to close leaves the whole memory in one file
        revise(root)
        assert not any(log.stat().st_size for log in root.glob(".enface/*-wal"))
        shutil.copytree(root, folder, ignore=shutil.ignore_patterns(*CACHES))
    # Under its own name, it would hide the memory and the logs from this repository.
    (folder / ".enface/.gitignore").rename(folder / ".enface/gitignore")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
