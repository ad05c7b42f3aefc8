"""The units of a project, of which an evaluation holds some out."""

from enface.errors import EnfaceError
from enface.project.project import Project
from enface.text.pairs import Pair


def pairs_to_evaluate(project: Project, fewest: int) -> list[Pair]:
    with project.open_store(read_only=True) as store:
        pairs = [unit.pair for unit in store.units()]
    if len(pairs) < fewest:
        raise EnfaceError(
            f"The memory holds {len(pairs)} units, and an evaluation needs {fewest}. "
            "Run `enface train` or `enface import` first."
        )
    return pairs
