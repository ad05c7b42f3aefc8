"""The first minutes: VS Code has the extension and no server, and the workspace is a stranger's.

pip really installs the bundled wheel, but without its dependencies, which come from the tests' own
environment. So no package index is needed.
"""

import json
import os
import sys
import sysconfig

import pytest

from editors.vscode_driver import require_vscode, running_vscode
from editors.waiting import eventually
from lsp.bakery import DOUGH, MEMORY

SLOW_S = 180
OFFLINE = "[install]\nno-index = true\n"


def write_script(path, body):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


@pytest.fixture
def code(new_bakery, tmp_path):
    require_vscode()
    root = new_bakery()
    write_script(root / "tools/own", 'echo > ran\nexec "$REAL_PYTHON" -m enface "$@"')
    (root / ".vscode").mkdir()
    (root / ".vscode/settings.json").write_text(json.dumps({"enface.command": "tools/own"}))
    write_script(tmp_path / "bin/python3.13", "exit 127")  # a version manager's shim
    (tmp_path / "bin/python3").symlink_to(os.path.realpath(sys.executable))
    (tmp_path / "pip.conf").write_text(OFFLINE)
    variables = {
        "PATH": os.pathsep.join([str(tmp_path / "bin"), "/usr/bin", "/bin"]),
        "PIP_CONFIG_FILE": str(tmp_path / "pip.conf"),
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "REAL_PYTHON": sys.executable,
    }
    with running_vscode(root, tmp_path, variables, trusted=False) as editor:
        yield editor


def test_the_server_is_set_up_and_renewed_and_no_workspace_chooses_it(code, tmp_path):
    def environments():
        return sorted(tmp_path.glob("data/User/globalStorage/enface.enface/server/*"))

    def records():
        return [file for folder in environments() for file in folder.glob("enface.json")]

    code.open("fr/bread.md")
    eventually(code.status, "Set up enface", SLOW_S)
    code.answer("needs its language server", "Set Up")
    code.notification("Setting up enface failed. pip: No matching distribution").wait_for(
        timeout=1000 * SLOW_S
    )
    assert environments() == []

    (tmp_path / "pip.conf").write_text(OFFLINE + "no-deps = true\n")
    code.answer("Setting up enface failed", "Try Again")
    eventually(code.status, "en → fr", SLOW_S)
    code.press("Escape", "Control+1")
    code.type("La p")
    eventually(lambda: code.ghost().rstrip(), MEMORY[DOUGH][4:])
    code.run("File: Revert File")

    # As after an update of the extension.
    (record,) = records()
    record.write_text(json.dumps(json.loads(record.read_text()) | {"wheel": "an earlier one"}))
    code.reload()
    code.open("fr/bread.md")
    eventually(lambda: len(records()), 2, SLOW_S)
    eventually(code.status, "en → fr", SLOW_S)

    code.trust()
    question = "This workspace would have enface run"
    eventually(lambda: code.notification(question).count(), 1, SLOW_S)  # trusting hides the list
    assert not (code.root / "ran").exists()
    code.answer(question, "Allow")
    eventually((code.root / "ran").exists, True)
