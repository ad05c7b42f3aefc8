"""The inline syntaxes of the formats."""

from dataclasses import replace

from enface.text.inline import COMMON, Syntax

MARKDOWN = replace(COMMON, name="markdown", styled=True, technical=True)
MESSAGES = replace(COMMON, name="messages", technical=True)  # the strings of a program

SYNTAXES = {syntax.name: syntax for syntax in (COMMON, MARKDOWN, MESSAGES)}


def syntax_named(name: str) -> Syntax:
    """A unit that a later release stored may name one that is unknown here."""
    return SYNTAXES.get(name, COMMON)
