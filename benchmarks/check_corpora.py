"""How often the checks speak up about published translations in other language pairs.

    python benchmarks/check_corpora.py [--show CODE]

Each pair is checked as one sentence. These texts are mostly sound, so the rate is an upper bound on
false alarms.
"""

import argparse
import random
from collections import Counter

from corpora import read_corpus
from enface.align.focus import Link, Stretch
from enface.align.links import state_of
from enface.features.checks.core import suite
from enface.features.checks.core.bitext import Bitext
from enface.languages.frequencies import word_frequencies
from enface.spans import Span

CORPORA = (
    *("news.en-fr", "news.en-de", "news.en-es"),
    *("tatoeba.en-de", "tatoeba.en-nl", "kyoto.ja-en"),
)
PAIRS = 2000


def stretch(text: str) -> Stretch:
    return Stretch(text, Span(0, len(text)), lambda part: part)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--show", metavar="CODE", help="print the findings with this code")
    parser.add_argument("--seed", type=int, default=2)
    arguments = parser.parse_args()
    for name in CORPORA:
        source_language, target_language = name.partition(".")[2].split("-")
        corpus = read_corpus(name)
        pairs = random.Random(arguments.seed).sample(corpus, min(PAIRS, len(corpus)))
        counts: Counter[str] = Counter()
        for old, new in pairs:
            links = [Link(stretch(old), stretch(new), state_of(old, new), 1.0, 0)]
            bitext = Bitext(
                links, source_language, target_language, old, new, frequencies=word_frequencies
            )
            found = {finding.code: finding.message for finding in suite.findings(bitext)}
            counts.update(found.keys())
            if arguments.show in found:
                print(f"  {found[arguments.show]}\n    {old}\n    {new}")
        rates = ", ".join(f"{code} {count / len(pairs):.2%}" for code, count in counts.items())
        print(f"{name}: {len(pairs):,} pairs; with a finding: {rates or 'none'}")


if __name__ == "__main__":
    main()
