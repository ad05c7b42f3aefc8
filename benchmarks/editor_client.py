"""The editor's end of the real server, for benchmarks that time whole requests."""

import json
import queue
import subprocess
import threading
import time
from pathlib import Path
from typing import Any

from enface.text.positions import IndexedText
from typist_runs import ENFACE

_PATIENCE_S = 120
_CAPABILITIES = {
    "general": {"positionEncodings": ["utf-16"]},
    "textDocument": {
        "inlineCompletion": {},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "publishDiagnostics": {"relatedInformation": True},
    },
}


class Editor:
    """Has one document open."""

    def __init__(self, root: Path) -> None:
        self._process = subprocess.Popen(
            [*ENFACE, "serve"], cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._answers: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        self.reviewed = threading.Event()
        self._path, self._version, self.cursor = root, 0, 0
        self._lines = IndexedText("", "utf-16")
        threading.Thread(target=self._listen, daemon=True).start()
        self.request("initialize", rootUri=root.as_uri(), capabilities=_CAPABILITIES)
        self._send("initialized")

    @property
    def text(self) -> str:
        return self._lines.text

    def open(self, path: Path) -> None:
        if self._path.is_file():
            self._send("textDocument/didClose", textDocument={"uri": self._path.as_uri()})
        self.cursor = 0
        self._path, self._lines = path, IndexedText(path.read_text(encoding="utf-8"), "utf-16")
        document = {"uri": path.as_uri(), "languageId": "", "version": 0, "text": self.text}
        self.reviewed.clear()
        self._send("textDocument/didOpen", textDocument=document)

    def wait_until_ready(self) -> None:
        while not self.request("workspace/executeCommand", command="enface.status")["ready"]:
            time.sleep(0.05)

    def edit(self, inserted: str, removed: int = 0) -> None:
        span = {"start": self._position(), "end": self._position(removed)}
        self._lines.replace(self.cursor, self.cursor + removed, inserted)
        self.cursor += len(inserted)
        self._version += 1
        self.reviewed.clear()
        self._send(
            "textDocument/didChange",
            textDocument={"uri": self._path.as_uri(), "version": self._version},
            contentChanges=[{"range": span, "text": inserted}],
        )

    def save(self) -> None:
        self._path.write_text(self.text, encoding="utf-8")
        self._send("textDocument/didSave", textDocument={"uri": self._path.as_uri()})

    def at_cursor(self, method: str) -> Any:
        here = self._position()
        return self.request(
            f"textDocument/{method}",
            textDocument={"uri": self._path.as_uri()},
            position=here,
            range={"start": here, "end": here},
            context={"triggerKind": 2, "diagnostics": []},
        )

    def request(self, method: str, **params: object) -> Any:
        self._write({"id": 1, "method": method, "params": params or None})
        return self._answers.get(timeout=_PATIENCE_S)["result"]

    def resident_mb(self) -> int:
        """Linux only."""
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(status.partition("VmRSS:")[2].split()[0]) >> 10

    def close(self) -> None:
        self.request("shutdown")
        self._write({"method": "exit"})
        self._process.wait(60)

    def _position(self, ahead: int = 0) -> dict[str, int]:
        line, character = self._lines.position(self.cursor + ahead)
        return {"line": line, "character": character}

    def _send(self, method: str, **params: object) -> None:
        self._write({"method": method, "params": params})

    def _write(self, message: dict[str, object]) -> None:
        assert self._process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._process.stdin.flush()

    def _listen(self) -> None:
        output = self._process.stdout
        assert output
        while header := output.readline():
            while output.readline().strip():
                pass
            message = json.loads(output.read(int(header.partition(b":")[2])))
            if "method" not in message:
                self._answers.put(message)
            elif message["method"] == "textDocument/publishDiagnostics":
                self.reviewed.set()
