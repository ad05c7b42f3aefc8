"""Converted models give the probabilities that `transformers` gives."""

import numpy as np
import pytest
import sentencepiece

from enface.neural.checkpoint import Checkpoint
from enface.neural.conversion import convert
from enface.neural.graph import float32_product, int8_product
from enface.neural.layout import Facts
from enface.neural.runtime import Translator
from neural.checkpoints import ENGLISH, FRENCH, make_marian, make_t5, save_weights

pytestmark = pytest.mark.filterwarnings("ignore:Recommended. pip install sacremoses")

# Long enough to reach T5's last bucket of distances, and with a character that no model has.
SOURCE = " ".join(ENGLISH * 3) + " ☃"
TARGET = " ".join(FRENCH * 3) + " ☃"
FILES = [
    ("safetensors", "float32"),
    ("safetensors", "float16"),
    ("safetensors", "bfloat16"),
    ("zip", "float32"),
    ("zip", "bfloat16"),
    ("legacy", "float32"),
    ("legacy", "float16"),
]


def check(model, folder, source_ids, target_ids, language="fr"):
    import torch

    start = model.config.decoder_start_token_id
    with torch.no_grad():
        logits = model(
            input_ids=torch.tensor([source_ids]),
            decoder_input_ids=torch.tensor([[start, *target_ids]]),
        ).logits[0]
    # The first limit leaves room for the embeddings, which are kept as half floats.
    for product, limit in ((float32_product, 0.01), (int8_product, 0.25)):
        converted = folder.with_name(product.__name__)
        converted.mkdir()
        convert(Checkpoint.open(folder), converted, product=product)
        translator = Translator(converted, "en", language)
        rows = Facts.read(converted).tokens.target_rows
        tokens = translator.split(TARGET)
        assert [rows[token] for token in tokens] == target_ids
        assert tokens[-1] == translator.unknown
        assert rows[translator.end] == model.config.eos_token_id

        decoding = translator.begin(SOURCE)
        chain = list(enumerate(tokens))
        for requests in (chain[:9], chain[9:10], chain[10:]):
            decoding.grow(requests, score=False)
        found = np.log(decoding.probabilities_of(range(len(decoding))))
        expected = logits[:, rows].log_softmax(-1).numpy()
        assert expected.std(axis=0).mean() > 0.25  # or any constant answer would pass
        assert np.abs(found - expected).max() < limit
    return translator


def check_marian(model, folder, tag="", language="fr"):
    from transformers import MarianTokenizer

    encoded = MarianTokenizer.from_pretrained(folder)(tag + SOURCE, text_target=TARGET)
    return check(model, folder, encoded["input_ids"], encoded["labels"][:-1], language)


def check_t5(model, folder):
    splitter = sentencepiece.SentencePieceProcessor(model_file=str(folder / "spiece.model"))
    source_ids = splitter.encode("in french, " + SOURCE, add_eos=True)
    return check(model, folder, source_ids, splitter.encode(TARGET))


@pytest.mark.parametrize(("form", "dtype"), FILES)
def test_marian(tmp_path, form, dtype):
    model = make_marian(tmp_path / "model")
    save_weights(model, tmp_path / "model", form, dtype)
    check_marian(model, tmp_path / "model")


@pytest.mark.parametrize(("form", "dtype"), [FILES[0], FILES[3], FILES[5]])
@pytest.mark.parametrize("version_1_1", [False, True])
def test_t5(tmp_path, form, dtype, version_1_1):
    model = make_t5(tmp_path / "model", version_1_1)
    save_weights(model, tmp_path / "model", form, dtype)
    check_t5(model, tmp_path / "model")


@pytest.mark.parametrize(
    "options",
    [
        {"separate": True},
        {"separate": True, "tie_word_embeddings": False},
        {"activation_function": "relu"},
        {"activation_function": "gelu", "scale_embedding": False},
    ],
    ids=str,
)
def test_marian_variants(tmp_path, options):
    check_marian(make_marian(tmp_path / "model", **options), tmp_path / "model")


def test_marian_as_transformers_saves_it(tmp_path):
    model = make_marian(tmp_path / "model")
    model.save_pretrained(tmp_path / "model")
    check_marian(model, tmp_path / "model")


@pytest.mark.parametrize(("language", "tag"), [("fr-CA", ">>fra<<"), ("pt-BR", ">>pob<<")])
def test_marian_with_several_target_languages(tmp_path, language, tag):
    model = make_marian(tmp_path / "model", tags=True)
    pieces = check_marian(model, tmp_path / "model", tag, language).pieces
    assert "▁les" in pieces
    assert not {"▁the", "<pad>", "</s>", "<unk>", tag} & set(pieces)
