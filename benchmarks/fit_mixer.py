"""Fits models/mixer.json with t5-small, in about a quarter of an hour."""

from collections.abc import Callable

from enface.assets.models.loading import MIXER_FILE, load_ranker
from enface.predict.predictor import SentencePredictor
from enface.predict.prefix import Prefix
from enface.predict.sentence import SentenceModel
from fitting import Describer, Rows, fit_completion
from scenarios import Scenario, for_mixing


def describers(scenario: Scenario) -> Callable[[SentenceModel], Describer]:
    ask = scenario.neural_model().ask

    def describer(model: SentenceModel) -> Describer:
        predictor = SentencePredictor(model, load_ranker())

        def rows(typed: str, prefix: Prefix) -> Rows | None:
            found = predictor.opinions(prefix, predictor.guesses(ask, typed, prefix) or ())
            if found.for_mixer is None:
                return None
            return found.for_mixer, found.candidates, found.remainders

        return rows

    return describer


if __name__ == "__main__":
    fit_completion(__doc__, MIXER_FILE, for_mixing, describers, (48, 24), epochs=5)
