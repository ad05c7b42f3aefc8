"""How long `enface check` and the first diagnostics take in real clones, with all their history.

python benchmarks/real_speed.py FOLDER [NAME…]

FOLDER holds clones that have an enface.toml, with any clone of a source beside them. It is not
written to. Times are processor time, of all processes, unless they say otherwise.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from enface.errors import EnfaceError
from enface.project.git_files import top_of
from enface.project.pairing import pairing_of
from enface.project.project import Project

PATIENCE_S = 60
ENFACE = [sys.executable, "-P", "-m", "enface"]
GIT = ["git", "-c", "user.name=benchmark", "-c", "user.email=benchmark@example.org"]


def cost(folder: Path, *command: str, worst_status: int = 0) -> float:
    before = sum(os.times()[2:4])
    done = subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if done.returncode > worst_status:
        print(f"  {done.stderr.decode(errors='replace').splitlines()[0]}", file=sys.stderr)
    return sum(os.times()[2:4]) - before


def check(root: Path) -> float:
    return cost(root, *ENFACE, "check", worst_status=1)


def after_commit(root: Path, page: Path) -> float:
    page.write_bytes(page.read_bytes() + b"\nThis paragraph is new.\n")
    cost(page.parent, *GIT, "commit", "--no-verify", "-m", "Add a paragraph", page.name)
    return check(root)


def first_diagnostics(root: Path, page: Path) -> str:
    """From the start of the server, with nothing kept from an earlier run."""
    shutil.rmtree(root / ".enface", ignore_errors=True)
    text, start = page.read_text("utf-8"), time.monotonic()
    document = {"uri": page.as_uri(), "languageId": "", "version": 1, "text": text}
    messages = (
        {"id": 1, "method": "initialize", "params": {"rootUri": root.as_uri(), "capabilities": {}}},
        {"method": "initialized", "params": {}},
        {"method": "textDocument/didOpen", "params": {"textDocument": document}},
    )
    pipe = subprocess.PIPE
    with subprocess.Popen([*ENFACE, "serve"], cwd=root, stdin=pipe, stdout=pipe) as server:
        assert server.stdin and server.stdout
        watchdog = threading.Timer(PATIENCE_S, server.kill)
        watchdog.start()
        for message in messages:
            body = json.dumps({"jsonrpc": "2.0"} | message).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        server.stdin.flush()
        if not any(b"textDocument/publishDiagnostics" in part for part in parts(server.stdout)):
            sys.exit(f"The server gave no diagnostics for {page}")
        waited, before = time.monotonic() - start, sum(os.times()[2:4])
        watchdog.cancel()
        server.kill()
    return f"{waited:.2f} s by the clock ({sum(os.times()[2:4]) - before:.2f} s)"


def parts(stream: IO[bytes]) -> Iterator[bytes]:
    length = 0
    for line in stream:
        if line.lower().startswith(b"content-length:"):
            length = int(line.partition(b":")[2])
        elif not line.strip():
            yield stream.read(length)


def has_source(project: Project, page: Path) -> bool:
    try:
        return project.source_of(page) is not None
    except EnfaceError:
        return False


def measure(clone: Path, scratch: Path) -> None:
    project = Project.all_in(clone)[0]
    pages = [page for page in project.targets() if project.format_of(page).pairing == "aligned"]
    pairings = {page: pairing_of(clone, project.config, page) for page in pages}
    paired = [(page, one) for page, one in pairings.items() if one and has_source(project, page)]
    if not paired:
        print(f"{clone.name}: no pages with a source file", flush=True)
        return
    page, pairing = max(paired, key=lambda pair: pair[0].stat().st_size)
    assert pairing.source
    ref, top = pairing.rule.source_ref, top_of(pairing.source) or clone

    def copy_of(path: Path) -> Path:
        return scratch / path.relative_to(clone.parent)

    for folder in {clone, top}:
        shutil.copytree(folder, copy_of(folder), symlinks=True)
    root = copy_of(clone)
    editor = first_diagnostics(root, copy_of(page))
    shutil.rmtree(root / ".enface", ignore_errors=True)
    # Of the pages alone: a clone may lack its large files, and git would stop at the first.
    log = cost(copy_of(top), "git", "log", "-p", ref or "HEAD", "--", f"*{pairing.source.suffix}")
    cold, again = check(root), check(root)
    commits = [
        after_commit(root, copy_of(one)) for one in ([page] if ref else [page, pairing.source])
    ]
    print(
        f"{clone.name}, {len(pages):,} pages: git log -p {log:.2f} s; "
        f"cold {cold:.1f} s ({cold / max(log, 0.01):.0f} times); nothing changed {again:.2f} s; "
        f"one commit to the largest page {max(commits):.2f} s; first diagnostics {editor}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="only these clones")
    arguments = parser.parse_args()
    for settings in sorted(arguments.folder.resolve().glob("*/enface.toml")):
        if not arguments.names or settings.parent.name in arguments.names:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                measure(settings.parent, Path(scratch))


if __name__ == "__main__":
    main()
