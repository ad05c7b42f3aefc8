"""Dismissing a finding."""

from enface.project.features import Feature


class Dismissing(Feature):
    pass
