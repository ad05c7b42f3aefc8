"""Processor time and peak memory of `enface import` and `enface export`, by the size of a TMX."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

from corpora import data_folder, read_corpus
from enface.assets.memory.exporting import write_pairs
from enface.text.pairs import Pair

MARKUP_BYTES = 115  # around each unit


def distinct_pairs(megabytes: int) -> Iterator[Pair]:
    written = 0
    for number, (source, target) in enumerate(cycle(read_corpus("news.en-fr"))):
        pair = Pair(f"{number} {source}", f"{number} {target}")
        written += len("".join(pair).encode()) + MARKUP_BYTES
        if written > megabytes * 1e6:
            return
        yield pair


def measure(folder: Path, *command: str) -> None:
    """In a process of its own. Linux counts the parent's peak too, so the parent is kept small."""
    process = subprocess.Popen([sys.executable, "-m", "enface", *command], cwd=folder)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(1)
    peak = usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    print(f"  {command[0]}: {usage.ru_utime + usage.ru_stime:.1f} s of CPU, {peak} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("megabytes", nargs="*", type=int, default=[20, 200])
    sizes = parser.parse_args().megabytes
    data_folder()
    for megabytes in sizes:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            settings = 'source-language = "en"\ntarget-languages = ["fr"]\n'
            (folder / "enface.toml").write_text(settings)
            if not (writer := os.fork()):
                write_pairs(folder / "in.tmx", distinct_pairs(megabytes), "en", "fr")
                os._exit(0)
            os.waitpid(writer, 0)
            print(f"{(folder / 'in.tmx').stat().st_size / 1e6:,.0f} MB", flush=True)
            measure(folder, "import", "in.tmx")
            measure(folder, "export", "out.tmx")


if __name__ == "__main__":
    main()
