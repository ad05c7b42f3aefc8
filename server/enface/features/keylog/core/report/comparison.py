"""The same source passage in several logs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from enface.features.keylog.core.report.account import Account
from enface.features.keylog.core.report.passages import Passage, source_language_of
from enface.spans import Span
from enface.text.decoding import memory_text
from enface.text.sentences import sentence_spans

_Sentence = tuple[str, int]  # its text, and how often that has come before in its document


class Version(NamedTuple):
    number: int  # of the log in the report
    passage: Passage


class Comparison(NamedTuple):
    source: str
    versions: list[Version]


def comparisons(accounts: Sequence[Account]) -> list[Comparison]:
    """Where one translator joined two sentences, the others' two are joined as well."""
    groups: dict[_Sentence, _Sentence] = {}

    def group_of(sentence: _Sentence) -> _Sentence:
        while (parent := groups.setdefault(sentence, sentence)) != sentence:
            sentence = parent
        return sentence

    placed = []
    for number, account in enumerate(accounts):
        for sentences, passage in _by_sentences(account):
            placed.append((sentences[0], number, passage))
            for sentence in sentences:
                groups[group_of(sentence)] = group_of(sentences[0])
    sources = defaultdict(list)
    for sentence in groups:
        sources[group_of(sentence)].append(sentence[0])
    parts: dict[_Sentence, dict[int, list[Passage]]] = defaultdict(lambda: defaultdict(list))
    for sentence, number, passage in placed:
        parts[group_of(sentence)][number].append(passage)
    found = []
    for group, source in sources.items():
        versions = [Version(number, _joined(own)) for number, own in parts[group].items()]
        versions = [v for v in versions if _is_own_work(v.passage, accounts[v.number])]
        if len(versions) > 1:
            found.append(Comparison(" ".join(source), versions))
    return found


def _by_sentences(account: Account) -> Iterator[tuple[list[_Sentence], Passage]]:
    language, seen = source_language_of(account.log), Counter[str]()
    for passage in account.passages:
        sentences = []
        for span in sentence_spans(passage.source, language):
            text = memory_text(span.of(passage.source))
            sentences.append((text, seen[text]))
            seen[text] += 1
        if sentences:
            yield sentences, passage


def _is_own_work(passage: Passage, account: Account) -> bool:
    """A post-editor chooses to keep a sentence. A sitting at a project's file only passes it by."""
    return bool(passage.changes) or not account.log.document


def _joined(passages: Sequence[Passage]) -> Passage:
    return Passage(
        " ".join(passage.source for passage in passages),
        " ".join(passage.target for passage in passages if passage.target),
        Span(passages[0].source_span.start, passages[-1].source_span.end),
        sum(passage.time for passage in passages),
        sum(passage.pauses for passage in passages),
        sum(passage.inserted for passage in passages),
        sum(passage.deleted for passage in passages),
        [replacement for passage in passages for replacement in passage.replacements],
        sorted(index for passage in passages for index in passage.changes),
    )
