"""As much of an editor as it takes to work with the real server."""

import json
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Self

from enface.errors import EnfaceError
from enface.progress import Report
from enface.text.positions import IndexedText

_PATIENCE_S = 300
_CAPABILITIES = {
    "general": {"positionEncodings": ["utf-32"]},
    "window": {"workDoneProgress": True},
    "textDocument": {"inlineCompletion": {}},
}


class Editor:
    """Has one document open, with a cursor."""

    def __init__(
        self, root: Path, document: Path, report: Report = lambda step, done: None, text: str = ""
    ) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "enface", "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._report, self._path = report, document
        self._lines = IndexedText("", "utf-32")
        self.cursor = self._version = self._last_id = 0
        # Read at once, or the server would stall on a full pipe while nothing is asked of it.
        self._messages: SimpleQueue[dict[str, Any] | None] = SimpleQueue()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        self._request("initialize", rootUri=root.as_uri(), capabilities=_CAPABILITIES)
        self._send(method="initialized", params={})
        self.open(document, text)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: Any) -> None:
        assert self.process.stdin
        self.process.stdin.close()  # which stops the server
        self._listener.join(_PATIENCE_S)
        self.process.__exit__(*failure)

    @property
    def text(self) -> str:
        return self._lines.text

    def open(self, path: Path, text: str = "") -> None:
        if self._version:
            self._notify("didClose", {})
        self._path, self.cursor = path, 0
        self._version += 1
        self._lines = IndexedText(text, "utf-32")
        self._notify("didOpen", {"languageId": "", "version": self._version, "text": self.text})

    def wait_until_ready(self) -> list[str]:
        """Returns the problems that the server works around."""
        while True:
            status = self._request("workspace/executeCommand", command="enface.status")
            if status["ready"]:
                return list(status["problems"])
            time.sleep(0.05)

    def type(self, added: str, over: int = 0) -> None:
        """`over` characters after the cursor are replaced."""
        change = {"range": self._range(over), "text": added}
        self._lines.replace(self.cursor, self.cursor + over, added)
        self.cursor += len(added)
        self._version += 1
        self._notify("didChange", {"version": self._version}, contentChanges=[change])

    def save(self) -> None:
        self._path.write_bytes(self.text.encode())
        self._notify("didSave", {})

    def ghost(self) -> str:
        if not (answer := self._at_cursor("inlineCompletion", context={"triggerKind": 2})):
            return ""
        item = answer["items"][0]
        start, end = (item["range"][edge]["character"] for edge in ("start", "end"))
        return str(item["insertText"][end - start :])

    def hover(self) -> str:
        answer = self._at_cursor("hover")
        return str(answer["contents"]["value"]) if answer else ""

    def actions(self, *kinds: str, selected: int = 0) -> list[dict[str, Any]]:
        """For so many characters after the cursor."""
        context: dict[str, object] = {"diagnostics": [], "only": kinds or None}
        return self._at_cursor("codeAction", range=self._range(selected), context=context) or []

    def diagnostics(self) -> list[dict[str, Any]]:
        """Waits for the next review of the present text."""
        return next(
            list(message["params"]["diagnostics"])
            for message in self._incoming()
            if message.get("method") == "textDocument/publishDiagnostics"
            and message["params"].get("version") == self._version
        )

    def _range(self, length: int) -> dict[str, dict[str, int]]:
        edges = {"start": self.cursor, "end": self.cursor + length}
        return {
            edge: dict(zip(("line", "character"), self._lines.position(offset), strict=True))
            for edge, offset in edges.items()
        }

    def _at_cursor(self, method: str, **params: object) -> Any:
        place = {"textDocument": {"uri": self._path.as_uri()}, "position": self._range(0)["end"]}
        return self._request(f"textDocument/{method}", **place, **params)

    def _notify(self, method: str, document: dict[str, object], **params: object) -> None:
        params["textDocument"] = {"uri": self._path.as_uri(), **document}
        self._send(method=f"textDocument/{method}", params=params)

    def _request(self, method: str, **params: object) -> Any:
        self._last_id += 1
        self._send(id=self._last_id, method=method, params=params)
        answer = next(message for message in self._incoming() if "method" not in message)
        if "error" in answer:
            raise EnfaceError(f"The language server failed: {answer['error']['message']}")
        return answer["result"]

    def _send(self, **message: Any) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0"} | message).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def _incoming(self) -> Iterator[dict[str, Any]]:
        try:
            while message := self._messages.get(timeout=_PATIENCE_S):
                if "method" in message and "id" in message:
                    self._send(id=message["id"], result=None)
                elif message.get("method") == "$/progress":
                    if "message" in (work := message["params"]["value"]):
                        self._report(work["message"], work.get("percentage", 0) / 100)
                else:
                    yield message
        except Empty:
            self.process.kill()
        raise EnfaceError("The language server stopped unexpectedly.")

    def _listen(self) -> None:
        assert self.process.stdout
        length = 0
        try:
            for line in self.process.stdout:
                if line.lower().startswith(b"content-length:"):
                    length = int(line.partition(b":")[2])
                elif not line.strip():
                    self._messages.put(json.loads(self.process.stdout.read(length)))
        finally:
            self._messages.put(None)
