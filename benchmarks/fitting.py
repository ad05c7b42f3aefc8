"""What the fitting of the ranker and of the mixer share: examples, and gradient descent."""

import argparse
import random
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

import signatures
from corpora import T5
from enface.evaluate.completion.trial import Trial
from enface.learn.arrays import Floats, Ints
from enface.learn.keys import END
from enface.predict.generator import Candidate
from enface.predict.prefix import Prefix, read_prefix
from enface.predict.sentence import SentenceModel
from enface.text.pairs import Pair
from enface.text.tokens import tokenize
from scenarios import Scenario

BATCH, RATE, DECAY = 128, 2e-3, 0.03
SITTING = 100  # sentences, after which what was learnt on the way is forgotten
# How often to ask after 0, 1, 2… letters of a word: roughly as often as a typist gets there.
ASKED = (0.7, 0.45, 0.25, 0.15, 0.06)


Rows = tuple[Floats, Sequence[Candidate], Sequence[str]]  # features, candidates and remainders
Describer = Callable[[str, Prefix], Rows | None]  # from what is typed of one sentence


class Example(NamedTuple):
    features: Floats
    right: Ints  # 1 for each candidate that is right


def places_to_ask(target: str, chance: random.Random) -> Iterator[tuple[int, bool]]:
    """Offsets, and whether the word before is known to be complete."""
    for token in tokenize(target):
        for letters in range(min(len(token.text), 12)):
            if chance.random() < ASKED[min(letters, len(ASKED) - 1)]:
                yield token.start + letters, False
        if token.kind in ("word", "number") and chance.random() < 0.25:
            yield token.end, False
        if chance.random() < 0.7:
            yield token.end, True


def sentences(trial: Trial, job: Sequence[Pair]) -> Iterator[tuple[SentenceModel, str]]:
    """Each translation is learnt once it has been dealt with, as in an editor."""
    for first in range(0, len(job), SITTING):
        retriever = trial.retriever()
        for pair in job[first : first + SITTING]:
            matches = retriever(pair.source)
            yield (
                SentenceModel(pair.source, "", matches, retriever.recent, trial.localiser),
                pair.target,
            )
            retriever.recent.learn(pair)


def example(rows: Rows, rest: str, ends: set[int]) -> Example:
    """`rest` is what was really written, and `ends` are where its tokens end. The longest
    candidate that it begins with is right."""
    features, candidates, remainders = rows
    fits = [
        len(text) + 1
        if rest.startswith(text) and len(text) in ends and (candidate.name != END or not rest)
        else 0
        for candidate, text in zip(candidates, remainders, strict=True)
    ]
    return Example(features.astype(np.float16), (np.array(fits) == max(*fits, 1)).astype(np.int8))


def examples(
    scenario: Scenario, cache: Path, describer: Callable[[SentenceModel], Describer]
) -> Iterator[Example]:
    chance = random.Random(scenario.name)
    for model, target in sentences(scenario.trial(cache), scenario.job):
        describe, ends = describer(model), [token.end for token in tokenize(target)]
        for cursor, closed in places_to_ask(target, chance):
            typed = target[:cursor]
            if rows := describe(typed, read_prefix(typed, model.active, closed)):
                yield example(rows, target[cursor:], {end - cursor for end in ends})


def loss_and_gradients(batch: list[Example], weights: list[Floats]) -> tuple[float, list[Floats]]:
    """Cross-entropy of a softmax over each example's candidates and "none of them"."""
    sizes = np.array([len(example.right) for example in batch])
    starts = np.cumsum(sizes) - sizes
    right = np.concatenate([example.right for example in batch])
    values: list[Floats] = [
        np.concatenate([example.features for example in batch], dtype=np.float32)
    ]
    for layer in range(0, len(weights), 2):
        raw = values[-1] @ weights[layer] + weights[layer + 1]
        values.append(np.maximum(raw, 0) if layer + 2 < len(weights) else raw)
    odds = np.exp(np.clip(values.pop()[:, 0], -50, 50).astype(np.float64))
    total = np.add.reduceat(odds, starts) + 1
    good = np.add.reduceat(odds * right, starts) + (np.add.reduceat(right, starts) == 0)
    slope = odds * (1 / np.repeat(total, sizes) - right / np.repeat(good, sizes)) / len(batch)
    error = slope[:, None].astype(np.float32)
    gradients: list[Floats] = []
    for layer in range(len(weights) - 2, -1, -2):
        below = values.pop()
        gradients = [below.T @ error, error.sum(axis=0), *gradients]
        if layer:
            error = (error @ weights[layer].T) * (below > 0)
    return float(np.log(total / good).mean()), gradients


def fit(data: list[Example], hidden: tuple[int, ...], epochs: int) -> list[Floats]:
    """AdamW, with a rate that falls to zero."""
    generator = np.random.default_rng(0)
    sizes = (data[0].features.shape[1], *hidden, 1)
    weights: list[Floats] = []
    for inputs, outputs in pairwise(sizes):
        start = generator.normal(0, (2 / inputs) ** 0.5, (inputs, outputs))
        weights += [start.astype(np.float32), np.zeros(outputs, np.float32)]
    means, squares = ([np.zeros_like(weight) for weight in weights] for _ in range(2))
    batches, step = len(data) // BATCH, 0
    for epoch in range(epochs):
        losses = []
        for rows in np.array_split(generator.permutation(len(data)), batches):
            loss, gradients = loss_and_gradients([data[row] for row in rows], weights)
            losses.append(loss)
            step += 1
            rate = RATE * min(step / 200, 1) * (1 - step / (epochs * batches))
            for weight, gradient, mean, square in zip(
                weights, gradients, means, squares, strict=True
            ):
                mean += 0.1 * (gradient - mean)
                square += 0.005 * (gradient**2 - square)
                weight -= rate * (mean / (np.sqrt(square) + 1e-6) + DECAY * weight)
        print(f"epoch {epoch + 1}: loss {np.mean(losses):.4f}", flush=True)
    return weights


def save(weights: list[Floats], path: Path, data: Sequence[str], step: str = "") -> None:
    rounded = [weight.astype(np.float64).round(3).tolist() for weight in weights]
    layers = [{"weights": w, "biases": b} for w, b in zip(rounded[::2], rounded[1::2], strict=True)]
    command = f"python benchmarks/{Path(sys.argv[0]).name} CACHE {step}".strip()
    signatures.write(path, signatures.signature(path, command, data, T5), layers)


def fit_completion(
    description: str | None,
    file: Path,
    scenarios: Callable[[], Iterable[Scenario]],
    describers: Callable[[Scenario], Callable[[SentenceModel], Describer]],
    hidden: tuple[int, ...],
    epochs: int,
) -> None:
    """Reads the command line, which names a folder for the scenarios' models."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("cache", type=Path, help="a folder for the scenarios' models")
    cache = parser.parse_args().cache
    data: list[Example] = []
    names = []
    for scenario in scenarios():
        data += examples(scenario, cache, describers(scenario))
        names.append(f"{scenario.name} ({scenario.languages})")
        print(f"{scenario.name}: {len(data)} examples so far", flush=True)
    save(fit(data, hidden, epochs), file, names)
