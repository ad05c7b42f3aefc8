"""Text to token ids, with SentencePiece."""

import re
from pathlib import Path

from sentencepiece import SentencePieceProcessor

from enface.neural.checkpoint import DamagedFileError, read_small_file

_SURROGATE = re.compile("[\ud800-\udfff]")


class Splitter:
    def __init__(self, model: SentencePieceProcessor, ids: dict[str, int], unknown: int) -> None:
        self._model = model
        self._ids = ids
        self._unknown = unknown

    def split(self, text: str) -> list[int]:
        # An editor can send half a surrogate pair, which has no UTF-8 form.
        pieces = self._model.encode(_SURROGATE.sub("\N{WHITE SQUARE}", text), out_type=str)
        return [self._ids.get(piece, self._unknown) for piece in pieces]


def load_model(content: bytes) -> SentencePieceProcessor:
    model = SentencePieceProcessor()
    model.LoadFromSerializedProto(content)
    return model


def read_model(path: Path) -> tuple[bytes, list[str]]:
    """The file's content, and its pieces by id; "" for those that stand for no text."""
    content = read_small_file(path)
    try:
        model = load_model(content)
        return content, [
            "" if model.IsControl(i) or model.IsUnknown(i) else model.IdToPiece(i)
            for i in range(model.GetPieceSize())
        ]
    except (RuntimeError, ValueError, OSError):
        raise DamagedFileError(path, "it is no SentencePiece model") from None
