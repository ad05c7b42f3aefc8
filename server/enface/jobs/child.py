"""Training and model conversion in a process of their own, so that the server goes on answering.

The parent writes one line of JSON, the project. The child answers with a line for each step, and
stops at once if the parent goes away.
"""

import json
import os
import selectors
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from enface.errors import EnfaceError
from enface.progress import Report
from enface.project.config import Config, DocumentRule
from enface.project.project import Project

_WINDOWS_FLAGS = ("BELOW_NORMAL_PRIORITY_CLASS", "CREATE_NO_WINDOW")


class ChildProcess:
    """The task is `train`, `convert`, `download` or `terms`."""

    def __init__(self, project: Project, task: str) -> None:
        # -P keeps the current folder, which may be a stranger's project, off the import path.
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", "-m", __spec__.name, task],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=sum(getattr(subprocess, flag, 0) for flag in _WINDOWS_FLAGS),
        )
        assert process.stdin and process.stdout
        self._pipes, self._unread = (process.stdin, process.stdout), b""
        with suppress(OSError):  # a child that has died is reported by `poll`
            process.stdin.write(json.dumps(asdict(project), default=str).encode() + b"\n")
            process.stdin.flush()

    def poll(self, report: Report) -> list[str] | None:
        """It never waits. None until the task is over; then a message for each problem."""
        output = self._pipes[1].fileno()
        while _is_readable(output):
            if not (chunk := os.read(output, 1 << 16)):
                self.kill()
                return [
                    f"Background work stopped unexpectedly (status {self._process.returncode}). "
                    "Run `enface train` in a terminal to see why."
                ]
            *lines, self._unread = (self._unread + chunk).split(b"\n")
            for answer in map(json.loads, lines):
                if "problems" in answer:
                    self.kill()
                    return list(answer["problems"])
                report(answer["step"], answer["done"])
        return None

    def kill(self) -> None:
        """Safe at any moment: the store and the models change atomically."""
        self._process.kill()
        self._process.wait()
        for pipe in self._pipes:
            with suppress(OSError):
                pipe.close()


def _is_readable(pipe: int) -> bool:
    """Whether a read would return at once, with bytes or at the end."""
    if sys.platform == "win32":  # where `select` takes only sockets
        import _winapi
        import msvcrt

        try:
            return bool(_winapi.PeekNamedPipe(msvcrt.get_osfhandle(pipe))[0])
        except OSError:
            return True
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, selectors.EVENT_READ)
        return bool(selector.select(0))


def _project_from(fields: dict[str, Any]) -> Project:
    def frozen(values: dict[str, Any]) -> dict[str, Any]:
        return {key: tuple(one) if isinstance(one, list) else one for key, one in values.items()}

    config = frozen(fields["config"])
    config["documents"] = tuple(DocumentRule(**frozen(rule)) for rule in config["documents"])
    fields.update(root=Path(fields["root"]), config=Config(**config))
    return Project(**fields)


def _answer(**fields: object) -> None:
    sys.stdout.write(json.dumps(fields) + "\n")
    sys.stdout.flush()


def _leave_with_parent(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(1)


def _report(step: str, done: float) -> None:
    _answer(step=step, done=done)


def _do(task: str, project: Project) -> list[str]:
    if task == "train":
        from enface.jobs.training import train

        return train(project, _report, thorough=False).problems
    if task == "terms":
        from enface.features.keylog.terms import study_logs

        study_logs(project)
        return []
    from enface.assets.neural.models import prepare

    prepare(project, task == "download", _report)
    return []


def _work() -> None:
    if hasattr(os, "nice"):
        with suppress(OSError):  # a sandbox may forbid it
            os.nice(10)
    project = _project_from(json.loads(sys.stdin.buffer.readline()))
    # On Windows, loading a library hangs while another thread waits on standard input itself.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_leave_with_parent, args=[pipe], daemon=True).start()
    # What a compiled library prints must not come between the answers.
    sys.stdout = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    try:
        _answer(problems=_do(sys.argv[1], project))
    except (EnfaceError, OSError) as error:
        _answer(problems=[str(error)])


if __name__ == "__main__":
    _work()
