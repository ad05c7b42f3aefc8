"""How much of an old translation a draft carries over, and how much of that is right.

    python benchmarks/revisions.py [--faults]

The right pairs come from structure alone. Both old documents are cut at their headings and code
blocks, and a stretch counts where both sides have the same kinds of block in the same order.

It also says how well the `source-changed` warnings foretell what the real translators then edited.
"""

import argparse
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from corpora import data_folder
from enface.align.focus import no_translations
from enface.features.revision.core.bitext import Bitext, Setting
from enface.features.revision.core.marks import CHANGED
from enface.features.revision.core.outcomes import outcomes
from enface.features.revision.core.revision import Revision
from enface.formats.document import Block, Document
from enface.formats.format import Outcome
from enface.formats.markdown import MARKDOWN, read_markdown

CUT, ADDED, TRIALS = 3, 6, 5
# What does not count as an edit of a passage.
EDITS = {"any character": re.compile(r"\s"), "a letter or digit": re.compile(r"[\W_]")}


class Case(NamedTuple):
    name: str
    language: str
    old: str
    translation: str
    new: str
    revised: str  # by the real translators


def cases() -> Iterator[Case]:
    for folder in sorted((data_folder() / "revisions").glob("*/*")):
        language = folder.parent.name.split("-")[1]
        names = "old.en.md", f"old.{language}.md", "new.en.md", f"new.{language}.md"
        texts = (Path(folder, name).read_text("utf-8") for name in names)
        yield Case(f"{language}/{folder.name}", language, *texts)


def flat(text: str) -> str:
    return " ".join(text.split())


def is_paragraph(block: Block) -> bool:
    return block.is_prose and block.kind != "cell"


def stretches(text: str) -> tuple[list[str], list[list[Block]]]:
    """The kinds of the blocks at which it is cut, and the blocks from each cut to the next."""
    cuts, found = ["start"], [list[Block]()]
    for block in Document(read_markdown, text).blocks:
        if block.kind == "code" or block.kind.startswith("heading"):
            cuts.append(block.kind)
            found.append([])
        if is_paragraph(block):
            found[-1].append(block)
    return cuts, found


def right_pairs(case: Case) -> dict[str, set[str]]:
    (old_cuts, old), (new_cuts, new) = stretches(case.old), stretches(case.translation)
    pairs, doubtful = defaultdict(set), set[str]()
    runs = SequenceMatcher(None, old_cuts, new_cuts, autojunk=False).get_matching_blocks()
    matched = {i + n: j + n for i, j, size in runs for n in range(size)}
    for number, blocks in enumerate(old):
        others = new[matched[number]] if number in matched else []
        if [b.kind for b in blocks] == [b.kind for b in others]:
            for block, other in zip(blocks, others, strict=True):
                pairs[flat(block.raw)].add(flat(other.raw))
        else:
            doubtful.update(flat(block.raw) for block in blocks)
    return {source: targets for source, targets in pairs.items() if source not in doubtful}


def drafted(case: Case, translation: str) -> list[tuple[Block, Outcome]]:
    setting = Setting(MARKDOWN, "en", case.language, no_translations)
    before = Bitext(setting, case.old, translation)
    revision = Revision(Bitext(setting, case.new, translation), before.pairing)
    return list(zip(revision.source.blocks, outcomes(revision, before.source), strict=True))


