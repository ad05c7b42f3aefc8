"""The `enface` command with the neural model's own probabilities in place of the mix.

Run it on an empty memory. Markup, invariants and spacing are still handled as in the product.
"""

from unittest import mock

from enface.cli.main import main
from enface.predict import completer
from enface.predict.corrections import Corrections
from enface.predict.mixing import Trust

if __name__ == "__main__":
    with (
        mock.patch.object(Trust, "PRIOR", (0.0, 1.0, 0.0)),
        mock.patch.object(Corrections, "observe"),
        mock.patch.object(completer, "_rest_of_exact_match", return_value=""),
    ):
        raise SystemExit(main())
