"""How often the likeliest next word is right, by the probability that it was given."""

import argparse
import random
from collections import defaultdict
from pathlib import Path
from statistics import mean

from enface.assets.models.loading import MIXER_FILE, load_ranker
from enface.predict.predictor import NeuralSide, SentencePredictor
from enface.text.tokens import tokenize
from fitting import places_to_ask, sentences
from scenarios import for_tuning

SENTENCES, BANDS = 25, 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path, help="a folder for the scenarios' models")
    cache = parser.parse_args().cache
    outcomes: dict[tuple[str, int], list[tuple[float, bool]]] = defaultdict(list)
    for scenario in for_tuning():
        neural = NeuralSide(scenario.neural_model().ask, load_ranker(MIXER_FILE))
        for model, target in sentences(scenario.trial(cache), scenario.job[:SENTENCES]):
            predictor = SentencePredictor(model, load_ranker(), neural)
            ends = {token.end for token in tokenize(target)}
            for cursor, closed in places_to_ask(target, random.Random(target)):
                for side, quick in (("statistical", True), ("mix", False)):
                    for text, p, is_end in predictor.options(target[:cursor], closed, quick)[:1]:
                        fits = target.startswith(text, cursor) and cursor + len(text) in ends
                        right = cursor == len(target) if is_end else fits
                        outcomes[side, min(int(p * BANDS), BANDS - 1)].append((p, right))
    for (side, _), band in sorted(outcomes.items()):
        given, found = mean(p for p, _ in band), mean(right for _, right in band)
        print(f"{side}: given {given:.2f}, right {found:.2f}, {len(band)} words")


if __name__ == "__main__":
    main()
