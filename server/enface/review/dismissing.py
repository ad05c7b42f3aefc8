"""Dismissing a finding."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from enface.review.dismissals import Dismissals, dismissal_of
from enface.review.feature import Feature, Request
from enface.text.edits import Action, Finding

_LONGEST_MESSAGE = 70


class Dismissing(Feature):
    def actions(self, request: Request) -> Sequence[Action]:
        findings = {dismissal_of(one): one for one in request.findings if one.subject}.values()
        codes = Counter(finding.code for finding in findings)

        dismiss = Dismissals(self.project, request.path).add
        return [
            Action(_title(one, codes[one.code]), effect=partial(dismiss, one)) for one in findings
        ]


def _title(finding: Finding, alike: int) -> str:
    title, message = f"Dismiss this {finding.code} finding", " ".join(finding.message.split())
    if alike == 1:
        return title
    return f"{title}: {message[:_LONGEST_MESSAGE]}{'…' * (len(message) > _LONGEST_MESSAGE)}"
