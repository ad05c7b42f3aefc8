"""Runs enface as a user does. It imports nothing of enface, so it works with any release."""

import json
import subprocess
import sys
import threading
import time

ENFACE = [sys.executable, "-P", "-m", "enface"]
_PATIENCE_S = 240
_CAPABILITIES = {
    "general": {"positionEncodings": ["utf-32"]},
    "textDocument": {"inlineCompletion": {}},
}


def enface(root, *arguments, given="", status=0):
    ran = subprocess.run(
        [*ENFACE, *arguments], cwd=root, input=given, capture_output=True, encoding="utf-8"
    )
    assert ran.returncode == status, ran.stdout + ran.stderr
    assert "Traceback" not in ran.stderr
    return ran


class Editor:
    """Has one file open in the real server."""

    def __init__(self, root, name):
        self._server = subprocess.Popen(
            [*ENFACE, "serve"], cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._watchdog = threading.Timer(_PATIENCE_S, self._server.kill)
        self._watchdog.daemon = True
        self._watchdog.start()
        self._path, self._version, self._last_id = root / name, 1, 0
        self.text, self.cursor = self._path.read_bytes().decode(), 0
        self.messages, self._diagnostics = [], {}
        self._request("initialize", rootUri=root.as_uri(), capabilities=_CAPABILITIES)
        self._send(method="initialized", params={})
        self._notify("didOpen", {"languageId": "", "version": 1, "text": self.text})
        while not (status := self.run("enface.status"))["ready"]:
            time.sleep(0.1)
        self.problems = status["problems"]

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        with self._server:
            self._request("shutdown")
            self._send(method="exit")
        self._watchdog.cancel()

    def run(self, command, arguments=(), **_):
        return self._request("workspace/executeCommand", command=command, arguments=arguments)

    def type(self, added, over=""):
        """At the cursor, or in place of the first `over`."""
        start = self.text.index(over) if over else self.cursor
        change = {"range": self._range(start, start + len(over)), "text": added}
        self.text = self.text[:start] + added + self.text[start + len(over) :]
        self.cursor, self._version = start + len(added), self._version + 1
        self._notify("didChange", {"version": self._version}, contentChanges=[change])

    def save(self):
        self._path.write_bytes(self.text.encode())
        self._notify("didSave", {})

    def suggestion(self):
        position = self._range(self.cursor, self.cursor)["end"]
        answer = self._ask("inlineCompletion", position=position, context={"triggerKind": 1})
        return answer["items"][0]["insertText"] if answer and answer["items"] else ""

    def actions(self, at, *kinds):
        start = self.text.index(at)
        context = {"diagnostics": [], "only": kinds or None}
        return self._ask("codeAction", range=self._range(start, start + len(at)), context=context)

    def findings(self):
        """The codes in the first review of the present text."""
        while self._version not in self._diagnostics:
            self._receive()
        return [one["code"] for one in self._diagnostics[self._version]]

    def _range(self, *edges):
        start, end = (
            {"line": before.count("\n"), "character": len(before.rpartition("\n")[2])}
            for before in (self.text[:edge] for edge in edges)
        )
        return {"start": start, "end": end}

    def _ask(self, method, **params):
        document = {"uri": self._path.as_uri()}
        return self._request(f"textDocument/{method}", textDocument=document, **params)

    def _notify(self, method, document, **params):
        params["textDocument"] = {"uri": self._path.as_uri(), **document}
        self._send(method=f"textDocument/{method}", params=params)

    def _request(self, method, **params):
        self._last_id += 1
        self._send(id=self._last_id, method=method, **({"params": params} if params else {}))
        while "method" in (answer := self._receive()):
            pass
        assert "error" not in answer, answer
        return answer.get("result")

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0"} | message).encode()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._server.stdin.flush()

    def _receive(self):
        length = 0
        while line := self._server.stdout.readline().strip():
            if line.lower().startswith(b"content-length:"):
                length = int(line.partition(b":")[2])
        assert length, "The server stopped."
        message = json.loads(self._server.stdout.read(length))
        method, params = message.get("method"), message.get("params")
        if method == "textDocument/publishDiagnostics":
            self._diagnostics[params.get("version")] = params["diagnostics"]
        elif method == "window/showMessage":
            self.messages.append(params["message"])
        elif method and "id" in message:
            self._send(id=message["id"], result=None)
        return message
