"""Mixes what the neural model expects with what the memory and the latest sentences suggest."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from enface.languages.words import is_unspaced
from enface.learn.arrays import Floats
from enface.learn.keys import APART, END, is_word, opens, uncapitalized
from enface.predict.context import Context
from enface.predict.generator import Candidate
from enface.predict.masking import HIDDEN_MARKS
from enface.predict.prefix import Prefix
from enface.predict.ranker import Columns, for_all, matrix
from enface.predict.subwords import Guess

NEURAL = 1  # the sides come in this order: mixer, neural, statistical

_MOST_PROPOSED = 8
_ALIKE = str.maketrans("«»“”„’–—", '"""""\'--')
_MEMORY = 0.997  # of each word's lesson, so that some three hundred words count


def proposals(guesses: Sequence[Guess], context: Context, prefix: Prefix) -> Iterator[str]:
    """The neural model's best words, as names of candidates."""
    for guess in guesses[:_MOST_PROPOSED]:
        text = (prefix.partial.replace("’", "'") + guess.text).strip()
        if not text or guess.probability < 0.005:
            continue
        if text in context.active.invariants or is_unspaced(text[0]):
            yield text
        elif not is_word(text):
            # A subword model may spell a comma or a stop with a piece for the space before it.
            spaced = guess.text[:1] == " " and text not in (".", ",")
            apart = prefix.gap or spaced or opens(context.previous)
            yield APART + text if apart else text
        elif context.needs_capital and text not in context.active.source[1:]:
            yield uncapitalized(text)
        else:
            yield text


def describe_opinion(
    guesses: Sequence[Guess], candidates: Sequence[Candidate], remainders: Sequence[str]
) -> tuple[Floats, Columns]:
    """The neural model's own probability for each candidate, and features for the mixer."""
    whole: dict[str, float] = defaultdict(float)
    begun: dict[str, float] = defaultdict(float)
    caseless: dict[str, float] = defaultdict(float)
    spaced: dict[str, float] = defaultdict(float)
    for guess in guesses:
        text = END if guess.ends else guess.text.strip().translate(_ALIKE)
        (whole if guess.whole else begun)[text] += guess.probability
        caseless[text.lower()] += guess.probability
        spaced[text] += guess.probability * (guess.text[:1] == " ")
    rows = []
    for candidate, remainder in zip(candidates, remainders, strict=True):
        text = END if candidate.name == END else remainder.strip().translate(_ALIKE)
        starts = [text[:length] for length in range(min(len(text), 14))]
        exact, apart = whole.get(text, 0), spaced.get(text, 0)
        rows.append(
            {
                "neural_whole": exact,
                "neural_begun": begun.get(text, 0),
                "neural_begun_start": sum([begun.get(start, 0) for start in starts]),
                "neural_whole_start": sum([whole.get(start, 0) for start in starts[1:]]),
                "neural_caseless": caseless.get(text.lower(), 0),
                "neural_same_spacing": apart if remainder[:1] == " " else exact - apart,
            }
        )
    values = np.maximum(np.array([[*row.values()] for row in rows], float), 0)
    own = values[:, 0] + values[:, 1]
    own /= max(float(own.sum()), 1)
    best = [guess.probability for guess in guesses[:2]] + [0]
    masked = np.array([[one.text in HIDDEN_MARKS or one.text[:1] == "<"] for one in candidates])
    overall = {"neural_best": best[0], "neural_second": best[1]}
    overall |= {"neural_all_begun": sum(begun.values()), "neural_total": own.sum()}
    return own, _both_scales([*rows[0]], values) | {"masked": masked} | for_all(overall, len(own))


def mixer_input(opinion: Columns, statistical: Floats, hidden: Floats, features: Floats) -> Floats:
    return matrix(mixer_columns(opinion, statistical, hidden, features))


def mixer_columns(own: Columns, statistical: Floats, hidden: Floats, features: Floats) -> Columns:
    overall = {"ranker_best": statistical.max(), "ranker_total": statistical.sum()}
    ranker = _both_scales(["ranker"], statistical[:, None]) | for_all(overall, len(statistical))
    return own | ranker | {"ranker_hidden*": hidden / 4, "ranker_input*": features}


def _both_scales(names: Sequence[str], probabilities: Floats) -> Columns:
    logs = " ".join([f"log_{name}" for name in names])
    return {logs: np.log1p(probabilities * 3000) / 4, " ".join(names): probabilities}


class Trust:
    """How much to believe the mixer, the neural model alone and the statistical side alone.

    The mixer was fitted to one model and other people's texts. These weights move towards
    whichever of the three foresees this translator best: online expectation maximisation.
    """

    PRIOR = (30.0, 0.5, 0.5)

    def __init__(self) -> None:
        self._credit = np.zeros(3)

    @property
    def weights(self) -> Floats:
        credit: Floats = self._credit + self.PRIOR
        credit /= credit.sum()
        return credit

    def observe(self, probabilities: Floats) -> None:
        """What each of the three gave to the word that was then written."""
        shares = self.weights * probabilities
        if shares.sum() > 0:
            self._credit = _MEMORY * self._credit + shares / shares.sum()
