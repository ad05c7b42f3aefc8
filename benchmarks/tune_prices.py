"""Keys saved and noise on the tuning texts, for the default prices and for others."""

import argparse
import json
from pathlib import Path

from enface.assets.models.loading import MIXER_FILE, load_ranker
from enface.evaluate.completion.trial import type_pairs
from enface.evaluate.completion.typist import Effort
from enface.predict.habits import Habits
from enface.predict.policy import Prices
from enface.predict.predictor import NeuralSide
from scenarios import for_tuning


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path, help="a folder for the scenarios' models")
    parser.add_argument("prices", nargs="*", help="""as '{"reading": 0.05}'""")
    parser.add_argument("--neural", action="store_true", help="mix in t5-small")
    parser.add_argument("--limit", type=int, help="sentences of each text")
    arguments = parser.parse_args()
    for scenario in for_tuning():
        completer = scenario.trial(arguments.cache).completer()
        if arguments.neural:
            completer.use_neural(NeuralSide(scenario.neural_model().ask, load_ranker(MIXER_FILE)))
        typists = {changes: (Habits(), Effort()) for changes in ("{}", *arguments.prices)}
        # Sentence by sentence, so that all the prices share what was worked out for it.
        for pair in scenario.job[: arguments.limit]:
            for changes, (habits, effort) in typists.items():
                completer.prices, completer.habits = Prices(**json.loads(changes)), habits
                type_pairs([pair], completer.suggest, effort=effort)
            completer.learn(pair)
        print(scenario.name)
        for changes, (_, effort) in typists.items():
            print(f"  saved {effort.saved:.3f}  noise {effort.noise:.2f}  {changes}", flush=True)


if __name__ == "__main__":
    main()
