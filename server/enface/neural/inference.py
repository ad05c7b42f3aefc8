"""ONNX Runtime, set up to stay silent, offline and idle between calls."""

import os
from importlib import import_module
from pathlib import Path
from types import ModuleType

from enface.neural.tensors import Floats


def load_runtime() -> ModuleType:
    # Official builds report to Microsoft unless this is set before they are imported.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    runtime = import_module("onnxruntime")
    runtime.disable_telemetry_events()
    return runtime


class Runner:
    """Runs one graph, without holding the interpreter lock."""

    def __init__(self, path: Path, threads: int) -> None:
        onnxruntime = load_runtime()
        options = onnxruntime.SessionOptions()
        options.log_severity_level = 4
        options.intra_op_num_threads = threads
        options.inter_op_num_threads = 1
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        # The graphs are written in their final form.
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        # Shapes change with every call, and an arena would keep the largest call's memory for ever.
        options.enable_mem_pattern = False
        options.enable_cpu_mem_arena = False
        self._session = onnxruntime.InferenceSession(
            str(path), options, providers=["CPUExecutionProvider"]
        )
        self._outputs = [output.name for output in self._session.get_outputs()]

    def run(self, inputs: dict[str, Floats]) -> list[Floats]:
        results: list[Floats] = self._session.run(self._outputs, inputs)
        return results
