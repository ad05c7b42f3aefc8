"""Finds the arrays in a `pytorch_model.bin` without running anything that the file names.

The file's index is a pickle, which is a program. Here it can reach only this module's stand-ins
for the few names that a plain dictionary of tensors needs.
"""

import io
import pickle
import pickletools
import struct
import zipfile
from collections import OrderedDict
from typing import Any, BinaryIO, NamedTuple

from enface.neural.tensors import Place

_LEGACY_MAGIC = 0x1950A86A20F9469CFC6C
_MAX_INDEX_BYTES = 16 << 20
# The name of the element type in safetensors, and its size.
_STORAGES = {
    "DoubleStorage": ("F64", 8),
    "FloatStorage": ("F32", 4),
    "HalfStorage": ("F16", 2),
    "BFloat16Storage": ("BF16", 2),
    "LongStorage": ("I64", 8),
    "IntStorage": ("I32", 4),
    "ByteStorage": ("U8", 1),
    "BoolStorage": ("BOOL", 1),
}


class CodeInFileError(Exception):
    """The pickle asks for something other than arrays."""


class _Storage(NamedTuple):
    kind: str
    width: int
    key: str


class _View(NamedTuple):
    storage: _Storage
    offset: int
    shape: tuple[int, ...]
    strides: tuple[int, ...]


class _ArraysOnly(pickle.Unpickler):
    def __init__(self, data: bytes, storages: dict[str, _Storage]) -> None:
        super().__init__(io.BytesIO(data))
        self._storages = storages

    def find_class(self, module: str, name: str) -> Any:
        # Fresh functions, since a pickle can set attributes on whatever it is handed.
        match module, name:
            case "collections", "OrderedDict":
                return lambda *items: OrderedDict(*items)
            case "torch._utils", "_rebuild_tensor_v2" | "_rebuild_tensor":
                return lambda *arguments: _View(*arguments[:4])
            case "torch._utils", "_rebuild_parameter":
                return lambda view, *_: view
            case "torch", _ if name in _STORAGES:
                return _STORAGES[name]
        raise CodeInFileError(f"{module}.{name}"[:80])

    def persistent_load(self, pid: Any) -> _Storage:
        label, element, key, _device, _count, *view = pid
        if label != "storage" or element not in _STORAGES.values() or any(view):
            raise ValueError("it stores its arrays in an unknown way")
        return self._storages.setdefault(key, _Storage(element[0], element[1], key))


def torch_places(file: BinaryIO) -> dict[str, Place]:
    is_zip = file.read(4) == b"PK\x03\x04"
    file.seek(0)
    index, starts = _read_zip(file) if is_zip else _read_legacy(file)
    return {
        name: Place(
            view.storage.kind,
            starts[view.storage.key] + int(view.offset) * view.storage.width,
            tuple(view.shape),
            tuple(view.strides),
        )
        for name, view in index.items()
        if isinstance(view, _View) and isinstance(view.storage, _Storage)
    }


def _unpickle(stream: io.BytesIO, storages: dict[str, _Storage]) -> Any:
    start = stream.tell()
    for count, (opcode, argument, _) in enumerate(pickletools.genops(stream)):
        if opcode.name.startswith("EXT"):  # these can go round `find_class`
            raise CodeInFileError("a pickle extension")
        # The unpickler would allocate a table as large as the number that it is given.
        if opcode.name.endswith("PUT") and int(argument or 0) > count:
            raise ValueError("its index makes no sense")
    return _ArraysOnly(stream.getvalue()[start : stream.tell()], storages).load()


def _read_zip(file: BinaryIO) -> tuple[Any, dict[str, int]]:
    with zipfile.ZipFile(file) as archive:
        # Every name begins with one folder, called as the file was when it was saved.
        members = {info.filename.partition("/")[2]: info for info in archive.infolist()}
        if any(info.compress_type != zipfile.ZIP_STORED for info in members.values()):
            raise ValueError("it is compressed, which PyTorch never does")
        if "byteorder" in members and archive.read(members["byteorder"]) != b"little":
            raise ValueError("it is big-endian")
        with archive.open(members["data.pkl"]) as member:
            storages: dict[str, _Storage] = {}
            index = _unpickle(io.BytesIO(member.read(_MAX_INDEX_BYTES)), storages)
    starts = {}
    for key in storages:
        # A member's bytes follow a header that ends with the lengths of two more fields.
        file.seek(members[f"data/{key}"].header_offset + 26)
        lengths = struct.unpack("<HH", file.read(4))
        starts[key] = file.tell() + sum(lengths)
    return index, starts


def _read_legacy(file: BinaryIO) -> tuple[Any, dict[str, int]]:
    """Before PyTorch 1.6: five pickles, then each storage after its number of elements."""
    head = io.BytesIO(file.read(_MAX_INDEX_BYTES))
    storages: dict[str, _Storage] = {}
    if _unpickle(head, storages) != _LEGACY_MAGIC:
        raise ValueError("it is no PyTorch file")
    _version, system, index, keys = (_unpickle(head, storages) for _ in range(4))
    if not system["little_endian"]:
        raise ValueError("it is big-endian")
    starts = {}
    position = head.tell()
    for key in keys:
        file.seek(position)
        starts[key] = position + 8
        position += 8 + int.from_bytes(file.read(8), "little") * storages[key].width
    return index, starts
