"""Terms in the editor."""

from enface.project.features import Feature


class Terms(Feature):
    pass
