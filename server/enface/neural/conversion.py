"""From a checkpoint to the files that the runtime loads."""

import pickle
import struct
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from enface.errors import EnfaceError
from enface.neural import layout
from enface.neural.checkpoint import Checkpoint, DamagedFileError
from enface.neural.graph import Product, int8_product
from enface.neural.marian import read_marian
from enface.neural.network import Network
from enface.neural.t5 import read_t5
from enface.neural.tensors import Tensor, Tensors, safetensors_places
from enface.neural.torch_file import CodeInFileError, torch_places
from enface.neural.transformer import write_decoder, write_encoder, write_output

# What code that expects one structure raises when a stranger's file holds another.
_MALFORMED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError)
_UNREADABLE = (pickle.UnpicklingError, EOFError, zipfile.BadZipFile, struct.error, RuntimeError)


def convert(
    checkpoint: Checkpoint,
    folder: Path,
    progress: Callable[[float], None] = lambda done: None,
    product: Product = int8_product,
) -> None:
    """Fills the empty `folder`. A failure to write is the caller's to explain: an OSError."""
    network, tokens = _read(checkpoint)
    progress(0.1)
    write_encoder(folder / layout.ENCODER, network, product)
    progress(0.4)
    write_decoder(folder / layout.DECODER, network, product)
    progress(0.7)
    write_output(folder / layout.OUTPUT, network.output, tokens.target_rows, product)
    progress(0.9)
    encoder, decoder = network.encoder, network.decoder
    _write_embeddings(folder / layout.SOURCE_EMBEDDINGS, encoder.embeddings)
    if decoder.embeddings.place != encoder.embeddings.place:
        _write_embeddings(folder / layout.TARGET_EMBEDDINGS, decoder.embeddings)
    np.savez(
        folder / layout.POSITIONS,
        source_positions=encoder.positions,
        source_distances=encoder.distances,
        target_positions=decoder.positions,
        target_distances=decoder.distances,
    )
    layout.Facts(
        tokens=tokens,
        tasks=checkpoint.tasks(),
        embedding_scale=network.embedding_scale,
        longest=network.longest,
        decoder_layers=len(decoder.layers),
        decoder_heads=decoder.heads,
        head_size=decoder.head_size,
    ).write(folder)


def open_tensors(path: Path) -> Tensors:
    read_places = safetensors_places if path.suffix == ".safetensors" else torch_places
    try:
        with path.open("rb") as file:
            return Tensors(path, read_places(file))
    except CodeInFileError as error:
        raise EnfaceError(
            f"{path} is refused: it holds more than arrays, and would run code ({error})."
        ) from None
    except OSError as error:
        raise EnfaceError(f"{path} cannot be read: {error.strerror}.") from None
    except _MALFORMED + _UNREADABLE as error:
        raise DamagedFileError(path, "it is cut short, or is no file of weights") from error


def _read(checkpoint: Checkpoint) -> tuple[Network, layout.Tokens]:
    tensors = open_tensors(checkpoint.weights_file())
    read = read_t5 if checkpoint.family == "t5" else read_marian
    try:
        network, tokens = read(checkpoint, tensors)
        _check(network, tokens)
    except _MALFORMED as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise EnfaceError(
            f"The files in {checkpoint.folder} do not make a model: {cause}."
        ) from error
    return network, tokens


def _check(network: Network, tokens: layout.Tokens) -> None:
    source = [*tokens.source_ids.values(), tokens.source_end, tokens.source_unknown]
    target = [*tokens.target_rows, tokens.start_row]
    for stack, rows in ((network.encoder, source), (network.decoder, target)):
        if not all(type(row) is int and 0 <= row < stack.embeddings.shape[0] for row in rows):
            raise ValueError("the vocabulary is larger than the embeddings")
        if not stack.layers or network.longest < 8:
            raise ValueError("the network has too few layers or positions")


def _write_embeddings(path: Path, embeddings: Tensor) -> None:
    values = embeddings.read()
    fits_half = max(values.max(), -values.min()) < np.finfo(np.float16).max
    np.save(path, values.astype(np.float16) if fits_half else values, allow_pickle=False)
