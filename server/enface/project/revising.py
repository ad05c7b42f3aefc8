"""Revision in the editor."""

from enface.project.features import Feature


class Revising(Feature):
    pass
