"""A checkpoint's arrays, read from the file one at a time to keep conversion small."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from enface.errors import EnfaceError
from enface.neural.checkpoint import DamagedFileError

Floats = NDArray[np.float32]

# By their names in safetensors. numpy has no bfloat16, which is the upper half of a float32.
_STORED_AS = {"F64": "<f8", "F32": "<f4", "F16": "<f2", "BF16": "<u2"}
_MAX_HEADER_BYTES = 16 << 20
# Tied embeddings name the same bytes up to four times. More would let a small file fill the disk.
_MAX_REUSE = 5


class Place(NamedTuple):
    """Where an array lies in its file."""

    kind: str
    start: int  # in bytes
    shape: tuple[int, ...]
    strides: tuple[int, ...]  # in elements

    @property
    def span(self) -> int:
        """In elements, from the first to the last."""
        return 1 + sum((n - 1) * step for n, step in zip(self.shape, self.strides, strict=True))


@dataclass(frozen=True)
class Tensor:
    path: Path
    name: str
    place: Place

    @property
    def shape(self) -> tuple[int, ...]:
        return self.place.shape

    def read(self) -> Floats:
        kind, start, shape, strides = self.place
        flat = np.fromfile(self.path, _STORED_AS[kind], self.place.span, offset=start)
        if len(flat) < self.place.span:
            raise DamagedFileError(self.path, "it is cut short")
        if kind == "BF16":
            flat = (flat.astype(np.uint32) << 16).view(np.float32)
        view = np.lib.stride_tricks.as_strided(flat, shape, [s * flat.itemsize for s in strides])
        values = np.ascontiguousarray(view, np.float32)
        if not np.isfinite(values).all():
            raise DamagedFileError(self.path, f"{self.name} holds values that are no numbers")
        return values


class Tensors:
    def __init__(self, path: Path, places: dict[str, Place]) -> None:
        self._path = path
        self._places = {name: p for name, p in places.items() if p.kind in _STORED_AS}
        size, total = path.stat().st_size, 0
        for name, place in self._places.items():
            numbers = (place.start, *place.shape, *place.strides)
            if not all(type(number) is int and number >= 0 for number in numbers):
                raise DamagedFileError(path, f"the place of {name} makes no sense")
            width = np.dtype(_STORED_AS[place.kind]).itemsize
            if place.start + place.span * width > size:
                raise DamagedFileError(path, "it is cut short")
            total += math.prod(place.shape) * width
        if total > _MAX_REUSE * size:
            raise DamagedFileError(path, "it names more values than it holds")

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def get(self, *names: str, shape: tuple[int | None, ...]) -> Tensor:
        """The first that is present: of tied weights, a file may hold any one."""
        name = next((name for name in names if name in self), None)
        if name is None:
            raise EnfaceError(f"{self._path} does not fit its configuration: it has no {names[0]}.")
        found = self._places[name].shape
        fits = len(found) == len(shape) and all(
            size > 0 and wanted in (size, None) for size, wanted in zip(found, shape, strict=True)
        )
        if not fits:
            raise EnfaceError(
                f"{self._path} does not fit its configuration: {name} has the shape {found}."
            )
        return Tensor(self._path, name, self._places[name])


def safetensors_places(file: BinaryIO) -> dict[str, Place]:
    length = int.from_bytes(file.read(8), "little")
    if length > _MAX_HEADER_BYTES:
        raise ValueError("it has no safetensors header")
    header = json.loads(file.read(length))
    header.pop("__metadata__", None)
    places = {}
    for name, entry in header.items():
        shape = tuple(map(int, entry["shape"]))
        strides = tuple(math.prod(shape[axis + 1 :]) for axis in range(len(shape)))
        places[name] = Place(entry["dtype"], 8 + length + entry["data_offsets"][0], shape, strides)
    return places
