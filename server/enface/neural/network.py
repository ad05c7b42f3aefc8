"""An encoder-decoder transformer, in terms that fit both Marian and T5."""

from dataclasses import dataclass

from enface.neural.tensors import Floats, Tensor

MAX_POSITIONS = 512


@dataclass(frozen=True)
class Linear:
    weight: Tensor  # outputs × inputs
    bias: Tensor | None = None
    scale: float = 1.0


@dataclass(frozen=True)
class Norm:
    weight: Tensor
    bias: Tensor | None  # without one, the mean is not subtracted either
    epsilon: float


@dataclass(frozen=True)
class Attention:
    query: Linear
    key: Linear
    value: Linear
    output: Linear
    norm: Norm


@dataclass(frozen=True)
class FeedForward:
    up: Linear
    gated: Linear | None  # multiplies the activations
    down: Linear
    norm: Norm
    activation: str


@dataclass(frozen=True)
class Layer:
    attention: Attention
    cross_attention: Attention | None
    feed_forward: FeedForward


@dataclass(frozen=True)
class Stack:
    """The encoder or the decoder."""

    embeddings: Tensor
    layers: list[Layer]
    heads: int
    head_size: int
    final_norm: Norm | None  # with one, each block is normalised before it runs; else after
    positions: Floats  # position × width, added to the embeddings
    distances: Floats  # head × (key − query + longest − 1), added to the attention scores


@dataclass(frozen=True)
class Network:
    encoder: Stack
    decoder: Stack
    output: Linear
    embedding_scale: float
    longest: int
