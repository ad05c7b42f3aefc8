"""Reads a T5 checkpoint: the original, and version 1.1 with its gates and own output layer."""

import math
import re

import numpy as np

from enface.neural.checkpoint import Checkpoint
from enface.neural.layout import Tokens
from enface.neural.network import (
    MAX_POSITIONS,
    Attention,
    FeedForward,
    Layer,
    Linear,
    Network,
    Norm,
    Stack,
)
from enface.neural.splitter import load_model, read_model
from enface.neural.tensors import Floats, Tensors

_EMBEDDINGS = (
    *("shared.weight", "encoder.embed_tokens.weight"),
    *("decoder.embed_tokens.weight", "lm_head.weight"),
)
_SENTINEL = re.compile(r"▁?<extra_id_\d+>")


def read_t5(checkpoint: Checkpoint, tensors: Tensors) -> tuple[Network, Tokens]:
    config = checkpoint.config
    width = config["d_model"]
    # Older configurations say only whether the output layer is tied, which implies the scaling.
    is_scaled = config.get("scale_decoder_outputs", config.get("tie_word_embeddings", True))
    output = tensors.get("lm_head.weight", *_EMBEDDINGS, shape=(config["vocab_size"], width))
    network = Network(
        encoder=_stack(checkpoint, tensors, "encoder", config["num_layers"]),
        decoder=_stack(
            checkpoint, tensors, "decoder", config.get("num_decoder_layers") or config["num_layers"]
        ),
        output=Linear(output, scale=width**-0.5 if is_scaled else 1.0),
        embedding_scale=1.0,
        longest=MAX_POSITIONS,
    )
    return network, _tokens(checkpoint)


def _tokens(checkpoint: Checkpoint) -> Tokens:
    content, pieces = read_model(checkpoint.folder / "spiece.model")
    pieces = ["" if _SENTINEL.fullmatch(piece) else piece for piece in pieces]
    pieces += [""] * (checkpoint.config["vocab_size"] - len(pieces))
    end, unknown = checkpoint.config.get("eos_token_id", 1), load_model(content).unk_id()
    return Tokens(
        source_splitter=content,
        target_splitter=content,
        source_ids={piece: row for row, piece in enumerate(pieces) if piece},
        source_end=end,
        source_unknown=unknown,
        target_pieces=pieces,
        target_rows=list(range(len(pieces))),
        start_row=checkpoint.config.get("decoder_start_token_id") or 0,
        end=end,
        unknown=unknown,
    )


def _stack(checkpoint: Checkpoint, tensors: Tensors, side: str, depth: int) -> Stack:
    config = checkpoint.config
    width, heads, head_size = config["d_model"], config["num_heads"], config["d_kv"]
    kind = config.get("feed_forward_proj", "relu")
    activation = "gelu_new" if kind == "gated-gelu" else kind.removeprefix("gated-")

    def linear(name: str, outputs: int, inputs: int) -> Linear:
        return Linear(tensors.get(f"{name}.weight", shape=(outputs, inputs)))

    def norm(name: str) -> Norm:
        weight = tensors.get(f"{name}.weight", shape=(width,))
        return Norm(weight, None, float(config.get("layer_norm_epsilon", 1e-6)))

    def attention(block: str, name: str) -> Attention:
        query, key, value = (linear(f"{block}.{name}.{p}", heads * head_size, width) for p in "qkv")
        output = linear(f"{block}.{name}.o", width, heads * head_size)
        return Attention(query, key, value, output, norm(f"{block}.layer_norm"))

    def feed_forward(block: str) -> FeedForward:
        name, inner, is_gated = f"{block}.DenseReluDense", config["d_ff"], kind.startswith("gated-")
        return FeedForward(
            up=linear(f"{name}.wi_0" if is_gated else f"{name}.wi", inner, width),
            gated=linear(f"{name}.wi_1", inner, width) if is_gated else None,
            down=linear(f"{name}.wo", width, inner),
            norm=norm(f"{block}.layer_norm"),
            activation=activation,
        )

    def layer(name: str) -> Layer:
        own = attention(f"{name}.0", "SelfAttention")
        if side == "encoder":
            return Layer(own, None, feed_forward(f"{name}.1"))
        return Layer(own, attention(f"{name}.1", "EncDecAttention"), feed_forward(f"{name}.2"))

    buckets = tensors.get(
        f"{side}.block.0.layer.0.SelfAttention.relative_attention_bias.weight", shape=(None, heads)
    )
    return Stack(
        embeddings=tensors.get(*_EMBEDDINGS, shape=(config["vocab_size"], width)),
        layers=[layer(f"{side}.block.{number}.layer") for number in range(depth)],
        heads=heads,
        head_size=head_size,
        final_norm=norm(f"{side}.final_layer_norm"),
        positions=np.zeros((MAX_POSITIONS, 1), np.float32),
        distances=_by_distance(
            buckets.read(), config.get("relative_attention_max_distance", 128), side == "encoder"
        ),
    )


def _by_distance(by_bucket: Floats, farthest: int, looks_ahead: bool) -> Floats:
    """Near distances have a bucket each; far ones share buckets that widen geometrically."""
    per_direction = len(by_bucket) // 2 if looks_ahead else len(by_bucket)
    near = per_direction // 2

    def bucket(offset: int) -> int:
        distance = abs(offset)
        if distance >= near:
            # The allowance keeps a distance that lies exactly on a boundary in the upper bucket.
            share = math.log(distance / near) / math.log(farthest / near) + 1e-9
            distance = min(near + int(share * (per_direction - near)), per_direction - 1)
        return distance + (per_direction if looks_ahead and offset > 0 else 0)

    offsets = range(1 - MAX_POSITIONS, MAX_POSITIONS)
    return np.ascontiguousarray(by_bucket[[bucket(offset) for offset in offsets]].T)
