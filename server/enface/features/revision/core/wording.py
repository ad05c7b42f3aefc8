"""What a diagnostic says about a change."""

from enface.features.revision.core.marks import ADDED, REMOVED, UNSURE, changed_words
from enface.features.revision.core.pieces import squeezed

UP_TO_DATE = "Mark as up to date"
REPAIR = "Carry the change into the translation"

_LONGEST = 300  # characters of a quotation


def message(code: str, old: str, new: str) -> str:
    if code == UNSURE:
        return f"The draft could not tell whether this translates: {_quoted(new)}"
    if code == ADDED or not old:
        return f"The source has new text: {{+{_quoted(new)}+}}"
    if code == REMOVED or not new:
        return f"The source no longer has: [-{_quoted(old)}-]"
    if words := changed_words(old, new):
        return f"The source changed: {words}"
    return f"The source changed its spacing: {_quoted(new)}"


def _quoted(text: str) -> str:
    text = squeezed(text)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"
