"""Runs the server on standard input and output."""

import gc
import logging
import os
import sys
import threading
from contextlib import closing, suppress
from typing import BinaryIO

from enface.lsp.handshake import shake_hands
from enface.session.garbage import put_off_collections

# How long a background thread may keep the interpreter from the one that answers. Python's 5 ms
# would be paid several times over on each key while a model loads.
_SWITCH_INTERVAL_S = 0.001


class _SharedWriter:
    """Writes whole messages, from any thread."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._lock = threading.Lock()

    def write(self, data: bytes) -> None:
        # If the editor has gone, the end of its input stops the server.
        with self._lock, suppress(OSError, ValueError):
            self._stream.write(data)
            self._stream.flush()

    def close(self) -> None:
        with self._lock, suppress(OSError):
            self._stream.close()


def serve() -> int:
    """Answers the editor until it leaves, and returns the exit status."""
    incoming, outgoing = _claim_streams()
    with incoming, closing(_SharedWriter(outgoing)) as writer:
        client = shake_hands(incoming, writer.write)
        if client is None:
            return 0
        logging.basicConfig(format="%(asctime)s %(name)s: %(message)s")
        # pygls warns of each cancellation that comes after its answer, which is nearly every one.
        logging.getLogger("pygls").setLevel(logging.ERROR)
        sys.setswitchinterval(_SWITCH_INTERVAL_S)
        # The protocol's classes are many and live for ever. Searching them for garbage would slow
        # the start, and then every full collection.
        gc.disable()
        from enface.lsp.server import Server

        server = Server(client, writer)
        gc.freeze()
        put_off_collections()
        gc.enable()
        return server.answer(incoming)


def _claim_streams() -> tuple[BinaryIO, BinaryIO]:
    """Takes both streams for the protocol, so no library or child process can use them."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    os.dup2(2, 1)
    return incoming, outgoing
