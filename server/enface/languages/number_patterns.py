"""What a number looks like. These are for the `regex` module, and need no locale to be loaded."""

from enface.languages.words import SPACED_ALPHANUMERIC

_GROUP = r"[ \u00a0\u202f]\d{3}"

# Whatever the language: only `read_number` knows which of the marks is the decimal one.
ANY_NUMBER = r"\d{1,40}(?:[.,'’٫٬．，]\d{1,40}|\p{Zs}\d{3}(?!\d)){0,12}"
# Narrower: in Chinese, a wide comma between digits ends a sum of money.
AMOUNT = rf"\d+(?:[.,'’]\d+|{_GROUP}(?!\d))*"
# One that is no part of a word. It needs VERSION1.
NUMBER_TOKEN = rf"(?:\d{{1,3}}(?:{_GROUP})+(?:,\d+)?|\d+(?:[.,]\d+)*)(?!{SPACED_ALPHANUMERIC})"
