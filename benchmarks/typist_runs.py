"""Sets up projects, and has the reference typist type into them through the real server."""

import json
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from corpora import data_folder

ENFACE = [sys.executable, "-m", "enface"]
_CONFIGURATION = """\
source-language = "{source}"
target-languages = ["{target}"]

[[documents]]
source = "source/{{path}}"
target = "target/{{path}}"

[neural]
model = "{model}"
"""


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    processor_seconds: float


def new_project(folder: Path, languages: str = "en-fr", model: str = "off") -> Path:
    source, target = languages.split("-")
    folder.mkdir(parents=True)
    settings = _CONFIGURATION.format(source=source, target=target, model=model)
    (folder / "enface.toml").write_text(settings)
    return folder


def enface(project: Path, *arguments: str | Path) -> Cost:
    began = time.perf_counter()
    process = subprocess.Popen([*ENFACE, *arguments], cwd=project, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, int(arguments[0] == "check")):
        sys.exit(f"enface {arguments[0]} failed")
    return Cost(
        time.perf_counter() - began, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime
    )


def typist(
    project: Path, *arguments: str | Path, server: Sequence[str] = ENFACE
) -> dict[str, float]:
    """The typist's figures, and the server's peak resident memory (Linux only)."""
    tool = data_folder().parent / "tools" / "typist.py"
    command = [
        sys.executable,
        tool,
        project,
        "--server",
        shlex.join([*server, "serve"]),
        *arguments,
    ]
    peak_kb = 0
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while process.poll() is None:
            peak_kb = max(peak_kb, _peak_of_children(process.pid))
            time.sleep(0.2)
        output = process.communicate()[0]
    if process.returncode:
        sys.exit("the typist failed")
    return dict(json.loads(output), server_mb=round(peak_kb / 1024))


def _peak_of_children(pid: int) -> int:
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        lines = [
            line for c in children for line in Path(f"/proc/{c}/status").read_text().split("\n")
        ]
    except OSError:
        return 0
    return max((int(line.split()[1]) for line in lines if line.startswith("VmHWM")), default=0)
