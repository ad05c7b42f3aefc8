"""Progress and warnings on standard error."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from enface.progress import Report

_BAR_WIDTH = 20
_REDRAW_S = 0.1
_LOG_STEP_S = 1.0
_LOG_REPEAT_S = 5.0


def warn(*problems: object) -> None:
    for problem in problems:
        print(f"enface: {problem}", file=sys.stderr)


def print_result(line: str) -> None:
    """At once, and clear of a progress bar."""
    if sys.stderr.isatty():
        blank = " " * (shutil.get_terminal_size().columns - 1)
        print(f"\r{blank}\r", end="", file=sys.stderr, flush=True)
    print(line, flush=True)


@contextmanager
def progress_bar() -> Iterator[Report]:
    """Gives `report(step, fraction)`: a live line on a terminal, and a few plain lines in a log."""
    live = sys.stderr.isatty()
    shown_step, shown_at, width = "", time.monotonic(), 0

    def report(step: str, fraction: float) -> None:
        nonlocal shown_step, shown_at, width
        pause = _REDRAW_S if live else _LOG_REPEAT_S if step == shown_step else _LOG_STEP_S
        if time.monotonic() - shown_at < pause:
            return
        shown_step, shown_at = step, time.monotonic()
        fraction = min(max(fraction, 0.0), 1.0)
        if live:
            bar = "#" * round(fraction * _BAR_WIDTH)
            line = f"[{bar:<{_BAR_WIDTH}}] {fraction:4.0%} {step}"
            line = line[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
            width = len(line)
        else:
            print(f"{step}: {fraction:.0%}", file=sys.stderr, flush=True)

    try:
        yield report
    finally:
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
