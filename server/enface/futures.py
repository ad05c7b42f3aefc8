"""Answers that come later."""

import logging
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from typing import TypeAlias, TypeVar

from enface.errors import CancelledError

_First = TypeVar("_First")
_Result = TypeVar("_Result")

Answer: TypeAlias = _Result | Future[_Result]  # now, or later

_log = logging.getLogger(__name__)


def now(value: _Result) -> Future[_Result]:
    future: Future[_Result] = Future()
    future.set_result(value)
    return future


def settle(future: Future[_Result], work: Callable[[], Answer[_Result]]) -> None:
    """Gives the future the work's answer, when that comes, or its error."""
    try:
        answer = work()
    except Exception as error:
        future.set_exception(error)
        return
    if isinstance(answer, Future):
        answer.add_done_callback(lambda done: settle(future, done.result))
    else:
        future.set_result(answer)


def after(future: Future[_First], work: Callable[[_First], Answer[_Result]]) -> Future[_Result]:
    """The work runs on whichever thread finishes the future."""
    following: Future[_Result] = Future()
    future.add_done_callback(lambda _: settle(following, lambda: work(future.result())))
    return following


def gathered(parts: Iterable[Callable[[], Answer[Sequence[_Result]]]]) -> Future[list[_Result]]:
    """Runs them all, for their items in order. One that fails is logged, and the others count."""
    whole: Future[list[_Result]] = Future()
    futures: list[Future[Sequence[_Result]]] = []
    for part in parts:
        futures.append(Future())
        settle(futures[-1], part)

    def collect(items: list[_Result], waiting: Sequence[Future[Sequence[_Result]]]) -> None:
        if waiting:
            waiting[0].add_done_callback(lambda done: collect(items + _items(done), waiting[1:]))
        else:
            whole.set_result(items)

    collect([], futures)
    return whole


def _items(done: Future[Sequence[_Result]]) -> list[_Result]:
    if (error := done.exception()) and not isinstance(error, CancelledError):
        _log.error("a part of an answer failed", exc_info=error)
    return [] if error else list(done.result())
