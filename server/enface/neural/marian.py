"""Reads a Marian checkpoint, as the OPUS-MT models are published."""

import numpy as np

from enface.errors import EnfaceError
from enface.neural.checkpoint import LANGUAGE_TAG, TARGET_VOCABULARY, Checkpoint, read_json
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
from enface.neural.splitter import read_model
from enface.neural.tensors import Floats, Tensor, Tensors

_END, _UNKNOWN, _PAD = "</s>", "<unk>", "<pad>"
_NORM_EPSILON = 1e-5
_UNSUPPORTED = ("normalize_before", "normalize_embedding", "add_final_layer_norm")


def read_marian(checkpoint: Checkpoint, tensors: Tensors) -> tuple[Network, Tokens]:
    config = checkpoint.config
    for option in filter(config.get, _UNSUPPORTED):
        raise EnfaceError(f"{checkpoint.folder} holds a Marian variant ({option}) unknown here.")
    longest = min(config.get("max_position_embeddings", MAX_POSITIONS), MAX_POSITIONS)
    decoder = _stack(checkpoint, tensors, "decoder", longest)
    output, bias = decoder.embeddings, None
    if not config.get("tie_word_embeddings", True):
        output = tensors.get("lm_head.weight", shape=output.shape)
    if "final_logits_bias" in tensors:
        bias = tensors.get("final_logits_bias", shape=(1, output.shape[0]))
    network = Network(
        encoder=_stack(checkpoint, tensors, "encoder", longest),
        decoder=decoder,
        output=Linear(output, bias),
        embedding_scale=config["d_model"] ** 0.5 if config.get("scale_embedding") else 1.0,
        longest=longest,
    )
    return network, _tokens(checkpoint)


def _tokens(checkpoint: Checkpoint) -> Tokens:
    source_splitter, source_pieces = read_model(checkpoint.folder / "source.spm")
    target_splitter, target_pieces = read_model(checkpoint.folder / "target.spm")
    source_rows = target_rows = read_json(checkpoint.folder / "vocab.json")
    # The padding token was added after training, and tags only ever stand in the source.
    never_written = {_PAD, *filter(LANGUAGE_TAG.fullmatch, source_rows)}
    if checkpoint.has_separate_vocabularies():
        target_rows = read_json(checkpoint.folder / TARGET_VOCABULARY)
    else:
        # Nearly half of a joint vocabulary belongs to the source language alone, and no target
        # text splits into it. Leaving it out makes the largest matrix that much faster.
        never_written |= {p for p in set(source_pieces) - set(target_pieces) if len(p) > 1}
    written = sorted(target_rows.keys() - never_written, key=target_rows.__getitem__)
    return Tokens(
        source_splitter=source_splitter,
        target_splitter=target_splitter,
        source_ids=source_rows,
        source_end=source_rows[_END],
        source_unknown=source_rows[_UNKNOWN],
        target_pieces=["" if piece in (_END, _UNKNOWN, "<s>") else piece for piece in written],
        target_rows=[target_rows[piece] for piece in written],
        start_row=checkpoint.config["decoder_start_token_id"],
        end=written.index(_END),
        unknown=written.index(_UNKNOWN),
    )


def _embeddings(checkpoint: Checkpoint, tensors: Tensors, side: str) -> Tensor:
    config = checkpoint.config
    names = [f"model.{side}.embed_tokens.weight"]
    is_shared = config.get("share_encoder_decoder_embeddings", True)
    if is_shared:
        names += ["model.shared.weight"]
        names += [f"model.{other}.embed_tokens.weight" for other in ("encoder", "decoder")]
    if config.get("tie_word_embeddings", True) and (is_shared or side == "decoder"):
        names.append("lm_head.weight")
    return tensors.get(*names, shape=(None, config["d_model"]))


def _stack(checkpoint: Checkpoint, tensors: Tensors, side: str, longest: int) -> Stack:
    config = checkpoint.config
    width, heads = config["d_model"], config[f"{side}_attention_heads"]
    inner, head_size = config[f"{side}_ffn_dim"], width // heads
    if heads * head_size != width or heads < 1:
        raise ValueError("the heads do not divide the width")

    def linear(name: str, outputs: int, inputs: int, scale: float = 1.0) -> Linear:
        weight = tensors.get(f"{name}.weight", shape=(outputs, inputs))
        return Linear(weight, tensors.get(f"{name}.bias", shape=(outputs,)), scale)

    def norm(name: str) -> Norm:
        weight, bias = (tensors.get(f"{name}.{p}", shape=(width,)) for p in ("weight", "bias"))
        return Norm(weight, bias, _NORM_EPSILON)

    def attention(name: str) -> Attention:
        query = linear(f"{name}.q_proj", width, width, head_size**-0.5)
        key, value, output = (linear(f"{name}.{p}_proj", width, width) for p in ("k", "v", "out"))
        return Attention(query, key, value, output, norm(f"{name}_layer_norm"))

    def layer(name: str) -> Layer:
        feed_forward = FeedForward(
            up=linear(f"{name}.fc1", inner, width),
            gated=None,
            down=linear(f"{name}.fc2", width, inner),
            norm=norm(f"{name}.final_layer_norm"),
            activation=config.get("activation_function", "gelu"),
        )
        cross = attention(f"{name}.encoder_attn") if side == "decoder" else None
        return Layer(attention(f"{name}.self_attn"), cross, feed_forward)

    return Stack(
        embeddings=_embeddings(checkpoint, tensors, side),
        layers=[layer(f"model.{side}.layers.{n}") for n in range(config[f"{side}_layers"])],
        heads=heads,
        head_size=head_size,
        final_norm=None,
        positions=_sinusoids(longest, width),
        distances=np.zeros((1, 2 * longest - 1), np.float32),
    )


def _sinusoids(count: int, width: int) -> Floats:
    """Marian puts all the sines before the cosines, where the original design alternates them."""
    angles = np.outer(np.arange(count), 10000.0 ** (-np.arange(0, width, 2) / width))
    return np.hstack([np.sin(angles), np.cos(angles)])[:, :width].astype(np.float32)
