"""Keys saved and noise on the tuning texts, for the default prices or for others."""

import argparse
import json
import time
from pathlib import Path

from enface.predict.policy import Prices
from scenarios import for_tuning


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path, help="a folder for the scenarios' models")
    parser.add_argument("prices", nargs="*", default=["{}"], help="""as '{"reading": 0.05}'""")
    arguments = parser.parse_args()
    trials = [(scenario, scenario.trial(arguments.cache)) for scenario in for_tuning()]
    for changes in arguments.prices:
        print(changes)
        for scenario, trial in trials:
            began = time.process_time()
            effort = trial.type_with_default(scenario.job, Prices(**json.loads(changes)))
            per_key = 1000 * (time.process_time() - began) / effort.keys
            print(
                f"  {scenario.name:16} saved {effort.saved:.3f}  noise {effort.noise:.2f}"
                f"  {per_key:.1f} ms a key",
                flush=True,
            )


if __name__ == "__main__":
    main()
