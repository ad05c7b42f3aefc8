"""An editing session's own writes to the memory."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from enface.errors import EnfaceError
from enface.memory.store import Store
from enface.priority import mark_background
from enface.review.feature import Feature
from enface.review.snapshot import Snapshot
from enface.spans import Pair

if TYPE_CHECKING:
    from enface.session.project_session import ProjectSession


class Keeping(Feature):
    """They have a thread to themselves, because an import may hold the store for minutes."""

    def __init__(self, assistant: "ProjectSession") -> None:
        super().__init__(assistant)
        self._thread = ThreadPoolExecutor(1, "memory-writer", mark_background)

    def saved(self, snapshot: Snapshot) -> None:
        from enface.jobs.harvest import writing_of

        self.write(writing_of(snapshot))

    def withdraw(self, pair: Pair, correction: str | None = None) -> None:
        self.write(lambda store: store.withdraw(pair, correction)).add_done_callback(
            lambda _: self.assistant.withdrawn(pair, correction)
        )

    def write(self, change: Callable[[Store], object]) -> Future[None]:
        def job() -> None:
            try:
                with self.project.open_store() as store:
                    change(store)
            except EnfaceError as error:
                self.assistant.complain(str(error))

        return self._thread.submit(job)

    def close(self) -> None:
        self._thread.shutdown(wait=False)
