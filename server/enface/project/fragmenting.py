"""Fragments in the editor."""

from enface.project.features import Feature


class Fragments(Feature):
    pass
