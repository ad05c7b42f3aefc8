"""Tiny random checkpoints, made by `transformers` and laid out as the published ones are."""

import io
import json
from pathlib import Path

import sentencepiece

ENGLISH = [
    "The gardener waters the beans every morning.",
    "Small seedlings need light, warmth and patience.",
    "We pick the ripe tomatoes before the weekend.",
    "Why did the quince flower so early this year?",
]
FRENCH = [
    "Le jardinier arrose les haricots chaque matin.",
    "Les jeunes plants ont besoin de lumière, de chaleur et de patience.",
    "Nous cueillons les tomates mûres avant dimanche.",
    "Pourquoi le cognassier a-t-il fleuri si tôt cette année ?",
]
TAGS = [">>fra<<", ">>por<<", ">>pob<<"]


def train_splitter(path: Path, sentences: list[str], **options) -> list[str]:
    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(sentences),
        model_writer=model,
        model_type="bpe",
        vocab_size=110,
        character_coverage=1.0,
        num_threads=1,
        minloglevel=2,
        **options,
    )
    path.write_bytes(model.getvalue())
    splitter = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return [splitter.id_to_piece(number) for number in range(3, len(splitter))]


def write_json(path: Path, values: dict) -> None:
    path.write_text(json.dumps(values), encoding="utf-8")


def edit_json(path: Path, **changes) -> None:
    write_json(path, json.loads(path.read_text("utf-8")) | changes)


def make_marian(folder: Path, separate: bool = False, tags: bool = False, **options):
    from transformers import MarianConfig, MarianMTModel

    def write_vocabulary(name, pieces):
        ordered = ["</s>", "<unk>", *dict.fromkeys(pieces), "<pad>"]
        write_json(folder / name, {piece: row for row, piece in enumerate(ordered)})
        return len(ordered)

    folder.mkdir(parents=True)
    source = train_splitter(folder / "source.spm", ENGLISH) + (TAGS if tags else [])
    target = train_splitter(folder / "target.spm", FRENCH)
    size = target_size = write_vocabulary("vocab.json", source if separate else source + target)
    declared = {"source_lang": "en", "target_lang": "roa" if tags else "fr"}
    if separate:
        target_size = write_vocabulary("target_vocab.json", target[:-5])
        declared["separate_vocabs"] = True
    write_json(folder / "tokenizer_config.json", declared)
    config = {
        "activation_function": "swish",
        "add_bias_logits": False,
        "add_final_layer_norm": False,
        "d_model": 64,
        "decoder_attention_heads": 4,
        "decoder_ffn_dim": 160,
        "decoder_layers": 2,
        "decoder_start_token_id": target_size - 1,
        "decoder_vocab_size": target_size,
        "encoder_attention_heads": 8,
        "encoder_ffn_dim": 256,
        "encoder_layers": 3,
        "eos_token_id": 0,
        "init_std": 0.1,
        "max_position_embeddings": 512,
        "normalize_before": False,
        "normalize_embedding": False,
        "pad_token_id": target_size - 1,
        "scale_embedding": True,
        "share_encoder_decoder_embeddings": not separate,
        "static_position_embeddings": True,
        "vocab_size": size,
    }
    return _made(folder, MarianMTModel, MarianConfig(**config | options))


def make_t5(folder: Path, version_1_1: bool = False):
    import torch
    from transformers import T5Config, T5ForConditionalGeneration

    folder.mkdir(parents=True)
    train_splitter(
        folder / "spiece.model", ENGLISH + FRENCH, pad_id=0, eos_id=1, unk_id=2, bos_id=-1
    )
    config = T5Config(
        vocab_size=128,
        d_model=64,
        d_kv=8,
        d_ff=160,
        num_heads=6,
        num_layers=3,
        num_decoder_layers=2,
        decoder_start_token_id=0,
        feed_forward_proj="gated-gelu" if version_1_1 else "relu",
        tie_word_embeddings=not version_1_1,
    )
    model = _made(folder, T5ForConditionalGeneration, config)
    if version_1_1:
        model.lm_head.weight = torch.nn.Parameter(torch.randn(128, 64) / 8)
        save_weights(model, folder)
    tasks = {"translation_en_to_fr": {"prefix": "in french, "}}
    edit_json(folder / "config.json", task_specific_params=tasks)
    return model


def _made(folder: Path, model_class, config):
    import torch

    torch.manual_seed(7)
    torch.set_num_threads(1)
    model = model_class(config).eval()
    # Biases start as zeros and norms as ones, which would hide their being left out or swapped.
    for name, values in model.state_dict().items():
        if "bias" in name or "norm" in name:
            values += torch.randn_like(values) * (1 if "relative" in name else 0.2)
    config.save_pretrained(folder)
    save_weights(model, folder)
    return model


def save_weights(model, folder: Path, form: str = "safetensors", dtype: str = "float32") -> None:
    """Also rounds the model's own weights to `dtype`, so that it stays the file's reference."""
    import torch
    from safetensors.torch import save_file

    state = model.state_dict()
    for name in [name for name in state if "embed_positions" in name]:
        del state[name]
    for values in state.values():
        values.copy_(values.to(getattr(torch, dtype)))
    for name in ("model.safetensors", "pytorch_model.bin"):
        (folder / name).unlink(missing_ok=True)
    if form == "safetensors":
        # Of tied weights the format holds one, which in published models may be any of them.
        names = {values.data_ptr(): name for name, values in state.items()}.values()
        stored = {name: state[name].to(getattr(torch, dtype)) for name in names}
        save_file(stored, folder / "model.safetensors", {"format": "pt"})
    else:
        for name, values in state.items():
            state[name] = values.to(getattr(torch, dtype))
        torch.save(
            state, folder / "pytorch_model.bin", _use_new_zipfile_serialization=form == "zip"
        )
