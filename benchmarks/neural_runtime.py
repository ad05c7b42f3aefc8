"""t5-small on one thread: the time of a pass, memory, and how far int8 is from float32.

    ENFACE_DATA=… python benchmarks/neural_runtime.py [--operators]

It needs google-t5/t5-small in the Hugging Face cache; `make demo` puts it there. Times are the
process's CPU time. `--operators` adds the int8 operator that the runtime does not use.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from corpora import read_corpus
from enface.assets.neural.hub import snapshot
from enface.neural.checkpoint import Checkpoint
from enface.neural.conversion import convert
from enface.neural.graph import MICROSOFT, Graph, Product, float32_product, int8_product, quantize
from enface.neural.runtime import Translator
from enface.neural.tensors import Floats
from enface.text.pairs import Pair

MODEL = "google-t5/t5-small"
SENTENCES = 30
PREFIX_TOKENS = 20


def whole_batch_product(graph: Graph, rows: str, weights: Floats) -> str:
    levels, scales = quantize(weights)
    return graph.apply("DynamicQuantizeMatMul", rows, levels.T, scales, domain=MICROSOFT)


def milliseconds(call: Callable[[], object], repeats: int = 30) -> str:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return f"{statistics.median(times) * 1000:.1f} ms"


def resident_memory() -> str:
    status = Path("/proc/self/status")
    if not status.exists():
        return "not measured on this system"
    return f"{int(status.read_text().partition('VmRSS:')[2].split()[0]) / 1024:.0f} MB"


def print_speed(folder: Path, source: str) -> None:
    start = time.process_time()
    model = Translator(folder, "en", "de")
    print(f"  load {time.process_time() - start:.2f} s", end="; ")
    begin = milliseconds(partial(model.begin, source), 7)
    print(f"resident {resident_memory()}; begin, {len(model.split(source))} tokens, {begin}")
    decoding = model.begin(source)
    chain = [(node, 100 + node) for node in range(PREFIX_TOKENS)]
    decoding.grow(chain, score=False)
    for size in (1, 2, 4, 8, 16):
        grow = partial(decoding.grow, [(PREFIX_TOKENS, 200 + n) for n in range(size)])
        print(
            f"  {size} nodes: {milliseconds(grow)}, unscored {milliseconds(partial(grow, False))}"
        )
    while len(decoding) < 2000:
        decoding.grow(chain * 5, score=False)
    print(f"  1 node of 2,000: {milliseconds(partial(decoding.grow, [(PREFIX_TOKENS, 200)]))}")
    print(f"  resident with them: {resident_memory()}", flush=True)


def along_references(model: Translator, pairs: list[Pair], singly: bool = False) -> Floats:
    """The distribution before each token of each reference translation, and before its end."""
    rows = []
    for source, target in pairs:
        decoding = model.begin(source)
        chain = list(enumerate(model.split(target)))
        for requests in [[request] for request in chain] if singly else [chain]:
            decoding.grow(requests, score=False)
        rows.append(decoding.probabilities_of(range(len(decoding))))
    return np.concatenate(rows)


def distance(one: Floats, other: Floats) -> str:
    moved = np.abs(one - other).sum(axis=1) / 2
    same = (one.argmax(axis=1) == other.argmax(axis=1)).mean()
    return f"total variation mean {moved.mean():.4f}, most {moved.max():.3f}; same best {same:.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--operators", action="store_true")
    products: dict[str, Product] = {"float32": float32_product, "int8": int8_product}
    if parser.parse_args().operators:
        products["int8, DynamicQuantizeMatMul"] = whole_batch_product
    corpus = read_corpus("news.en-de")
    pairs = corpus[:: len(corpus) // SENTENCES][:SENTENCES]
    typical = sorted((source for source, _ in pairs), key=len)[SENTENCES // 2]
    if (checkpoint := snapshot(MODEL)) is None:
        sys.exit(f"{MODEL} has not been downloaded.")
    exact = None
    for name, product in products.items():
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
            folder = Path(temporary)
            convert(Checkpoint.open(checkpoint), folder, product=product)
            print(name, flush=True)
            # In a new process, whose memory is the model's alone.
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                pool.submit(print_speed, folder, typical).result()
            model = Translator(folder, "en", "de")
            found = along_references(model, pairs)
            wanted = [token for _, target in pairs for token in (*model.split(target), model.end)]
            perplexity = np.exp(-np.log(found[np.arange(len(wanted)), wanted]).mean())
            print(f"  perplexity {perplexity:.3f} over {len(wanted)} tokens")
            if exact is None:
                exact = found
                continue
            print(f"  against float32: {distance(found, exact)}")
            singly = along_references(model, pairs[:8], singly=True)
            print(f"  one at a time against one batch: {distance(singly, found[: len(singly)])}")


if __name__ == "__main__":
    main()
