"""What the keystroke log adds to each key, from the editor's bytes to the file."""

import io
import json
import statistics
import tempfile
import threading
import time
from pathlib import Path

from enface.lsp.handshake import shake_hands
from enface.lsp.server import Server

KEYS = 2000
SLOW_KEYS = 20
SLOW_PACE_S = 0.25  # so that each key is written by itself
LINE = "La pâte repose toute la nuit au frais, et le boulanger allume le four avant le jour.\n"
CONFIGURATION = """\
source-language = "en"
target-languages = ["fr"]
documents = [{{ target = "fr/{{path}}" }}]
neural.model = "off"
keylog.enabled = {}
"""


class Discarded:
    def write(self, data: bytes) -> None:
        pass

    def close(self) -> None:
        pass


def message(method: str, **params: object) -> str:
    return json.dumps({"jsonrpc": "2.0", "method": method, "params": params})


def messages_of_key(uri: str, line: int, number: int, logged: bool) -> list[str]:
    """The most that a plugin sends: the key's time, the cursor, and a new suggestion."""
    here, after = ({"line": line, "character": number + step} for step in (0, 1))
    change = message(
        "textDocument/didChange",
        textDocument={"uri": uri, "version": number + 1},
        contentChanges=[{"range": {"start": here, "end": here}, "text": "é"}],
    )
    now = {"textDocument": {"uri": uri}, "time": round(time.time() * 1000)}
    stamp = message("enface/activity", **now, version=number + 1)
    cursor = message("enface/activity", **now, cursor=after, anchor=after)
    shown = message("enface/activity", **now, cursor=after, shown="le four avant le jour")
    return [stamp, change, cursor, shown] if logged else [change]


def measure(root: Path, size: int, logged: bool) -> tuple[list[float], float]:
    """Milliseconds of processor time: of the answering thread for each key, and of the writer."""
    (root / "enface.toml").write_text(CONFIGURATION.format(json.dumps(logged)))
    options = {"initializationOptions": {"reportsActivity": True}}
    request = json.dumps({"id": 0, "method": "initialize", "params": options})
    framed = f"Content-Length: {len(request)}\r\n\r\n{request}".encode()
    client = shake_hands(io.BytesIO(framed), Discarded().write)
    assert client
    protocol = Server(client, Discarded()).protocol
    uri, lines = (root / "fr" / "page.txt").as_uri(), size // len(LINE.encode())

    def hear(*texts: str) -> float:
        began = time.thread_time()
        for text in texts:
            protocol.handle_message(json.loads(text, object_hook=protocol.structure_message))
        return (time.thread_time() - began) * 1000

    item = {"uri": uri, "languageId": "", "version": 0, "text": LINE * lines}
    hear(message("textDocument/didOpen", textDocument=item))
    costs = [hear(*messages_of_key(uri, lines // 2, key, logged)) for key in range(KEYS)]
    time.sleep(1)
    before = writer_time()
    for key in range(KEYS, KEYS + SLOW_KEYS * logged):
        hear(*messages_of_key(uri, lines // 2, key, logged))
        time.sleep(SLOW_PACE_S)
    writing = (writer_time() - before) * 1000 / SLOW_KEYS
    hear(json.dumps({"jsonrpc": "2.0", "id": 1, "method": "shutdown"}))
    assert bool(list(root.glob(".enface/logs/*"))) == logged
    return costs, writing


def writer_time() -> float:
    writers = [one.ident for one in threading.enumerate() if one.name == "keylog" and one.ident]
    return sum(time.clock_gettime(time.pthread_getcpuclockid(writer)) for writer in writers)


def main() -> None:
    for size in (10_000, 1_000_000):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            without, _ = measure(Path(folder), size, logged=False)
            logged, writing = measure(Path(folder), size, logged=True)
        pairs = zip(
            *(statistics.quantiles(costs, n=20) for costs in (logged, without)), strict=True
        )
        added = [more - less for more, less in pairs]
        print(
            f"{size:>9,} bytes: a key takes {statistics.median(without):.2f} ms unlogged; "
            f"the log adds {added[9]:.2f} ms at the median and "
            f"{added[18]:.2f} ms at the 95th percentile, "
            f"and {writing:.2f} ms in the background"
        )


if __name__ == "__main__":
    main()
