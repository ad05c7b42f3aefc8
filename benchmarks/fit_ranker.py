"""Fits models/ranker.json, in about a quarter of an hour. Fit the mixer again after it."""

import random
from collections.abc import Iterator
from pathlib import Path

from enface.assets.models.loading import RANKER_FILE
from enface.predict.features import describe
from enface.predict.generator import generate
from enface.predict.prefix import read_prefix
from enface.text.tokens import tokenize
from fitting import Example, example, fit, gathered, places_to_ask, save, sentences
from scenarios import Scenario, for_fitting


def examples(scenario: Scenario, cache: Path) -> Iterator[Example]:
    chance = random.Random(scenario.name)
    for model, target in sentences(scenario.trial(cache), scenario.job):
        ends = [token.end for token in tokenize(target)]
        for cursor, closed in places_to_ask(target, chance):
            prefix = read_prefix(target[:cursor], model.active, closed)
            context = model.context(prefix.history)
            if candidates := generate(context, prefix.gap, prefix.partial):
                features = describe(context, candidates, prefix.gap, prefix.partial)
                remainders = model.remainders(prefix, candidates)
                yield example(
                    features,
                    candidates,
                    remainders,
                    target[cursor:],
                    {end - cursor for end in ends},
                )


def main() -> None:
    data = gathered(__doc__, for_fitting, examples)
    save(fit(data, hidden=(96, 32), epochs=6), RANKER_FILE)


if __name__ == "__main__":
    main()
