import numpy as np
import pytest

from enface.predict.mixing import Trust


@pytest.mark.parametrize("best", [0, 1, 2])
def test_weights_move_to_the_side_that_foresees_the_translator(best):
    trust = Trust()
    for _ in range(400):
        trust.observe(np.where(np.arange(3) == best, 0.6, 0.1))
    assert trust.weights[best] > 0.7
    assert trust.weights.sum() == pytest.approx(1)
