"""The `enface` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from enface import __version__
from enface.errors import EnfaceError

# In the order of the help: a module of this package, and its function that adds the command.
# Every module is loaded for every command, so each imports what it needs only when it runs.
_COMMANDS = (
    "demo.register",
    "init.register",
    "serve.register",
    "memory.register_import",
    "memory.register_export",
    "memory.register_train",
    "queries.register_match",
    "queries.register_concordance",
    "memory.register_unit",
    "fragment.register",
    "align.register",
    "draft.register",
    "update.register",
    "confirm.register",
    "check.register",
    "status.register",
    "doctor.register",
    "log.register",
    "evaluate.register",
)

# As a shell reports a process that SIGINT or SIGPIPE ended.
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy console must not end a command
            # Into a file or a pipe Windows would use a code page, which lacks most letters.
            own = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if own else "utf-8", errors="backslashreplace")
    try:
        arguments = _parser().parse_args(argv)
        status: int = arguments.run(arguments)
        if not sys.stdout.closed:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except (EnfaceError, OSError) as error:
        print(f"enface: {error}", file=sys.stderr)
        return 2
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="enface",
        description="A language server for translators.",
        epilog="`enface COMMAND --help` explains a command, with an example.",
    )
    parser.add_argument("--version", action="version", version=f"enface {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module, register = name.split(".")
        getattr(import_module(f"enface.cli.{module}"), register)(commands)
    return parser
