"""Answers that come later."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")

_log = logging.getLogger(__name__)


def now(value: First) -> Future[First]:
    future: Future[First] = Future()
    future.set_result(value)
    return future


def then(future: Future[First], convert: Callable[[First], Second]) -> Future[Second]:
    """`convert` runs on whichever thread finishes the future."""
    converted: Future[Second] = Future()

    def finish(_: object) -> None:
        try:
            converted.set_result(convert(future.result()))
        except Exception as error:
            converted.set_exception(error)

    future.add_done_callback(finish)
    return converted


def gathered(futures: Sequence[Future[Sequence[First]]]) -> Future[list[First]]:
    """All their items, in order. One that fails is logged, and the others still count."""
    whole: Future[list[First]] = Future()
    items: list[First] = []

    def wait_for(index: int) -> None:
        if index == len(futures):
            whole.set_result(items)
        else:
            futures[index].add_done_callback(lambda done: take(index, done))

    def take(index: int, done: Future[Sequence[First]]) -> None:
        if error := done.exception():
            _log.error("a part of an answer failed", exc_info=error)
        else:
            items.extend(done.result())
        wait_for(index + 1)

    wait_for(0)
    return whole


def after(future: Future[First], following: Callable[[First], Future[Second]]) -> Future[Second]:
    """Like `then`, for a step that itself answers later."""
    last: Future[Second] = Future()

    def pass_on(done: Future[Second]) -> None:
        if error := done.exception():
            last.set_exception(error)
        else:
            last.set_result(done.result())

    def go_on(done: Future[Future[Second]]) -> None:
        if error := done.exception():
            last.set_exception(error)
        else:
            done.result().add_done_callback(pass_on)

    then(future, following).add_done_callback(go_on)
    return last