def damaged(case: Case, other: Case, chance: random.Random) -> tuple[str, set[str]]:
    """The translation less some paragraphs and with some of another document; and those cut."""

    def paragraphs(text: str) -> list[int]:
        blocks = [Document(read_markdown, chunk).blocks for chunk in text.split("\n\n")]
        whole = {block.raw for block in Document(read_markdown, text).blocks if block.text}
        return [
            number
            for number, own in enumerate(blocks)
            if len(own) == 1 and own[0].kind == "paragraph" and own[0].raw in whole
        ]

    chunks, foreign = case.translation.split("\n\n"), other.translation.split("\n\n")
    own, theirs = paragraphs(case.translation), paragraphs(other.translation)
    cut = chance.sample(own, min(CUT, len(own)))
    gone = {flat(chunks[number]) for number in cut}
    added = [foreign[n] for n in chance.sample(theirs, min(ADDED, len(theirs)))]
    places = [chance.choice(own) for _ in added]
    if chance.random() < 0.5:  # all in one place
        places = places[:1] * len(places)
    written = []
    for number, chunk in enumerate(chunks):
        written += [text for text, place in zip(added, places, strict=True) if place == number]
        written += [chunk] * (number not in cut)
    return "\n\n".join(written), gone


def score(case: Case, translation: str, gone: set[str], faults: bool) -> Counter[str]:
    pairs = right_pairs(case)
    old = {flat(block.raw) for block in Document(read_markdown, case.old).blocks}
    counts = Counter[str]()
    for block, (status, source, target) in drafted(case, translation):
        if flat(source) not in old:
            counts["changed"] += 1
            counts["changed but kept"] += status == "kept"
        elif is_paragraph(block):
            counts["unchanged"] += 1
            if right := pairs.get(flat(source)):
                is_right = flat(target or "") in right
                counts["known"] += bool(right - gone)
                counts["kept"] += status == "kept"
                counts["right"] += status == "kept" and is_right
                if faults and (not is_right if status == "kept" else right - gone):
                    print(
                        f"{case.name} {status} {is_right}: {source[:70]!r} / {str(target)[:70]!r}"
                    )
    return counts


def foretold(case: Case) -> Counter[tuple[str, bool, bool]]:
    """The `source-changed` findings, by whether each is a warning and its passage was edited."""
    setting = Setting(MARKDOWN, "en", case.language, no_translations)
    before = Bitext(setting, case.old, case.translation)
    revision = Revision(Bitext(setting, case.new, case.translation), before.pairing)
    changes = [change for change, _ in revision.stale() if change.code == CHANGED]
    counts = Counter[tuple[str, bool, bool]]()
    for edit, ignored in EDITS.items():
        later = ignored.sub("", case.revised)
        for change in changes:
            passage = ignored.sub("", change.span.of(case.translation))
            counts[edit, not change.is_note, passage not in later] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", action="store_true", help="list the tuning half's mistakes")
    faults = parser.parse_args().faults
    every = list(cases())
    started = time.process_time()
    for name, half in (("tuning half", every[::2]), ("held-out half", every[1::2])):
        listing = faults and half[0] is every[0]
        plain, hurt = Counter[str](), Counter[str]()
        for case in half:
            plain += score(case, case.translation, set(), listing)
            chance = random.Random(case.name)
            others = [c for c in every if c.language == case.language and c is not case]
            for _ in range(TRIALS if others else 0):
                hurt += score(case, *damaged(case, chance.choice(others), chance), listing)
        print(f"{name}: {plain['known']} of {plain['unchanged']} unchanged paragraphs are scored")
        print(f"  carried with the right translation: {plain['right'] / plain['known']:.1%}")
        print(
            f"  changed blocks reported as kept: {plain['changed but kept']} of {plain['changed']}"
        )
        print(f"  damaged, wrong among those kept: {1 - hurt['right'] / hurt['kept']:.2%}")
        print(f"  damaged, still carried: {hurt['right'] / hurt['known']:.1%}")
        found = sum(map(foretold, half), Counter[tuple[str, bool, bool]]())
        for edit in EDITS:
            right = found[edit, True, True]
            warnings, edited = right + found[edit, True, False], right + found[edit, False, True]
            print(f"  where an edit changes {edit}:")
            print(f"    warnings on an edited passage: {right / warnings:.3f} of {warnings}")
            print(f"    flagged edits that are warnings: {right / edited:.3f} of {edited}")
    print(f"{time.process_time() - started:.0f} s of processor time")


if __name__ == "__main__":
    main()
