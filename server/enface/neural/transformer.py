"""The three graphs that run a network: encoder, decoder and output layer.

None has a batch axis or a notion of order. Tokens are rows, and the caller says through `bias`
which may attend to which, so one pass can serve any set of branches of a tree.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from enface.errors import EnfaceError
from enface.neural.graph import MICROSOFT, Graph, Product
from enface.neural.network import Attention, FeedForward, Linear, Network, Norm, Stack

_Block = TypeVar("_Block", Attention, FeedForward)


def write_encoder(path: Path, network: Network, product: Product) -> None:
    """Gives, for each decoder layer, the keys and then the values that it will attend to."""
    graph = Graph(path)
    encoder = _Blocks(graph, network.encoder, product)
    rows = graph.input("rows", "tokens", network.encoder.embeddings.shape[1])
    bias = graph.input("bias", len(network.encoder.distances), "tokens", "tokens")

    def attend(rows: str, attention: Attention) -> str:
        heads = encoder.heads(rows, attention.query, attention.key, attention.value)
        query, keys, values = graph.split(heads, 3, axis=0)
        return encoder.attend(query, keys, values, bias, attention)

    for layer in network.encoder.layers:
        rows = encoder.residual(rows, layer.attention, attend)
        rows = encoder.residual(rows, layer.feed_forward, encoder.feed_forward)
    rows = encoder.finish(rows)

    decoder = _Blocks(graph, network.decoder, product)
    outputs = []
    for layer in network.decoder.layers:
        assert layer.cross_attention
        heads = decoder.heads(rows, layer.cross_attention.key, layer.cross_attention.value)
        keys, values = graph.split(heads, 2, axis=0)
        outputs += [graph.apply("Transpose", keys, perm=[0, 2, 1]), values]
    graph.save(outputs)


def write_decoder(path: Path, network: Network, product: Product) -> None:
    """Gives the new tokens' final states, and all their keys and values in one array."""
    graph, stack = Graph(path), network.decoder
    blocks = _Blocks(graph, stack, product)
    rows = graph.input("rows", "tokens", stack.embeddings.shape[1])
    bias = graph.input("bias", len(stack.distances), "tokens", "visible")
    fresh: list[str] = []

    def attend_back(number: int, rows: str, attention: Attention) -> str:
        heads = blocks.heads(rows, attention.query, attention.key, attention.value)
        query, *new = graph.split(heads, 3, axis=0)
        fresh.extend(new)
        shape = (stack.heads, "past", stack.head_size)
        keys, values = (
            graph.apply("Concat", graph.input(f"past{2 * number + part}", *shape), value, axis=1)
            for part, value in enumerate(new)
        )
        return blocks.attend(query, keys, values, bias, attention)

    def attend_across(number: int, rows: str, attention: Attention) -> str:
        keys = graph.input(f"source{2 * number}", stack.heads, stack.head_size, "source")
        values = graph.input(f"source{2 * number + 1}", stack.heads, "source", stack.head_size)
        scores = graph.apply("MatMul", blocks.heads(rows, attention.query), keys)
        return blocks.gather(scores, values, attention)

    for number, layer in enumerate(stack.layers):
        assert layer.cross_attention
        rows = blocks.residual(rows, layer.attention, partial(attend_back, number))
        rows = blocks.residual(rows, layer.cross_attention, partial(attend_across, number))
        rows = blocks.residual(rows, layer.feed_forward, blocks.feed_forward)
    graph.save([blocks.finish(rows), graph.apply("Concat", *fresh, axis=0)])


def write_output(path: Path, output: Linear, kept_rows: list[int], product: Product) -> None:
    """Gives the distribution of the next token after each final state."""
    graph = Graph(path)
    weights = output.weight.read()
    if kept_rows != list(range(len(weights))):
        weights = weights[kept_rows]
    # Two changes that leave the exact result as it is, and more than halve int8's error in T5:
    # what all tokens share cancels in the softmax, and the inputs can carry each column's size.
    weights -= weights.mean(axis=0)
    sizes = np.sqrt(np.einsum("ij,ij->j", weights, weights) / len(weights)) + np.float32(1e-8)
    weights /= sizes
    rows = graph.input("rows", "tokens", len(sizes))
    logits = product(graph, graph.apply("Mul", rows, sizes * np.float32(output.scale)), weights)
    if output.bias:
        logits = graph.apply("Add", logits, output.bias.read().ravel()[kept_rows])
    graph.save([graph.apply("Softmax", logits)])


class _Blocks:
    def __init__(self, graph: Graph, stack: Stack, product: Product) -> None:
        self._graph = graph
        self._stack = stack
        self._product = product

    def residual(self, rows: str, block: _Block, run: Callable[[str, _Block], str]) -> str:
        if self._stack.final_norm:
            return self._graph.apply("Add", rows, run(self._norm(rows, block.norm), block))
        return self._norm(self._graph.apply("Add", rows, run(rows, block)), block.norm)

    def finish(self, rows: str) -> str:
        return self._norm(rows, self._stack.final_norm) if self._stack.final_norm else rows

    def heads(self, rows: str, *projections: Linear) -> str:
        """(projection, head) × token × head size."""
        count, size = len(projections) * self._stack.heads, self._stack.head_size
        by_token = self._graph.reshape(self._linear(rows, *projections), -1, count, size)
        return self._graph.apply("Transpose", by_token, perm=[1, 0, 2])

    def attend(self, query: str, keys: str, values: str, bias: str, attention: Attention) -> str:
        scores = self._graph.apply("FusedMatMul", query, keys, domain=MICROSOFT, transB=1)
        return self.gather(self._graph.apply("Add", scores, bias), values, attention)

    def gather(self, scores: str, values: str, attention: Attention) -> str:
        graph = self._graph
        by_head = graph.apply("MatMul", graph.apply("Softmax", scores), values)
        by_token = graph.apply("Transpose", by_head, perm=[1, 0, 2])
        joined = graph.reshape(by_token, -1, self._stack.heads * self._stack.head_size)
        return self._linear(joined, attention.output)

    def feed_forward(self, rows: str, block: FeedForward) -> str:
        inner = self._activate(self._linear(rows, block.up), block.activation)
        if block.gated:
            inner = self._graph.apply("Mul", inner, self._linear(rows, block.gated))
        return self._linear(inner, block.down)

    def _activate(self, rows: str, activation: str) -> str:
        match activation:
            case "relu":
                return self._graph.apply("Relu", rows)
            case "swish" | "silu":
                return self._graph.apply("QuickGelu", rows, domain=MICROSOFT, alpha=1.0)
            case "gelu":
                return self._graph.apply("Gelu", rows, domain=MICROSOFT)
            case "gelu_new":
                return self._graph.apply("FastGelu", rows, domain=MICROSOFT)
        raise EnfaceError(f"The model uses the activation {activation!r}, which enface lacks.")

    def _linear(self, rows: str, *parts: Linear) -> str:
        """Several parts run as one product, with their outputs side by side."""
        weights = np.concatenate([part.weight.read() * np.float32(part.scale) for part in parts])
        result = self._product(self._graph, rows, weights)
        if biases := [part.bias.read() * np.float32(part.scale) for part in parts if part.bias]:
            return self._graph.apply("Add", result, np.concatenate(biases))
        return result

    def _norm(self, rows: str, norm: Norm) -> str:
        operator = "LayerNormalization" if norm.bias else "SimplifiedLayerNormalization"
        arrays = [tensor.read() for tensor in (norm.weight, norm.bias) if tensor]
        return self._graph.apply(operator, rows, *arrays, axis=-1, epsilon=norm.epsilon)
