"""Ways to multiply by a weight matrix, which is where nearly all the time goes."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from enface.learn.neural.graph import MICROSOFT, Graph
from enface.learn.neural.tensors import Floats

# Takes a value of rows × inputs, and weights of outputs × inputs, which it may overwrite.
Product = Callable[[Graph, str, Floats], str]

_TINY = 1e-20


def float32_product(graph: Graph, rows: str, weights: Floats) -> str:
    """The reference that int8 is measured against."""
    return graph.apply("MatMul", rows, weights.T)


def blockwise_product(graph: Graph, rows: str, weights: Floats, block: int = 128) -> str:
    """Both sides in int8, with a scale for each block of inputs: an outlier harms only its own."""
    outputs, inputs = weights.shape
    if inputs % block:
        weights = np.pad(weights, ((0, 0), (0, -inputs % block)))
    levels, scales = quantize(weights.reshape(outputs, -1, block))
    return graph.apply(
        "MatMulNBits",
        rows,
        levels.view(np.uint8) ^ np.uint8(128),  # the operator counts from 128
        scales,
        domain=MICROSOFT,
        K=inputs,
        N=outputs,
        bits=8,
        block_size=block,
        accuracy_level=4,  # integer arithmetic
    )


def rowwise_product(graph: Graph, rows: str, weights: Floats) -> str:
    levels, scales = quantize(weights)
    peaks = graph.apply("ReduceMax", graph.apply("Abs", rows), axes=[1])
    peaks = graph.apply("Add", peaks, np.array(_TINY, np.float32))
    step, zero = np.array(1 / 127, np.float32), np.array(128, np.uint8)
    small = graph.apply("QuantizeLinear", graph.apply("Div", rows, peaks), step, zero)
    product = graph.apply(
        "MatMulIntegerToFloat", small, levels.T, step, scales, zero, domain=MICROSOFT
    )
    return graph.apply("Mul", product, peaks)


def quantize(weights: Floats) -> tuple[NDArray[np.int8], Floats]:
    """Levels, and a scale for each run along the last axis. Overwrites `weights`."""
    scales = np.maximum(np.maximum(weights.max(-1), -weights.min(-1)) / 127, np.float32(_TINY))
    weights /= scales[..., None]
    return np.rint(weights, out=weights).astype(np.int8), scales


int8_product: Product = blockwise_product
