"""The features' inspectors, for commands. An editing session takes them from its features."""

from collections.abc import Callable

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
