import numpy as np
import pytest

from enface.predict.generator import Candidate
from enface.predict.mixing import Trust, describe_opinion
from enface.predict.subwords import Guess


@pytest.mark.parametrize("best", [0, 1, 2])
def test_weights_move_to_the_side_that_foresees_the_translator(best):
    trust = Trust()
    for _ in range(400):
        trust.observe(np.where(np.arange(3) == best, 0.6, 0.1))
    assert trust.weights[best] > 0.7
    assert trust.weights.sum() == pytest.approx(1)


@pytest.mark.parametrize(("guessed", "own"), [(" chat", 0.5), (" chien", 0)])
def test_the_models_probability_for_a_candidate_may_be_none_at_all(guessed, own):
    found, _ = describe_opinion(
        [Guess(guessed, 0.5)], [Candidate("chat", "chat", False)], [" chat"]
    )
    assert found.tolist() == [own]
