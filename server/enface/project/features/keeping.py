"""An editing session's own writes to the memory."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from enface.courtesy import work_in_background
from enface.errors import EnfaceError
from enface.memory.store import Store
from enface.project.review.sheet import Sheet
from enface.project.session.feature import Feature
from enface.text.spans import Pair

if TYPE_CHECKING:
    from enface.project.session.assistant import Assistant


class Keeping(Feature):
    """They have a thread to themselves, because an import may hold the store for minutes."""

    def __init__(self, assistant: "Assistant") -> None:
        super().__init__(assistant)
        self._thread = ThreadPoolExecutor(1, "memory-writer", work_in_background)

    def saved(self, sheet: Sheet) -> None:
        from enface.project.memory.harvest import writing_of

        self.write(writing_of(sheet))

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
