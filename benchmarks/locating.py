"""How often the locator names the right source text while a translation is typed, and how fast.

    ENFACE_DATA=... python benchmarks/locating.py [sentences] [pages] [keys] [harvest] [large]

Prints one JSON object for each case. `right` is a share of cursor positions. Times are
processor time; only `keys` and `large` visit every position, as an editor does.
"""

import argparse
import json
import random
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from corpora import VUE_TEST_PAGES, data_folder, read_corpus
from enface.align.document import DocumentLocator
from enface.align.focus import Focus, Translations, Verbatim, no_translations
from enface.align.source import is_translatable
from enface.formats.document import Document
from enface.formats.markdown import MARKDOWN, read_markdown
from enface.formats.plain import TEXT
from enface.languages.stems import crude_stem
from enface.text.tokens import tokenize

CORPORA = ("europarl-later.en-fr", "news.en-de", "kyoto.ja-en", "news.en-fr")
GROUP = 4
LEXICON_PAIRS = 3000

Row = tuple[str, str]


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    waits: list[float] = field(default_factory=list)

    def locate(self, locator: DocumentLocator, text: str, cursor: int) -> Focus | Verbatim | None:
        began = time.process_time()
        found = locator.locate(text, cursor)
        self.waits.append(1000 * (time.process_time() - began))
        return found

    def report(self, case: str) -> None:
        waits = sorted(self.waits)
        shares = {name: round(count / len(waits), 4) for name, count in self.counts.items()}
        marks = {"p50_ms": 0.5, "p95_ms": 0.95, "max_ms": 1.0}
        times = {name: round(waits[int(at * (len(waits) - 1))], 2) for name, at in marks.items()}
        print(json.dumps({"case": case, **shares, **times, "positions": len(waits)}), flush=True)


class Page(NamedTuple):
    source: str
    target: str
    language: str

    def locator(self) -> DocumentLocator:
        return DocumentLocator(self.source, MARKDOWN, "en", self.language, no_translations)


def read_rows(corpus: str, count: int) -> list[Row]:
    return [(source.strip(), target.strip()) for source, target in read_corpus(corpus)[:count]]


def learn_lexicon(rows: list[Row]) -> Translations:
    """IBM model 1 on stems: a small stand-in, so that this measures the locator alone."""
    pairs = [[[crude_stem(token.text) for token in tokenize(side)] for side in row] for row in rows]
    table: dict[str, dict[str, float]] = {}
    for _ in range(4):
        counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for source, target in pairs:
            known = [(word, table.get(word, {})) for word in ["", *source]]
            for word in target:
                weights = [row.get(word, 1e-4) for _, row in known]
                total = sum(weights)
                for (origin, _), weight in zip(known, weights, strict=True):
                    counts[origin][word] += weight / total
        totals = {origin: sum(row.values()) + 0.5 for origin, row in counts.items()}
        table = {
            origin: {
                word: n / totals[origin] for word, n in row.items() if n > totals[origin] / 200
            }
            for origin, row in counts.items()
        }
    return lambda word: table.get(word, {})


def type_groups(
    rows: list[Row], corpus: str, lexicon: Translations, overwrite: bool, stride: int
) -> Tally:
    """Right: the sentence lies in the line of the corpus that is being typed."""
    groups = [rows[n : n + GROUP] for n in range(0, len(rows), GROUP)]
    paragraphs = [" ".join(row[0] for row in group) for group in groups]
    source = "\n\n".join(paragraphs) + "\n"
    source_language, target_language = corpus.split(".")[1].split("-")
    locator = DocumentLocator(source, TEXT, source_language, target_language, lexicon)
    tally, done, offset = Tally(), "", 0
    for group, paragraph in zip(groups, paragraphs, strict=True):
        rest = source[offset + len(paragraph) :] if overwrite else ""
        for original, translation in group:
            for typed in range(0, len(translation), stride):
                text = done + translation[:typed]
                found = tally.locate(locator, text + rest, len(text))
                span = found.source_span if found else (0, 0)
                tally.counts["right"] += span[0] < offset + len(original) and offset < span[1]
            done += translation + " "
            offset += len(original) + 1
        done, offset = done[:-1] + "\n\n", offset + 1
    return tally


def measure_sentences(lines: int, stride: int) -> None:
    for corpus in CORPORA:
        rows = read_rows(corpus, LEXICON_PAIRS + lines)
        lexicons = {"no lexicon": no_translations, "lexicon": learn_lexicon(rows[:LEXICON_PAIRS])}
        for name, lexicon in lexicons.items():
            for start in ("empty", "overwrite"):
                tally = type_groups(rows[LEXICON_PAIRS:], corpus, lexicon, start != "empty", stride)
                tally.report(f"{corpus}, {name}, {start}")


def vue_pages(held_out: bool = False) -> Iterator[Page]:
    """The typing targets are measured on the held-out pages, so nothing is tuned on them."""
    tree = data_folder() / "trees" / "vue-en-fr"
    for path in sorted((tree / "en").rglob("*.md")):
        name = path.relative_to(tree / "en").as_posix()
        target = tree / "fr" / name
        if (held_out or name not in VUE_TEST_PAGES) and target.exists():
            yield Page(path.read_text("utf-8"), target.read_text("utf-8"), "fr")


def revision_pages() -> Iterator[Page]:
    for folder in sorted((data_folder() / "revisions").glob("en-*/*")):
        language = folder.parent.name[3:]
        source, target = (folder / f"new.{tag}.md" for tag in ("en", language))
        yield Page(source.read_text("utf-8"), target.read_text("utf-8"), language)


