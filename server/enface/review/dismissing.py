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

        twins = Counter(map(dismissal_of, request.elsewhere if findings else ()))
        here, everywhere = (Dismissals(self.project, one).add for one in (request.path, None))
        actions = [
            Action(
                _title(one, codes[one.code], twins[dismissal_of(one)]), effect=partial(here, one)
            )
            for one in findings
        ]
        for one in {one.pattern: one for one in request.findings if one.pattern}.values():
            title = f"Dismiss in the whole project: {_shortened(one.pattern)}"
            actions.append(Action(title, effect=partial(everywhere, one)))
        return actions


def _title(finding: Finding, of_its_code: int, twins: int) -> str:
    title = f"Dismiss this {finding.code} finding"
    title += f", and {twins} more of the same words in this file" * bool(twins)
    return title if of_its_code == 1 else f"{title}: {_shortened(finding.message)}"


def _shortened(text: str) -> str:
    line = " ".join(text.split())
    return line[:_LONGEST_MESSAGE] + "…" * (len(line) > _LONGEST_MESSAGE)
