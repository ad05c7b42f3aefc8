"""Fits models/mixer.json with t5-small, in about a quarter of an hour."""

import random
from collections.abc import Iterator
from pathlib import Path

from enface.assets.models.loading import MIXER_FILE, load_ranker
from enface.predict.predictor import SentencePredictor
from enface.predict.prefix import read_prefix
from enface.text.tokens import tokenize
from fitting import Example, example, fit, gathered, places_to_ask, save, sentences
from scenarios import Scenario, for_mixing


def examples(scenario: Scenario, cache: Path) -> Iterator[Example]:
    chance, ask = random.Random(scenario.name), scenario.neural_model().ask
    for model, target in sentences(scenario.trial(cache), scenario.job):
        predictor = SentencePredictor(model, load_ranker())
        ends = [token.end for token in tokenize(target)]
        for cursor, closed in places_to_ask(target, chance):
            prefix = read_prefix(target[:cursor], model.active, closed)
            found = predictor.opinions(
                prefix, predictor.guesses(ask, target[:cursor], prefix) or ()
            )
            if found.for_mixer is not None:
                ahead = {end - cursor for end in ends}
                yield example(
                    found.for_mixer, found.candidates, found.remainders, target[cursor:], ahead
                )


def main() -> None:
    data = gathered(__doc__, for_mixing, examples)
    save(fit(data, hidden=(48, 24), epochs=5), MIXER_FILE)


if __name__ == "__main__":
    main()
