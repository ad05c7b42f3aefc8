"""The extension's search for Python, in Node, among scripts that answer as other Pythons would.

Node is told that it is on Windows, so the machine's own Python is not among the usual places.
"""

import subprocess

import pytest

from editors.vscode_driver import NODE, VSIX, require_vscode

SEARCH = """
Object.defineProperty(process, "platform", { value: "win32" });
require(process.argv[1]).findPython(".", new AbortController().signal)
  .then(console.log, (error) => console.log(error.message));
"""


def python(version):
    return f"echo {version}; echo {f'C:/Zoë/{version}'.encode().hex()}"


@pytest.fixture(scope="module")
def module(tmp_path_factory):
    require_vscode()
    file = tmp_path_factory.mktemp("search") / "python.js"
    esbuild = ["node_modules/.bin/esbuild", "src/python.ts", "--bundle", "--platform=node"]
    options = {"cwd": VSIX.parent, "env": {"PATH": str(NODE.parent)}}
    subprocess.run([*esbuild, f"--outfile={file}"], check=True, **options)
    return file


@pytest.mark.parametrize(
    ("programs", "answer"),
    [
        ({}, "No Python was found. Install Python 3.11 or later"),
        ({"python.exe": "echo Install it from the Store; exit 1"}, "No Python was found."),
        ({"python.exe": python("3.9")}, "Python 3.9 is too old. Install Python 3.11 or later"),
        ({"python.exe": "echo 3.12; exit 1"}, "python.exe lacks the venv module"),
        ({"python.exe": python("3.15")}, "C:/Zoë/3.15"),
        ({"py.exe": python("3.15"), "python.exe": python("3.11")}, "C:/Zoë/3.11"),
        ({"py.exe": f'[ "$1" = -3.12 ] || exit 103; {python("3.12")}'}, "C:/Zoë/3.12"),
        ({"../python.exe": python("3.12")}, "No Python was found."),  # in the working folder
    ],
)
def test_a_fit_python_is_found_or_the_lack_is_named(module, tmp_path, programs, answer):
    folder = tmp_path / "bin"
    folder.mkdir()
    for name, body in programs.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    variables = {"PATH": f".::{folder}", "HOME": str(tmp_path)}
    command = [NODE, "-e", SEARCH, module]
    assert answer in subprocess.check_output(command, cwd=tmp_path, env=variables).decode()
