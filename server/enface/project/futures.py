"""Answers that come later."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")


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
