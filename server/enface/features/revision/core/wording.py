"""What a diagnostic says about a change."""

import re

from enface.features.revision.core.marks import ADDED, REMOVED, UNSURE
from enface.features.revision.core.pieces import squeezed
from enface.text.differences import word_diff

UP_TO_DATE = "Mark as up to date"
REPAIR = "Carry the change into the translation"

_LONGEST = 300  # characters of a quotation
_LONGEST_DIFF = 1200
_UNCHANGED_RUN = re.compile(r"(^|-\]|\+\})((?:(?!\[-|\{\+).){200,})")


def message(code: str, old: str, new: str) -> str:
    if code == UNSURE:
        return f"The draft could not tell whether this translates: {_quoted(new)}"
    if code == ADDED or not old:
        return f"The source has new text: {{+{_quoted(new)}+}}"
    if code == REMOVED or not new:
        return f"The source no longer has: [-{_quoted(old)}-]"
    diff = word_diff(squeezed(old), squeezed(new))
    if diff == squeezed(new):
        return f"The source changed its spacing: {_quoted(new)}"
    diff = _UNCHANGED_RUN.sub(lambda run: f"{run[1]}{run[2][:60]} … {run[2][-60:]}", diff)
    return f"The source changed: {_quoted(diff, _LONGEST_DIFF)}"


def _quoted(text: str, longest: int = _LONGEST) -> str:
    text = squeezed(text)
    return text if len(text) <= longest else f"{text[:longest]}…"
