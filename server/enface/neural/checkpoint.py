"""A model's folder as Hugging Face lays it out: which files it needs, and what they say."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from enface.errors import EnfaceError
from enface.neural.tasks import Tasks

CONFIG = "config.json"
TOKENIZER_CONFIG = "tokenizer_config.json"
WEIGHTS = ("model.safetensors", "pytorch_model.bin")  # in order of preference
TARGET_VOCABULARY = "target_vocab.json"
LANGUAGE_TAG = re.compile(r">>\w+<<")

_TOKENIZER_FILES = {
    "t5": ("spiece.model",),
    "marian": (TOKENIZER_CONFIG, "source.spm", "target.spm", "vocab.json"),
}
_MAX_BYTES = 64 << 20


class DamagedFileError(EnfaceError):
    def __init__(self, path: Path, cause: object) -> None:
        super().__init__(f"The model file {path} is damaged: {cause}.")


def read_small_file(path: Path) -> bytes:
    try:
        if not path.is_file():  # reading a pipe would never end
            raise EnfaceError(f"{path.parent} holds no model: it has no file {path.name}.")
        if path.stat().st_size > _MAX_BYTES:
            raise DamagedFileError(path, "it is far too large")
        return path.read_bytes()
    except OSError as error:
        raise EnfaceError(f"{path} cannot be read: {error.strerror}.") from None


def read_json(path: Path) -> dict[str, Any]:
    try:
        values = json.loads(read_small_file(path))
    except (ValueError, RecursionError):
        raise DamagedFileError(path, "it is not JSON") from None
    if not isinstance(values, dict):
        raise DamagedFileError(path, "it is not a JSON object")
    return values


@dataclass(frozen=True)
class Checkpoint:
    folder: Path
    config: dict[str, Any]
    family: str

    @classmethod
    def open(cls, folder: Path) -> "Checkpoint":
        """Reads the configuration alone, so the other files may be yet to come."""
        config = read_json(folder / CONFIG)
        family = str(config.get("model_type"))
        if family not in _TOKENIZER_FILES:
            raise EnfaceError(
                f"{folder} holds a model of type {family[:40]!r}; enface runs Marian and T5 models."
            )
        return cls(folder, config, family)

    def has_separate_vocabularies(self) -> bool:
        path = self.folder / TOKENIZER_CONFIG
        return path.is_file() and bool(read_json(path).get("separate_vocabs"))

    def tokenizer_files(self) -> tuple[str, ...]:
        separate = self.family == "marian" and self.has_separate_vocabularies()
        return _TOKENIZER_FILES[self.family] + ((TARGET_VOCABULARY,) if separate else ())

    def weights_file(self) -> Path:
        for name in WEIGHTS:
            if (self.folder / name).is_file():
                return self.folder / name
        raise EnfaceError(f"{self.folder} holds no model: it has no {' or '.join(WEIGHTS)}.")

    def files(self) -> list[Path]:
        """All that conversion reads. Fails if one is missing."""
        paths = [self.folder / name for name in (CONFIG, *self.tokenizer_files())]
        for path in paths:
            if not path.is_file():
                raise EnfaceError(f"{self.folder} holds no whole model: it has no {path.name}.")
        return [*paths, self.weights_file()]

    def tasks(self) -> Tasks:
        if self.family == "marian":
            declared = read_json(self.folder / TOKENIZER_CONFIG)
            return Tasks(
                source=str(declared.get("source_lang") or ""),
                target=str(declared.get("target_lang") or ""),
                tags=list(filter(LANGUAGE_TAG.fullmatch, read_json(self.folder / "vocab.json"))),
            )
        tasks = self.config.get("task_specific_params")
        prefixes = {}
        for name, task in tasks.items() if isinstance(tasks, dict) else ():
            pair = re.fullmatch("translation_([a-z]{2,3})_to_([a-z]{2,3})", name)
            if pair and isinstance(task, dict):
                prefixes[f"{pair[1]}-{pair[2]}"] = str(task.get("prefix", ""))
        return Tasks(prefixes=prefixes)
