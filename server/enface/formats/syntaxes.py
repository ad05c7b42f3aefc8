"""The inline syntaxes of the formats.

Markup around a label is two pieces, so that the label stays prose. Every repeat is bounded.
"""

from dataclasses import replace

from enface.text.inline import COMMON, Syntax

# Hugo's shortcodes and the tags of Liquid and Jinja: the values of these arguments are shown.
LABEL_NAMES = r"(?:\w{1,20}[_-])?(?:text|title|alt|caption|label|summary|header|heading)"
_CALL_START, _CALL_END = r"\{(?:\{[<%]|%)", r"(?:[>%]\}\}|%\})"
_LABEL_START = rf'\s{LABEL_NAMES}="(?=[^"{{}}]{{1,300}}+"[^{{}}]{{0,300}}?{_CALL_END})'
_CALL = (
    rf"{_CALL_START}[^{{}}]{{1,300}}?{_LABEL_START}"
    rf'|"(?<={_CALL_START}[^{{}}]{{1,900}}\s{LABEL_NAMES}="[^"{{}}]{{1,300}}")'
    rf"[^{{}}]{{0,300}}?(?:{_LABEL_START}|{_CALL_END})"
    r"|\{%[^{}]{1,300}?%\}"
)
# MDN's macros that link to a page: the second argument is shown.
_MACRO_START = (
    r"\{\{ ?(?i:\w{1,12}xref|glossary|\w{1,8}element|http\w{1,10}|svgattr)"
    r"""\((?:"[^"{}]{1,100}+"|'[^'{}]{1,100}+'), ?["']"""
)
_MACRO_END = r"""["'](?:,[^(){}]{1,60}+)?\) ?\}\}"""
_MACRO = (
    rf"{_MACRO_START}(?=[^{{}}]{{1,200}}?{_MACRO_END})"
    rf"|{_MACRO_END}(?<={_MACRO_START}[^{{}}]{{1,300}}\}}\}})"
)
# As Pandoc tells a formula from two prices.
_FORMULA = (
    r"(?<![A-Za-z\d\\$])(?:\$\$[^$`]{1,400}+\$\$"
    r"|\$(?![\s,.)])[^$`]{1,200}+(?<![\s\\(/:])\$(?![A-Za-z\d{(_]))"
)

# ICU's choices, but for the text of their branches.
_CHOICE = r"\{\s*+\w{1,60}+\s*+,\s*+(?:plural|selectordinal|select)\s*+,"
_BRANCH = r"\s{0,20}+(?:offset:\d\s{1,20}+)?=?[\w-]{1,60}+\s{0,20}+\{"
_IN_CHOICE = r"(?<=,\s?(?:plural|selectordinal|select)\s?,[\s\S]{0,1000})"
_ICU = (
    rf"{_CHOICE}{_BRANCH}|\}}(?:{_BRANCH}|\s{{0,20}}+\}}){_IN_CHOICE}"
    r"|\{\w{1,60}+, ?(?:number|date|time)\b[^{}]{0,60}+\}"
)

# The roles and links of reStructuredText, which Sphinx leaves in its messages.
_ROLE = r"(?<![A-Za-z\d:]):(?:[a-z]{1,12}:)?[a-z][a-z-]{0,30}:`"
PROSE_ROLES = "term|dfn|abbr|guilabel|menuselection|emphasis|strong"
_TARGET = r"<[^<>`]{1,500}+>`"
_ROLE_LABEL = (
    rf"{_ROLE}(?=[^`<]{{1,300}}+{_TARGET})|:(?:{PROSE_ROLES}):`(?=[^`]{{1,300}}+`)"
    rf"|(?<![\w`])`(?=[^`<\s][^`<]{{0,300}}+{_TARGET}_)"
    rf"|`(?<=:(?:{PROSE_ROLES}):`[^`<]{{1,300}}`)"
)
_ROLE_TARGET = rf"{_TARGET}(?:__?|(?<={_ROLE}[^`]{{1,800}}`))"

MARKDOWN = replace(
    COMMON,
    name="markdown",
    styled=True,
    technical=True,
    marked=(("tag", f"{_CALL}|{_MACRO}"), ("code", _FORMULA)),
)
MESSAGES = replace(  # the strings of a program, or the paragraphs of a manual
    COMMON,
    name="messages",
    technical=True,
    marked=(
        ("tag", f"{_ICU}|{_ROLE_LABEL}|{_CALL}|{_MACRO}"),
        ("code", rf"{_ROLE}[^`]{{1,400}}+`"),
        ("link", _ROLE_TARGET),
    ),
)

SYNTAXES = {syntax.name: syntax for syntax in (COMMON, MARKDOWN, MESSAGES)}


def syntax_named(name: str) -> Syntax:
    """A unit that a later release stored may name one that is unknown here."""
    return SYNTAXES.get(name, COMMON)
