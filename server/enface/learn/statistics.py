"""Everything that training learns from a memory, and its form as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from enface.learn.arrays import Arrays, Table
from enface.learn.bitext import Bitext
from enface.learn.endings import Endings
from enface.learn.lexicon import Lexicon
from enface.learn.ngrams import NgramModel, Successors
from enface.learn.phrases import LONGEST_SOURCE, PhraseTable
from enface.learn.typography import Typography
from enface.learn.vocabulary import Vocabulary
from enface.learn.word_classes import WordClasses


@dataclass(frozen=True)
class Tables:
    """Arrays, which can be memory-mapped, and `facts`, which msgpack can hold."""

    arrays: dict[str, Any] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)

    def put(self, name: str, arrays: Arrays) -> None:
        self.arrays.update({f"{name}.{column}": array for column, array in arrays.items()})

    def table(self, name: str) -> Table:
        prefix = name + "."
        found = {k.removeprefix(prefix): v for k, v in self.arrays.items() if k.startswith(prefix)}
        return Table(found or _NO_ROWS)

    def put_vocabulary(self, name: str, vocabulary: Vocabulary) -> None:
        self.facts[name] = list(vocabulary.keys)
        self.put(name, {"counts": vocabulary.counts})

    def vocabulary(self, name: str) -> Vocabulary:
        return Vocabulary(self.facts.get(name, []), self.table(name)["counts"])


class _NoRows(dict[str, Any]):
    def __missing__(self, column: str) -> Any:
        return np.zeros(0, np.int64)


_NO_ROWS: Mapping[str, Any] = _NoRows()


class Statistics:
    """With no arguments, the statistics of an empty memory."""

    def __init__(self, tables: Tables | None = None, ngrams: NgramModel | None = None) -> None:
        tables = tables or Tables()
        self.source, self.target = tables.vocabulary("source"), tables.vocabulary("target")
        self.words = Lexicon(self.source, self.target, tables.table("words"))
        self.stems = Lexicon(
            tables.vocabulary("source-stems"),
            tables.vocabulary("target-stems"),
            tables.table("stems"),
        )
        self.phrases = PhraseTable(
            self.source,
            self.target,
            [tables.table(f"phrases{length + 1}") for length in range(LONGEST_SOURCE)],
            tables.table("target")["text"],
        )
        self.successors = Successors(self.target, tables.table("successors"))
        self.ngrams = ngrams
        self.typography = Typography.from_rows(tables.facts.get("typography", []))
        self.endings = Endings(tables.facts.get("endings"))
        # By target id: the share of a word's occurrences that translate some source word.
        self.linked_share = tables.table("target")["linked"]
        self.bitext = Bitext(
            (self.source, tables.table("source")), (self.target, tables.table("target"))
        )
        self.classes = WordClasses(
            self.target, tables.table("classes"), tables.facts.get("classes", {})
        )

    def opens_sentence(self, key: str) -> bool:
        """Whether a translation begins with it."""
        index = self.target.ids.get(key)
        return index is not None and bool(self.successors.after((), range(index, index + 1), 1))
