"""Ways to multiply by a weight matrix, which is where nearly all the time goes."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from enface.neural.graph import MICROSOFT, Graph
from enface.neural.tensors import Floats

# Takes a value of rows × inputs, and weights of outputs × inputs, which it may overwrite.
Product = Callable[[Graph, str, Floats], str]

_BLOCK = 128
_TINY = 1e-20


def float32_product(graph: Graph, rows: str, weights: Floats) -> str:
    """The reference that int8 is measured against."""
    return graph.apply("MatMul", rows, weights.T)


def int8_product(graph: Graph, rows: str, weights: Floats) -> str:
    """Both sides in int8, with a scale for each block of each row.

    T5's activations have large outliers. With one scale for a whole batch, as
    DynamicQuantizeMatMul has it, an outlier in one row coarsens all the others.
    """
    outputs, inputs = weights.shape
    if inputs % _BLOCK:
        weights = np.pad(weights, ((0, 0), (0, -inputs % _BLOCK)))
    levels, scales = quantize(weights.reshape(outputs, -1, _BLOCK))
    return graph.apply(
        "MatMulNBits",
        rows,
        levels.view(np.uint8) ^ np.uint8(128),  # the operator counts from 128
        scales,
        domain=MICROSOFT,
        K=inputs,
        N=outputs,
        bits=8,
        block_size=_BLOCK,
        accuracy_level=4,  # integer arithmetic
    )


def quantize(weights: Floats) -> tuple[NDArray[np.int8], Floats]:
    """Levels, and a scale for each run along the last axis. Overwrites `weights`."""
    scales = np.maximum(np.maximum(weights.max(-1), -weights.min(-1)) / 127, np.float32(_TINY))
    weights /= scales[..., None]
    return np.rint(weights, out=weights).astype(np.int8), scales
