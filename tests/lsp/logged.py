"""Switching the keystroke log on, and reading what it wrote."""

from pathlib import Path

from enface.features.keylog.core.events import Log
from enface.features.keylog.core.log_file import read_log


def log_keys(root: Path) -> Path:
    with (root / "enface.toml").open("a") as settings:
        settings.write("\n[keylog]\nenabled = true\n")
    return root


def logs_in(root: Path) -> list[Log]:
    files = {path.name: path.read_bytes() for path in sorted(root.glob(".enface/logs/*"))}
    return [read_log(data, name) for name, data in files.items() if data]
