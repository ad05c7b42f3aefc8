"""The one kind of exception that is meant for users."""


class EnfaceError(Exception):
    """Bad input or a failed operation. The message names the file and the cause."""
