"""The edit that puts a whole translation in the place of the one under the cursor."""

from enface.align.focus import Focus
from enface.formats.document import joiner
from enface.languages.words import is_alphanumeric
from enface.spans import Span
from enface.text.edits import Edit

# What the raw text may hold and the running text lacks: wrapping, in a quotation or a PO string.
_WRAPPING = ' \t\r\n>"'


def replacement(text: str, cursor: int, focus: Focus, translation: str) -> Edit | None:
    """A copy of the source goes too. None if the present translation cannot be traced."""
    start = _passed(text, cursor, focus.encode(focus.typed), -1)
    end = _passed(text, cursor, focus.encode(focus.following), 1)
    if start is None or end is None:
        return None
    copies = [focus.source]
    if focus.typed and focus.source.startswith(focus.typed):
        copies.insert(0, focus.source.removeprefix(focus.typed))
    for copy in copies:
        gap = len(text[end : end + 200]) - len(text[end : end + 200].lstrip())
        past = _passed(text, end, focus.encode(copy), 1)
        if past is not None and text.count("\n", end, end + gap) < 2:
            end = past
            break
    written = focus.lead + focus.encode(translation) + focus.tail
    if is_alphanumeric(text[end : end + 1]):
        written += joiner(written, text[end])
    return Edit(Span(start, end), written)


def present_translation(focus: Focus) -> str:
    """Empty where the source still stands in its place."""
    whole = (focus.typed + focus.following).strip()
    return "" if focus.source.startswith(whole) else whole


def _passed(text: str, place: int, wanted: str, step: int) -> int | None:
    """The place beyond `wanted`, forwards or backwards."""
    behind = step < 0
    for letter in "".join(wanted.split())[::step]:
        while True:
            if not 0 <= place - behind < len(text):
                return None
            found, place = text[place - behind], place + step
            if found == letter:
                break
            if found not in _WRAPPING and not found.isspace():
                return None
    return place
