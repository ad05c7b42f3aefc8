"""What Windows and macOS do differently, as far as any system can show it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from pygls import uris

from enface.errors import EnfaceError
from enface.lsp import documents
from enface.project import files
from faults.workshop import ENFACE, IMPORTED, run


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///c%3A/Mes%20pages/%C3%A9t%C3%A9.md", PureWindowsPath(r"C:\Mes pages\été.md")),
        ("file:///C:/site/a%23;b.md", PureWindowsPath(r"c:\SITE\a#;b.md")),
        ("file://office/work/a.md", PureWindowsPath(r"\\office\work\a.md")),
        ("file://localhost/C:/a.md", PureWindowsPath(r"C:\a.md")),
        ("file://localhost/Users/a.md", PurePosixPath("/Users/a.md")),
        ("file:/Users/a%2520b.md", PurePosixPath("/Users/a%20b.md")),
    ],
)
def test_the_addresses_that_editors_send(monkeypatch, uri, path):
    monkeypatch.setattr(uris, "IS_WIN", isinstance(path, PureWindowsPath))
    monkeypatch.setattr(documents, "Path", type(path))
    assert documents.path_of(uri) == path


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (3, b"old")])
def test_a_file_that_another_program_holds_open(tmp_path, monkeypatch, refusals, content):
    def replace(draft, path):
        if next(attempts) < refusals:
            raise PermissionError(13, "Access is denied")
        os.replace(draft, path)  # noqa: PTH105

    attempts, path = iter(range(9)), tmp_path / "a.md"
    path.write_bytes(b"old")
    monkeypatch.setattr(files, "_RETRIES_S", (0, 0))
    monkeypatch.setattr(Path, "replace", replace)
    try:
        with files.replacing(path) as file:
            file.write(b"new")
    except EnfaceError as error:
        assert str(error) == f"{path} cannot be written: Access is denied"
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [content]


def test_redirected_output_is_utf8_whatever_the_locale(root):
    legacy = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*ENFACE, "match", IMPORTED[0]]
    assert IMPORTED[1].encode() in subprocess.check_output(
        command, cwd=root, env=os.environ | legacy
    )


@pytest.mark.skipif(sys.platform != "linux", reason="such a name cannot exist")
def test_a_folder_whose_name_is_in_a_legacy_code_page(root, start):
    moved = shutil.move(root, root.with_name(os.fsdecode(b"\xe9t\xe9 100% #1?")))
    assert run(moved, "train").status == 0
    session = start(moved)
    assert session.ghost("# La bouilloire\n\nRempli").startswith("ssez")
    assert session.messages == []
