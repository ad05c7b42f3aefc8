"""As much of an editor as it takes to type into the real server."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self

from enface.errors import EnfaceError

_CAPABILITIES = {
    "general": {"positionEncodings": ["utf-32"]},
    "window": {"workDoneProgress": True},
    "textDocument": {"inlineCompletion": {}},
}


class Editor:
    """Opens one empty document, and types at its end."""

    def __init__(self, root: Path, document: Path, report: Callable[[str, float], None]) -> None:
        self.text = ""
        self._report, self._document = report, {"uri": document.as_uri()}
        self._last_id = self._version = 0
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "enface", "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        start = {"processId": None, "rootUri": root.as_uri(), "capabilities": _CAPABILITIES}
        self._request("initialize", start)
        self._send(method="initialized", params={})
        opened = self._document | {"languageId": "markdown", "version": 0, "text": ""}
        self._send(method="textDocument/didOpen", params={"textDocument": opened})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: Any) -> None:
        self._process.__exit__(*failure)  # the server stops when its input closes

    def wait_until_ready(self) -> list[str]:
        """Returns the problems that the server works around."""
        while not (
            status := self._request("workspace/executeCommand", {"command": "enface.status"})
        )["ready"]:
            time.sleep(0.05)
        return list(status["problems"])

    def type(self, added: str) -> None:
        change = {"range": {"start": self._end(), "end": self._end()}, "text": added}
        self.text += added
        self._version += 1
        changed = self._document | {"version": self._version}
        self._send(
            method="textDocument/didChange",
            params={"textDocument": changed, "contentChanges": [change]},
        )

    def ghost(self) -> str:
        end = self._end()
        place = {"textDocument": self._document, "position": end, "context": {"triggerKind": 2}}
        if not (answer := self._request("textDocument/inlineCompletion", place)):
            return ""
        item = answer["items"][0]
        return str(item["insertText"][end["character"] - item["range"]["start"]["character"] :])

    def _end(self) -> dict[str, int]:
        return {"line": self.text.count("\n"), "character": len(self.text.rpartition("\n")[2])}

    def _send(self, **message: Any) -> None:
        assert self._process.stdin
        body = json.dumps({"jsonrpc": "2.0"} | message).encode()
        self._process.stdin.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
        self._process.stdin.flush()

    def _receive(self) -> dict[str, Any]:
        assert self._process.stdout
        headers = {}
        while line := self._process.stdout.readline().strip():
            name, _, value = line.partition(b":")
            headers[name.lower()] = value
        if not headers:
            raise EnfaceError("The language server stopped unexpectedly.")
        return dict(json.loads(self._process.stdout.read(int(headers[b"content-length"]))))

    def _request(self, method: str, params: object) -> Any:
        self._last_id += 1
        self._send(id=self._last_id, method=method, params=params)
        while "method" in (message := self._receive()):
            if "id" in message:
                self._send(id=message["id"], result=None)
            elif message["method"] == "$/progress" and "message" in (
                work := message["params"]["value"]
            ):
                self._report(work["message"], work.get("percentage", 0) / 100)
        if "error" in message:
            raise EnfaceError(f"The language server failed: {message['error']['message']}")
        return message["result"]
