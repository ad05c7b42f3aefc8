"""How often a glossary offer names the right source term, by the Hansards' gold word links.

Each French word that has a sure link to one English word in three sentences stands for a wording
that was chosen there. The memory is empty, as on a project's first day.
"""

from collections import defaultdict

from corpora import data_folder
from enface.features.keylog.core.terms import Choice
from enface.features.keylog.core.terms.entries import entry_for
from enface.features.keylog.core.terms.words import WordReader
from enface.languages.frequencies import word_frequencies
from enface.learn.statistics import Statistics

SENTENCES = 3


def main() -> None:
    english, french = (WordReader(tag, word_frequencies(tag)) for tag in ("en", "fr"))
    stem = data_folder() / "alignment" / "hansard-words"
    lines, golds = (
        stem.with_suffix(s).read_text("utf-8").splitlines() for s in (".src-tgt", ".gold")
    )
    uses: dict[tuple[tuple[str, ...], ...], dict[str, Choice]] = defaultdict(dict)
    for line, gold in zip(lines, golds, strict=True):
        source, target = (side.split() for side in line.split("|||"))
        for link in (link for link in gold.split() if "p" not in link):
            old, new = (int(number) - 1 for number in link.split("-"))
            keys = english.key(source[old]), french.key(target[new])
            start = len(" ".join([*target[:new], ""]))
            if all(keys):
                texts = " ".join(source), " ".join(target)
                uses[keys][line] = Choice("", *texts, start, start + len(target[new]))
    cases = offered = right = 0
    for (wanted, _), choices in uses.items():
        if len(choices) >= SENTENCES:
            cases += 1
            if entry := entry_for([*choices.values()][:SENTENCES], (english, french), Statistics()):
                offered += 1
                right += (is_right := set(wanted) <= set(english.key(entry.source)))
                if not is_right or " " in entry.source + entry.target:
                    print(" " if is_right else "✗", " → ".join(entry))
    print(f"{cases} wordings, {offered} offers, {right} with the gold's word in their source term")


if __name__ == "__main__":
    main()
