"""The features' inspectors, for commands. An editing session takes them from its features."""

from collections.abc import Callable, Iterator
from difflib import get_close_matches

from enface.features.checks.core.rules import NAMES
from enface.features.checks.feature import Checks
from enface.features.fragments.hints import FragmentHints
from enface.features.keylog.term_offers import TermOffers
from enface.features.revision.staleness import Examiner, Staleness, examination_of
from enface.project.project import Project
from enface.review.findings import Review


def review_of(
    project: Project, complain: Callable[[str], None], examiner: Examiner = examination_of
) -> Review:
    inspectors = (
        Staleness(project, examiner),
        Checks(project),
        FragmentHints(project, complain),
        TermOffers(project),
    )
    return Review(project, inspectors, complain)


def unknown_rules(project: Project) -> Iterator[str]:
    """A note for each name in `[checks] off` that switches nothing off."""
    for name in project.config.checks_off:
        if name not in NAMES:
            (nearest,) = get_close_matches(name.lower(), NAMES, n=1, cutoff=0)
            yield f"“{name}” in `[checks] off` is no code and no rule. The nearest is “{nearest}”."
