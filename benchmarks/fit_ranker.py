"""Fits models/ranker.json, in about a quarter of an hour. Fit the mixer again after it."""

from enface.assets.models.loading import RANKER_FILE
from enface.predict.features import describe
from enface.predict.generator import generate
from enface.predict.prefix import Prefix
from enface.predict.sentence import SentenceModel
from fitting import Describer, Rows, fit_completion
from scenarios import for_fitting


def describer(model: SentenceModel) -> Describer:
    def rows(_typed: str, prefix: Prefix) -> Rows | None:
        context = model.context(prefix.history)
        if not (candidates := generate(context, prefix.gap, prefix.partial)):
            return None
        features = describe(context, candidates, prefix.gap, prefix.partial)
        return features, candidates, model.remainders(prefix, candidates)

    return rows


if __name__ == "__main__":
    fit_completion(__doc__, RANKER_FILE, for_fitting, lambda _: describer, (96, 32), epochs=6)
