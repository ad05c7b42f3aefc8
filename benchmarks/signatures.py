"""What a fitted file says of itself: its features, its data, and the command that made it."""

import hashlib
import json
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from enface.assets.models.loading import MIXER_FILE, RANKER_FILE, load_ranker
from enface.features.fragments import models as fragments
from enface.features.fragments.core import mixing as fragment_mixing
from enface.features.fragments.core.candidates import Candidates
from enface.features.fragments.core.evidence import Candidate as Translation
from enface.features.fragments.core.gap import Gap, GapInContext
from enface.languages.language import get_language
from enface.languages.localisation import Localiser
from enface.learn.recent import Recent
from enface.learn.statistics import Statistics
from enface.predict import features, mixing
from enface.predict.generator import Candidate
from enface.predict.ranker import Columns
from enface.predict.sentence import SentenceModel
from enface.predict.subwords import Guess

RANKER_OF = {MIXER_FILE: RANKER_FILE, fragments.MIXER_FILE: fragments.RANKER_FILE}
_WORD = Candidate("jardin", "jardin", False)


def names_of(columns: Columns, borrowed: Mapping[str, Sequence[str]] | None = None) -> list[str]:
    """A key with a star stands for a block whose names are `borrowed` from another model."""
    names: list[str] = []
    for key, block in columns.items():
        own = (borrowed or {}).get(key) or key.split()
        if len(own) != block.shape[1]:
            raise ValueError(f"{len(own)} names for {block.shape[1]} columns: {key}")
        names += own
    return names


def _ranker_features() -> list[str]:
    model = SentenceModel("The garden.", "", [], Recent(Statistics()), Localiser("en", "fr"))
    return names_of(features.columns(model.context(()), [_WORD], "", ""))


def _mixer_features() -> list[str]:
    inputs = _ranker_features()
    row = np.zeros((1, len(inputs)))
    hidden = np.zeros((1, len(load_ranker().layers[-1][0])))
    guess = Guess(text=_WORD.text, probability=1, whole=True, ends=False)
    _, opinion = mixing.describe_opinion([guess], [_WORD], [_WORD.text])
    borrowed = {
        "ranker_hidden*": [f"ranker_hidden_{unit}" for unit in range(hidden.shape[1])],
        "ranker_input*": inputs,
    }
    return names_of(mixing.mixer_columns(opinion, np.ones(1), hidden, row), borrowed)


def _fragment() -> tuple[Candidates, GapInContext, list[Translation]]:
    candidates = Candidates(Statistics(), *map(get_language, ("en", "fr")))
    setting = GapInContext(Gap("Voici le ", "garden", "."), candidates.statistics)
    return candidates, setting, candidates.of(setting, {}, [(_WORD.text,)])[:1]


def _fragment_ranker_features() -> list[str]:
    candidates, setting, found = _fragment()
    return names_of(candidates.evidence.columns(setting, found))


def _fragment_mixer_features() -> list[str]:
    return names_of(fragment_mixing.mixer_columns(*_fragment(), np.ones(1), np.zeros((1, 5))))


# Each runs the product's own code on one candidate, and reads the names off the result.
FEATURES = {
    RANKER_FILE: _ranker_features,
    MIXER_FILE: _mixer_features,
    fragments.RANKER_FILE: _fragment_ranker_features,
    fragments.MIXER_FILE: _fragment_mixer_features,
}


def tie_to(ranker: Path) -> dict[str, str]:
    """Of the weights alone, so that a corrected signature unties nothing."""
    layers = json.dumps(json.loads(ranker.read_bytes())["layers"])
    return {"file": ranker.name, "sha256": hashlib.sha256(layers.encode()).hexdigest()}


def signature(file: Path, command: str, data: Sequence[str], neural: str = "") -> dict[str, object]:
    describe = ["git", "-C", str(file.parent), "describe", "--always", "--dirty"]
    commit = subprocess.run(describe, capture_output=True, text=True, check=True).stdout.strip()
    signed: dict[str, object] = {"command": command, "commit": commit, "data": data}
    if file in RANKER_OF:
        signed |= {"neural-model": neural, "ranker": tie_to(RANKER_OF[file])}
    return signed | {"features": FEATURES[file]()}


def write(file: Path, signed: Mapping[str, object], layers: object) -> None:
    """The signature can be read and compared by line. The weights take one."""
    head, weights = json.dumps(signed, indent=1), json.dumps(layers, separators=(",", ":"))
    file.write_text(f'{{"signature": {head},\n"layers":{weights}}}\n', "utf-8", newline="\n")
