"""A source and its translation at one moment, paired by the aligner."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from enface.align.beads import Bead
from enface.align.blocks import BlockAligner
from enface.align.evidence import Evidence
from enface.align.focus import Translations
from enface.align.plausibility import plausibility
from enface.align.segments import Segment
from enface.align.texts import align_sentences
from enface.errors import EnfaceError
from enface.features.revision.core import marks
from enface.features.revision.core.pieces import Piece, Version
from enface.formats.document import WRAPPING_KINDS
from enface.formats.format import ProseFormat

if TYPE_CHECKING:
    from enface.languages.localisation import Localiser

SURE = 0.8  # the least confidence of a bead that is carried without a mark
# Where paragraphs have been cut and added, one may also have been replaced.
_DISTURBED = 3  # paragraphs without a counterpart
_PLAUSIBLE, _PLAUSIBLE_IF_DISTURBED = -4.0, -1.0
_CONFLICT = re.compile(r"^<{7} ", re.MULTILINE)


class Origin(NamedTuple):
    """Blocks of a translation, and the source that they were made from.

    Without `source` they are the translator's own. Without `target` the source was left out.
    """

    source: tuple[Piece, ...]
    target: tuple[Piece, ...]
    after: str = ""  # see `Version.after`
    sure: bool = True


class Tie(NamedTuple):
    blocks: range  # of the translation
    origin: Origin


class Pairing(NamedTuple):
    ties: Sequence[Tie]  # in order; they cover the translation
    omitted: Sequence[Origin]  # also those whose translation has been deleted


class Setting:
    """The format and the languages of a document."""

    def __init__(
        self,
        format: ProseFormat,
        source_language: str,
        target_language: str,
        translations: Translations,
        check_cancelled: Callable[[], None] = lambda: None,
    ) -> None:
        self.format, self.translations, self.check_cancelled = format, translations, check_cancelled
        self.source_language, self.target_language = source_language, target_language
        self.evidence = Evidence(source_language, target_language, translations, format.inline)
        self.source_sentences = self.evidence.source_sentences
        self.target_sentences = self.evidence.target_sentences
        self.version = lru_cache(maxsize=4)(lambda text: Version(format, text))
        self.aligner = lru_cache(maxsize=2)(
            lambda source: BlockAligner(self.version(source).blocks, self.evidence)
        )

    @cached_property
    def localiser(self) -> "Localiser":
        from enface.languages.localisation import Localiser

        return Localiser(self.source_language, self.target_language)

    def align_sentences(self, source: Sequence[str], target: Sequence[str]) -> list[Bead]:
        if len(source) == len(target) == 1:
            return [Bead(range(1), range(1), 0.0, 1.0)]
        old, new = list(map(Segment, source)), list(map(Segment, target))
        return align_sentences(old, new, self.evidence) if old and new else []


class Bitext:
    """Nothing is read or aligned until it is asked for.

    With `skim`, words are read only where the two are not plainly in step.
    """

    def __init__(
        self, setting: Setting, source_text: str, target_text: str, skim: bool = False
    ) -> None:
        self._skim = skim
        self.setting, self.source_text, self.target_text = setting, source_text, target_text
        self._evidence = setting.evidence  # later with what aligning these two has taught

    @cached_property
    def source(self) -> Version:
        return self.setting.version(self.source_text)

    @cached_property
    def target(self) -> Version:
        return self.setting.version(self.target_text)

    @cached_property
    def beads(self) -> Sequence[Bead]:
        """Those that pair blocks. Marks take no part."""
        self.setting.check_cancelled()
        blocks = self.target.blocks
        own = [n for n, block in enumerate(blocks) if not marks.is_mark(block.raw)]
        if not own or not self.source.blocks:
            return []
        aligner = self.setting.aligner(self.source_text)
        beads, self._evidence = aligner.align_whole([blocks[n] for n in own], self._skim)
        return [
            bead._replace(target=range(own[bead.target[0]], own[bead.target[-1]] + 1))
            for bead in beads
            if bead.source
        ]

    @cached_property
    def pairing(self) -> Pairing:
        source, target = self.source, self.target
        paired: dict[int, Bead] = {}
        used: set[int] = set()
        for bead in sorted(self.beads, key=lambda bead: (-bead.confidence, -bead.score)):
            if used.isdisjoint(bead.source):  # a copy may stand beside the translation
                used.update(bead.source)
                paired[bead.target.start] = bead
        least = _PLAUSIBLE_IF_DISTURBED if self._is_disturbed(paired.values()) else _PLAUSIBLE
        ties: list[Tie] = []
        while (index := ties[-1].blocks.stop if ties else 0) < len(target.blocks):
            if found := paired.get(index):
                old = tuple(source.pieces[n] for n in found.source)
                new = tuple(target.pieces[n] for n in found.target)
                sure = old == new or self._is_sure(found, least)
                ties.append(
                    Tie(found.target, Origin(old, new, source.after(found.source[0]), sure))
                )
            else:
                ties.append(Tie(range(index, index + 1), Origin((), (target.pieces[index],))))
        left = (n for n in range(len(source.blocks)) if n not in used)
        return Pairing(ties, [Origin((source.pieces[n],), (), source.after(n)) for n in left])

    def _is_disturbed(self, beads: Collection[Bead]) -> bool:
        """What follows the last pair does not count, since a translation may be unfinished."""
        old = {index for bead in beads for index in bead.source}
        new = {index for bead in beads for index in bead.target}
        left = [b for n, b in enumerate(self.source.blocks[: max(old, default=0)]) if n not in old]
        left += [b for n, b in enumerate(self.target.blocks) if n not in new]
        return sum(block.kind in WRAPPING_KINDS for block in left) >= _DISTURBED

    def _is_sure(self, bead: Bead, least_plausibility: float) -> bool:
        old = self.source.blocks[bead.source.start : bead.source.stop]
        new = self.target.blocks[bead.target.start : bead.target.stop]
        if bead.confidence < SURE or old[0].kind != "paragraph" or self._skim:
            return bead.confidence >= SURE
        weigh = partial(plausibility, self._evidence, old, new)
        return self._evidence.once((tuple(old), tuple(new)), weigh) >= least_plausibility


def refuse_unmerged(bitext: Bitext, source_name: str, target_name: str) -> None:
    """Half of a conflict would be taken for new text, or for the translator's own."""
    for version, name in ((bitext.source, source_name), (bitext.target, target_name)):
        for found in _CONFLICT.finditer(version.text):
            if version.blocks[version.index_at(found.start())].kind != "code":
                line = version.text.count("\n", 0, found.start()) + 1
                raise EnfaceError(f"{name}, line {line}: resolve this merge conflict first")
