"""Whether two documents are translations of each other."""

from collections.abc import Iterable

from enface.align.links import Link


def are_translations(links: Iterable[Link]) -> bool:
    """False only on good evidence: a partial, a short or a free translation passes."""
    scores = {link.paragraph: link.score for link in links if link.state != "missing"}
    return sum(min(score, 4.0) for score in scores.values()) > -6.0
