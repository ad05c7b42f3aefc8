"""A converted model, loaded to translate one language pair."""

from pathlib import Path

from enface.neural.checkpoint import LANGUAGE_TAG
from enface.neural.decoding import Decoding
from enface.neural.layout import Facts
from enface.neural.passes import Passes
from enface.neural.splitter import Splitter, load_model

# More than any token holds: a source is cut to this before the work of splitting it.
_CHARACTERS_PER_TOKEN = 32


class Translator:
    """Holds no state between calls, so several threads may use it."""

    def __init__(
        self, folder: Path, source_language: str, target_language: str, threads: int = 1
    ) -> None:
        facts = Facts.read(folder)
        tokens = facts.tokens
        instruction = facts.tasks.instruction(source_language, target_language)
        self.pieces: list[str] = tokens.target_pieces  # "" for ids that are no text
        self.end: int = tokens.end
        self.unknown: int = tokens.unknown
        self.longest: int = facts.longest

        source_model = target_model = load_model(tokens.source_splitter)
        if tokens.target_splitter != tokens.source_splitter:
            target_model = load_model(tokens.target_splitter)
        target_ids = {piece: token for token, piece in enumerate(self.pieces) if piece}
        self._source = Splitter(source_model, tokens.source_ids, tokens.source_unknown)
        self._target = Splitter(target_model, target_ids, self.unknown)
        self._source_end, self._source_unknown = tokens.source_end, tokens.source_unknown
        if LANGUAGE_TAG.fullmatch(instruction) and instruction in tokens.source_ids:
            self._instruction = [tokens.source_ids[instruction]]
        else:
            self._instruction = self._source.split(instruction)
        self._passes = Passes(folder, facts, threads)

    def split(self, text: str) -> list[int]:
        """Target text as the model saw it in training, with no end token."""
        return self._target.split(text)

    def source_knows(self, character: str) -> bool:
        return self._source_unknown not in self._source.split(character)

    def begin(self, source: str) -> Decoding:
        """Encodes the source, or as much of it as the model has positions for."""
        ids = self._instruction + self._source.split(source[: self.longest * _CHARACTERS_PER_TOKEN])
        return Decoding(self._passes, [*ids[: self.longest - 1], self._source_end])
