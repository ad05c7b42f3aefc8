"""Which fragment the writer means, by a selection or by the cursor."""

from pathlib import Path

import regex

from enface.assets.snapshot import Assets
from enface.features.fragments.core.translator import NoTranslationError
from enface.features.fragments.fragments import Fragments
from enface.features.fragments.places import Prose, Spot, index_in
from enface.languages.words import LETTER, is_alphabetic, is_unspaced
from enface.review.feature import Request
from enface.spans import Span

_WORD = regex.compile(f"{LETTER}+")
_NOTHING = "There is no fragment here. Select the words to translate."


class Pointer:
    """For one thread at a time."""

    def __init__(self, fragments: Fragments) -> None:
        self._fragments = fragments
        self._prose: dict[Path, Prose] = {}

    def forget(self, path: Path) -> None:
        self._prose.pop(path, None)

    def spot(self, request: Request, insist: bool) -> Spot:
        """With `insist`, the nearest thing in the sentence that could be a fragment."""
        assets, path, selection = request.assets, request.path, request.selection
        if path not in self._prose:
            self._prose[path] = Prose(
                assets.project.format_of(path), assets.project.target_language
            )
        sentence = self._prose[path].around(request.text, selection)
        if sentence is None:
            several = "\n" in selection.of(request.text).strip()
            raise NoTranslationError("That is too long to be a fragment." if several else _NOTHING)
        source = request.focus.source if request.focus else ""
        within = Span(*(index_in(sentence, offset) for offset in selection))
        text = sentence.text
        # In Helix and Kakoune, the cursor is always a selection of one character.
        narrow = selection.end - selection.start == 1 and not is_unspaced(
            selection.of(request.text)
        )
        cursor = within.start if narrow else within.end
        if selection.start < selection.end and not narrow:
            selected = Spot.at(sentence, self._grown(assets, text, within), source)
            if request.asked or self._fragments.looks_foreign(assets, selected.gap.fragment):
                return selected
        runs = self._fragments.runs(assets, text, source, syntax=sentence.syntax)
        spots = self._fragments.unborrowed(
            assets, path, (Spot.at(sentence, run, source) for run in runs)
        )
        spots += self._fragments.reconsidered(assets, path, sentence)
        here = [spot for spot in spots if _touches(text, spot.within, cursor)]
        a_word = narrow and is_alphabetic(within.of(text)) and _whole_words(text, within) == within
        if a_word and request.asked and not (here or spots):
            return Spot.at(sentence, within, source)
        if insist and not here:
            runs = self._fragments.runs(assets, text, source, True, sentence.syntax)
            doubtful = [Spot.at(sentence, run, source) for run in runs]
            here = [spot for spot in doubtful if _touches(text, spot.within, cursor)]
            here = here or spots
        if not here:
            raise NoTranslationError(_NOTHING)
        return min(here, key=lambda spot: max(spot.within.start - cursor, cursor - spot.within.end))

    def _grown(self, assets: Assets, text: str, selection: Span) -> Span:
        """To whole words, unless it parts two that lack their space, as in `ofl'homme`."""
        whole = _whole_words(text, selection)
        if whole == selection or not (words := _WORD.findall(whole.of(text))):
            return selection
        return Span(
            whole.start if self._fragments.knows(assets, words[0]) else selection.start,
            whole.end if self._fragments.knows(assets, words[-1]) else selection.end,
        )


def _whole_words(text: str, selection: Span) -> Span:
    def cuts_a_word(at: int) -> bool:
        pair = text[max(at - 1, 0) : at + 1]
        return len(pair) == 2 and bool(_WORD.fullmatch(pair)) and not any(map(is_unspaced, pair))

    start, end = selection
    while cuts_a_word(start):
        start -= 1
    while cuts_a_word(end):
        end += 1
    return Span(start, end)


def _touches(text: str, run: Span, cursor: int) -> bool:
    """A stop or a space may have been typed after it."""
    return run.start <= cursor and not _WORD.search(text, run.end, max(cursor, run.end))
