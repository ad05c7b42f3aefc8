"""The exceptions that are not bugs."""


class EnfaceError(Exception):
    """Bad input or a failed operation. The message names the file and the cause."""


class CancelledError(Exception):
    """The work is no longer wanted: its document has changed, or its session has ended."""
