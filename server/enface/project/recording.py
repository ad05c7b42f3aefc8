"""The keystroke log of a session."""

from enface.project.features import Feature


class Recording(Feature):
    pass
