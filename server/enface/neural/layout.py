"""The files of a converted model."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

import msgpack

from enface.neural.tasks import Tasks

# Raise this whenever conversion writes something else: cached models are then converted again.
FORMAT_VERSION = 2

ENCODER = "encoder.onnx"
DECODER = "decoder.onnx"
OUTPUT = "output.onnx"
SOURCE_EMBEDDINGS = "source.npy"
TARGET_EMBEDDINGS = "target.npy"  # absent where both sides share one table
POSITIONS = "positions.npz"
_FACTS = "facts.msgpack"


@dataclass(frozen=True)
class Tokens:
    """Source ids are rows of the source embeddings. Target ids are places in `target_pieces`."""

    source_splitter: bytes  # a SentencePiece model
    target_splitter: bytes
    source_ids: dict[str, int]
    source_end: int
    source_unknown: int
    target_pieces: list[str]
    target_rows: list[int]  # by target id, its row in the checkpoint's tables
    start_row: int
    end: int
    unknown: int


@dataclass(frozen=True)
class Facts:
    tokens: Tokens
    tasks: Tasks
    embedding_scale: float
    longest: int
    decoder_layers: int
    decoder_heads: int
    head_size: int

    def write(self, folder: Path) -> None:
        (folder / _FACTS).write_bytes(msgpack.packb(asdict(self)))

    @classmethod
    def read(cls, folder: Path) -> Self:
        values = msgpack.unpackb((folder / _FACTS).read_bytes())
        return cls(Tokens(**values.pop("tokens")), Tasks(**values.pop("tasks")), **values)
