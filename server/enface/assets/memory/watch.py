"""Notices a change to `memories`, which an editor does not report outside its workspace."""

import time

from enface.formats.memory_file import is_memory_file
from enface.project.files import fingerprint
from enface.project.listed_files import listed_files
from enface.project.project import Project

_INTERVAL_S = 1.0
_REST = 100  # times the length of a look, since a pattern may lead through a large tree


class MemoryWatch:
    """`interval` is the seconds to wait before asking; None where there is nothing to watch."""

    def __init__(self, project: Project) -> None:
        self.interval: float | None = None
        self._project = project
        self._first = self._look()

    def changed(self) -> bool:
        """Since the watch was made."""
        return self._look() != self._first

    def _look(self) -> object:
        if not (patterns := self._project.config.memories):
            return None
        began = time.thread_time()
        files, _ = listed_files(self._project, "memories", patterns, is_memory_file)
        self.interval = max(_INTERVAL_S, _REST * (time.thread_time() - began))
        return files, fingerprint(files)
