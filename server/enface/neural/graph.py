"""Writes an ONNX graph, with its large arrays in a file beside it and its weights in int8."""

from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import NodeProto, TensorProto, ValueInfoProto, helper, numpy_helper

from enface.neural.tensors import Floats

MICROSOFT = "com.microsoft"

_OPSET, _IR_VERSION = 17, 9
_INLINE_BYTES = 1 << 14
# The coarsest boundary, Windows', at which a part of a file can be mapped by itself.
_ALIGNMENT = 1 << 16
_BLOCK = 128
_TINY = 1e-20


class Graph:
    """Values are known by their names. An array given as an input becomes a constant."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._weights = path.with_suffix(".weights")
        self._numbers = count()
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []
        self._inputs: list[ValueInfoProto] = []

    def input(self, name: str, *shape: int | str) -> str:
        self._inputs.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, shape))
        return name

    def apply(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        return self._add(operator, inputs, 1, attributes)[0]

    def split(self, value: str, parts: int, axis: int) -> list[str]:
        return self._add("Split", [value], parts, {"axis": axis})

    def reshape(self, value: str, *shape: int) -> str:
        return self.apply("Reshape", value, np.array(shape, np.int64))

    def save(self, outputs: Sequence[str]) -> None:
        results = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs]
        graph = helper.make_graph(
            self._nodes, self._path.stem, self._inputs, results, self._constants
        )
        opsets = [helper.make_opsetid("", _OPSET), helper.make_opsetid(MICROSOFT, 1)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=_IR_VERSION)
        self._path.write_bytes(model.SerializeToString())

    def _name(self) -> str:
        return f"v{next(self._numbers)}"

    def _add(
        self,
        operator: str,
        inputs: Sequence[str | NDArray[Any]],
        results: int,
        attributes: dict[str, Any],
    ) -> list[str]:
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        outputs = [self._name() for _ in range(results)]
        self._nodes.append(helper.make_node(operator, names, outputs, **attributes))
        return outputs

    def _constant(self, array: NDArray[Any]) -> str:
        name = self._name()
        if array.nbytes <= _INLINE_BYTES:
            self._constants.append(numpy_helper.from_array(array, name))
            return name
        with self._weights.open("ab") as file:
            file.write(bytes(-file.tell() % _ALIGNMENT))
            place = {"location": self._weights.name, "offset": file.tell(), "length": array.nbytes}
            file.write(np.ascontiguousarray(array).data)
        tensor = TensorProto(
            name=name,
            dims=array.shape,
            data_type=helper.np_dtype_to_tensor_dtype(array.dtype),
            data_location=TensorProto.EXTERNAL,
        )
        for key, value in place.items():
            tensor.external_data.add(key=key, value=str(value))
        self._constants.append(tensor)
        return name


# A way to multiply by a weight matrix, which is where nearly all the time goes.
# Takes a value of rows × inputs, and weights of outputs × inputs, which it may overwrite.
Product = Callable[[Graph, str, Floats], str]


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
