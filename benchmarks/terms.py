"""How well terms are found in their inflected forms, and how fast in a large glossary.

Needs `pip install simplemma`, whose dictionaries say which word is a form of which.
"""

import argparse
import importlib
import re
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Set
from itertools import islice, pairwise

from corpora import read_corpus
from enface.languages.stems import stemmer
from enface.memory.glossary import Glossary, Term

TERMS = 2000
SHORTEST_TERM = 4
SENTENCES = 1000
WORD = re.compile(r"[^\W\d_]+")


def accuracy(corpus: str, language: str, mistakes: int) -> None:
    pairs = read_corpus(f"{corpus}.en-{'fr' if language == 'en' else language}")
    counts = Counter(word for pair in pairs for word in WORD.findall(pair[language != "en"]))
    lemmatize = importlib.import_module("simplemma").lemmatize
    lemmas = {word: str(lemmatize(word, language)).lower() for word in counts}
    own = (word.lower() for word, _ in counts.most_common() if lemmas[word] == word.lower())
    terms = set(islice(dict.fromkeys(w for w in own if len(w) >= SHORTEST_TERM), TERMS))
    glossary = Glossary([Term(term, "x") for term in terms], language, "en")
    stem, by_stem = stemmer(language), defaultdict(set)
    for term in terms:
        by_stem[stem(term)].add(term)
    finders: dict[str, Callable[[str], set[str]]] = {
        "enface": lambda word: {term.source for term in glossary.lookup(word)},
        "Snowball": lambda word: by_stem[stem(word)],
    }
    for name, find in finders.items():
        right, wrong, missed = judged(find, lemmas, terms)
        print(
            f"{language} {name:8} precision {len(right) / len(right + wrong):.0%}, "
            f"recall {len(right) / len(right + missed):.0%} of {len(right + missed):,} forms"
        )
        for errors in (wrong, missed) if mistakes and name == "enface" else ():
            errors.sort(key=lambda error: -counts[error[0]])
            print("   ", *(f"{word}<{term}" for word, term in errors[:mistakes]))


def judged(
    find: Callable[[str], set[str]], lemmas: Mapping[str, str], terms: Set[str]
) -> tuple[list[tuple[str, str]], ...]:
    """Words with terms: found rightly, found wrongly, missed. A term itself does not count."""
    right, wrong, missed = [], [], []
    for word, lemma in lemmas.items():
        found, due = (some - {word.lower()} for some in (find(word), {lemma} & set(terms)))
        right += [(word, term) for term in found & due]
        wrong += [(word, term) for term in found - due]
        missed += [(word, term) for term in due - found]
    return right, wrong, missed


def speed(size: int) -> None:
    """The terms are the corpus's commonest words and pairs of words, so that many are found."""
    sentences = [pair.source for pair in read_corpus("news.en-fr")]
    counts: Counter[str] = Counter()
    for sentence in sentences[SENTENCES:]:
        words = WORD.findall(sentence.lower())
        counts.update([*words, *map(" ".join, pairwise(words))])
    start = time.process_time()
    glossary = Glossary([Term(term, "x") for term, _ in counts.most_common(size)], "en", "fr")
    built = time.process_time()
    for sentence in sentences[:SENTENCES]:
        glossary.in_source(sentence)
    each = (time.process_time() - built) / SENTENCES
    print(
        f"{len(glossary):,} terms: built in {built - start:.2f} s; {each * 1000:.2f} ms a sentence"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", default="news", help="the tables were tuned on tatoeba")
    parser.add_argument("--mistakes", type=int, default=0, help="how many of them to list")
    arguments = parser.parse_args()
    for size in (50_000, 500):
        speed(size)
    for language in ("en", "fr", "de", "es"):
        accuracy(arguments.corpus, language, arguments.mistakes)


if __name__ == "__main__":
    main()