def twin_blocks(page: Page) -> tuple[Document, Document] | None:
    """Where both pages have the same kinds of block in the same order, the pairing is known."""
    source, target = Document(read_markdown, page.source), Document(read_markdown, page.target)
    same = [b.kind for b in source.blocks] == [b.kind for b in target.blocks]
    return (source, target) if same else None


def measure_pages(name: str, pages: list[Page], stride: int) -> None:
    """Right: in prose, the sentence lies in the twin block; elsewhere, an offer is what comes."""
    typing, jumping, copying = Tally(), Tally(), Tally()
    for page in pages:
        if (twins := twin_blocks(page)) is None:
            continue
        source, target = twins
        typist, visitor, visits = page.locator(), page.locator(), []
        for index, block in enumerate(target.blocks):
            prose = is_translatable(source.blocks[index])
            start, end = target.content(index) if prose else target.span(index)
            for cursor in range(start, end, stride):
                found = (typing if prose else copying).locate(typist, page.target[:cursor], cursor)
                if prose:
                    typing.counts["right"] += is_in_block(found, source, index)
                else:
                    offer = found.text if isinstance(found, Verbatim) else ""
                    fits = page.target.startswith(offer.split("\n")[0] or offer[:2], cursor)
                    copying.counts["right"] += bool(offer) and fits
                    copying.counts["wrong"] += not fits
            if prose and block.text:
                visits.append((index, (start + end) // 2))
        for index, cursor in random.Random(0).sample(visits, min(len(visits), 20)):
            found = jumping.locate(visitor, page.target, cursor)
            jumping.counts["right"] += is_in_block(found, source, index)
    typing.report(f"{name}, typing prose")
    copying.report(f"{name}, typing code and markup")
    jumping.report(f"{name}, jumping in the finished page")


def is_in_block(found: Focus | Verbatim | None, source: Document, index: int) -> bool:
    return found is not None and source.index_at(found.source_span.start) == index


def measure_harvest(lines: int) -> None:
    pages = [page for page in vue_pages() if len(page.target) > 2000]
    began = time.process_time()
    real = sum(len(page.locator().pairs(page.target)) for page in pages)
    seconds = round(time.process_time() - began, 1)
    others = zip(pages, pages[1:] + pages[:1], strict=True)
    false = sum(len(page.locator().pairs(other.target)) for page, other in others)
    print(json.dumps({"case": "vue, harvest", "pairs": real, "unrelated": false, "s": seconds}))
    for corpus in CORPORA:
        rows = read_rows(corpus, 2 * lines)
        source, target, unrelated = (
            "\n\n".join(
                " ".join(r[side] for r in part[n : n + GROUP]) for n in range(0, lines, GROUP)
            )
            for part, side in ((rows, 0), (rows, 1), (rows[lines:], 1))
        )
        source_language, target_language = corpus.split(".")[1].split("-")
        locator = DocumentLocator(source, TEXT, source_language, target_language, no_translations)
        pairs = locator.pairs(target + "\n")
        right = sum(
            any(overlap(pair.source, s) and overlap(pair.target, t) for s, t in rows[:lines])
            for pair in pairs
        )
        figures = {"pairs": len(pairs), "right": right, "unrelated": len(locator.pairs(unrelated))}
        print(json.dumps({"case": f"{corpus}, harvest of {lines} lines", **figures}))


def overlap(one: str, other: str) -> bool:
    return one in other or other in one


def measure_large() -> None:
    """Types again a few paragraphs of a finished translation of a million characters."""
    rows = read_rows(CORPORA[0], 7000)
    source, target = ("\n\n".join(row[side] for row in rows) for side in (0, 1))
    began = time.process_time()
    locator = DocumentLocator(source, MARKDOWN, "en", "fr", no_translations)
    locator.locate(target, 0)
    print(json.dumps({"case": "large, opening", "s": round(time.process_time() - began, 2)}))
    tally = Tally()
    for number in range(100, len(rows), 700):
        original, translation = rows[number]
        start = sum(len(row[1]) + 2 for row in rows[:number])
        head, rest = target[:start], target[start + len(translation) :]
        for typed in range(len(translation)):
            found = tally.locate(locator, head + translation[:typed] + rest, start + typed)
            tally.counts["right"] += found is not None and found.source_span.of(source) in original
    tally.report(f"large, {len(source)} characters")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", default=["sentences", "pages", "keys", "harvest", "large"]
    )
    parser.add_argument("--lines", type=int, default=400, help="lines of each corpus")
    parser.add_argument("--stride", type=int, default=19, help="characters between two positions")
    args = parser.parse_args()
    if "sentences" in args.parts:
        measure_sentences(args.lines, args.stride)
    if "pages" in args.parts:
        measure_pages("vue", list(vue_pages()), args.stride)
        measure_pages("revisions", list(revision_pages()), args.stride)
    if "keys" in args.parts:
        rows = read_rows(CORPORA[0], LEXICON_PAIRS + 60)
        lexicon = learn_lexicon(rows[:LEXICON_PAIRS])
        type_groups(rows[LEXICON_PAIRS:], CORPORA[0], lexicon, True, 1).report("every key, groups")
        measure_pages("every key, vue", list(vue_pages())[5::25], 1)
    if "harvest" in args.parts:
        measure_harvest(args.lines)
    if "large" in args.parts:
        measure_large()


if __name__ == "__main__":
    main()
