"""Matches in the editor."""

from enface.project.features import Feature


class Matching(Feature):
    pass
