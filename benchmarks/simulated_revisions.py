"""Scores the detector on a simulated typist, whose slips and replacements are known.

python benchmarks/simulated_revisions.py [--errors]

It types news text, which no log holds. Real translators are less regular: this is for finding
whole kinds of error, and `replacements.py` is the measure.
"""

import argparse
import re
from collections import Counter
from random import Random

from corpora import read_corpus
from enface.features.keylog.analysis import analyse_logs
from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.replay import changed

TEXTS, SENTENCES = 20, 6
KEYS = "qwertyuiop asdfghjkl zxcvbnm"
SLIP_SHARE, REPLACEMENT_SHARE = 0.12, 0.04  # of the words
WORD = re.compile(r"[^\W\d_]{2,}")


class Typist:
    def __init__(self, random: Random, others: list[str]) -> None:
        self.random, self.others = random, others
        self.text, self.time = "", 0
        self.events: list[Change] = []
        self.acts: list[tuple[range, str]] = []  # the events of each, and its kind

    def change(self, start: int, length: int, inserted: str) -> None:
        self.time += self.random.randint(80, 260)
        event = Change(self.time, start, self.text[start : start + length], inserted)
        self.events.append(event)
        self.text = changed(self.text, event)

    def retype(self, start: int, end: int, new: str) -> None:
        for place in reversed(range(start, end)):
            self.change(place, 1, "")
        for offset, key in enumerate(new):
            self.change(start + offset, 0, key)

    def append(self, keys: str) -> None:
        self.retype(len(self.text), len(self.text), keys)

    def mistyped(self, word: str) -> str:
        at = self.random.randrange(len(word) - 1)
        key = KEYS.find(word[at].lower())
        near = KEYS[max(key - 1, 0) : key + 2].replace(word[at].lower(), "").strip() or "x"
        wrong = (word[at + 1] + word[at], word[at + 1], self.random.choice(near) + word[at + 1])
        return (
            word[:at] + self.random.choice([*wrong, near[0] + word[at : at + 2]]) + word[at + 2 :]
        )

    def write(self, final: str) -> None:
        for_later = []
        for word in WORD.finditer(final):
            if word.start() < len(self.text):
                continue
            self.append(final[len(self.text) : word.start()])
            roll = self.random.random()
            if roll > SLIP_SHARE + REPLACEMENT_SHARE:
                continue
            kind = "slip" if roll < SLIP_SHARE else "replacement"
            wrong = self.mistyped(word[0]) if kind == "slip" else self.random.choice(self.others)
            if wrong.lower() == word[0].lower():
                continue
            noticed = self.random.choice(["at once", "after a space", "words later", "in revision"])
            if noticed == "in revision" and len(wrong) != len(word[0]):
                noticed = "words later"
            if noticed == "in revision":
                self.append(wrong)
                for_later.append((word, wrong, kind))
                continue
            more = {"at once": 0, "after a space": 1}.get(noticed, self.random.randint(3, 12))
            self.append(wrong + final[word.end() : word.end() + more])
            self.time += self.random.choice(
                [300, 600, 1500] if kind == "slip" else [600, 1500, 4000]
            )
            first, same = len(self.events), word.start()
            while self.text[same : same + 1] == final[same : same + 1] != "":
                same += 1
            self.retype(same, len(self.text), final[same : word.end() + more + 1])
            self.acts.append((range(first, len(self.events)), f"{kind}, {noticed}"))
        self.append(final[len(self.text) :])
        for word, wrong, kind in for_later:
            self.time += 4000
            first = len(self.events)
            differ = [n for n in range(len(wrong)) if wrong[n] != word[0][n]]
            start, end = word.start() + differ[0], word.start() + differ[-1] + 1
            self.retype(start, end, final[start:end])
            self.acts.append((range(first, len(self.events)), f"{kind}, in revision"))
        assert self.text == final


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--errors", action="store_true")
    errors = parser.parse_args().errors
    for language in ("de", "es", "fr"):
        sentences = [pair.target for pair in read_corpus(f"news.en-{language}")]
        others = WORD.findall(" ".join(sentences[-2000:]))
        made: Counter[str] = Counter()
        hit: Counter[str] = Counter()
        for number in range(TEXTS):
            typist = Typist(Random(number), others)
            typist.write(" ".join(sentences[number * 200 :][:SENTENCES]))
            (analysis,) = analyse_logs([Log("", typist.events, target_language=language)])
            made.update(kind for _, kind in typist.acts)
            for one in analysis.replacements:
                kinds = (kind for events, kind in typist.acts if one.first in events)
                hit[kind := next(kinds, "neither")] += 1
                if errors and not kind.startswith("replacement"):
                    print(f"  ✗ {one.old!r} → {one.new!r} ({one.judge}; {kind})")
        for kind in sorted(made | hit):
            print(f"{language} {kind:28} {hit[kind]:3} of {made[kind]:3} reported")


if __name__ == "__main__":
    main()
