"""`placeholder`: a translation that the program cannot fill in as it does the source."""

import gettext
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

import regex

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import Bitext, finding, markup_in, quoted, replacement
from enface.features.checks.core.format_strings import Placeholder, placeholders, stray_sign
from enface.features.checks.core.pieces import mismatches, paired
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding

_COUNT_NAME = regex.compile(r"n|\d+|.*(?:count|num|total|amount|quantity).*", regex.I)
_PLURAL_FORMULA = regex.compile(r"\bplural\s*=([^;]+)")
_PROSE = regex.compile(r"""["'][^"']*["'].*["']|\s\w*(?:text|title)=|,.*\{""", regex.DOTALL)
# Not Q&A, an entity or a name_with_underscores.
_ACCELERATOR = regex.compile(
    r"(?=.{1,60}$)(?:[^&_]*(?<!\p{Lu}(?=&\p{Lu}))(?P<sign>&)(?!#?\w+;)\w[^&_=]*"
    r"|(?=_?\p{Lu}\p{Ll}|\p{Lu}_\p{Ll})(?:[\p{L} ]* |\p{Lu}\p{Ll}{0,2})?"
    r"(?P<sign>_)\p{L}\p{Ll}*(?: [^&_]*|[.…:]*))"
)
_LITERAL = regex.compile(r"``[^`]{1,400}``|:(?:file|samp):`[^`]{1,400}`")
_FEW_COUNTS = 4  # as in gettext: a form that serves more counts than this must say which


def check(bitext: Bitext) -> Iterator[Finding]:
    if bitext.is_catalogue:
        yield from _in_catalogue(bitext)
        return
    for link, lost, extra, repeated in mismatches(bitext, _in_prose):
        # Prose is not filled in by a program, unless its source shows that it is.
        in_code = [
            p for p in lost if link.target.text.count(p.text) >= link.source.text.count(p.text)
        ]
        if lost := [p for p in lost if p not in in_code]:
            yield from _findings(link, [p for p in lost if extra or p not in repeated], extra)


def _in_prose(stretch: Stretch) -> list[Placeholder]:
    """Outside code, links and tags. Their order does not matter here."""
    if not (found := placeholders(text := stretch.text)):
        return []
    markup = [
        span
        for kind, span in markup_in(text, stretch.syntax)
        if kind != "placeholder" and not text.startswith("{{", span.start)
    ]
    return [
        one if one.numbered else replace(one, keys=[(one.syntax, one.kind)])
        for one in found
        if not any(start <= one.span.start < end for start, end in markup)
    ]


def _in_catalogue(bitext: Bitext) -> Iterator[Finding]:
    formula = bitext.plural_forms
    for _, entry in groupby(bitext.links, key=lambda link: link.paragraph):
        bitext.check_cancelled()
        forms = list(entry)
        offered = [one for form in forms for one in placeholders(form.source.text, form.flags)]
        for number, link in enumerate(forms):
            if link.state in ("translated", "copied"):
                exact = "plural" in link.flags and number in _exact_forms(formula, len(forms))
                yield from list(_in_message(link, offered, exact)) or _stray_sign(link)
                yield from _accelerator(link)
                yield from _line_breaks(link)


def _in_message(link: Link, offered: Sequence[Placeholder], exact: bool) -> Iterator[Finding]:
    """A plural form may use what either source offers, and an `exact` one may omit the count."""
    old, new = (placeholders(side.text, link.flags) for side in (link.source, link.target))
    declared = any(flag.endswith("-format") and flag[:3] != "no-" for flag in link.flags)
    if not declared:
        new = [one for one in new if one.syntax in {other.syntax for other in offered}]
        old, new = (
            _outside_literals(old, link.source.text),
            _outside_literals(new, link.target.text),
        )
    known, used = ({one.keys[0] for one in side} for side in (offered, new))
    lost = list({one.keys[0]: one for one in old if one.keys[0] not in used}.values())
    extra = [one for one in new if one.keys[0] not in known]
    if lost and not declared and _agree_as_printf(link):
        return
    if exact and len(lost) == 1 and not extra and _may_be_count(lost[0], old):
        return
    printf = [one for one in new if one.syntax == "printf"]
    if lost and (numbering := _numbering(link, old, printf)) is not None:
        message = "The placeholders are in another order than in the source, and not numbered."
        yield finding("placeholder-order", "error", link, message, fixes=numbering)
    elif len({one.numbered for one in printf}) > 1 and len({one.numbered for one in old}) < 2:
        message = "Some placeholders are numbered or named, and others are not."
        yield finding("placeholder-order", "error", link, message)
    elif len(old) != len(new) and not any(one.numbered for one in (*old, *new)):
        # One that is lost shifts all after it, which are not at fault themselves.
        lost, extra = _surplus(old, new) if lost else [], _surplus(new, old) if extra else []
        yield from _findings(link, lost, extra)
    else:
        yield from _findings(link, lost, extra)


def _outside_literals(found: Sequence[Placeholder], text: str) -> list[Placeholder]:
    """A manual shows code between two pairs of backticks, and a variable part of it in braces."""
    literals = [literal.span() for literal in _LITERAL.finditer(text)]
    return [one for one in found if not any(a < one.span.start < b for a, b in literals)]


def _agree_as_printf(link: Link) -> bool:
    """Without a flag, a rare placeholder or one that touches a word is read on neither side."""
    old, new = (
        [one for one in placeholders(side.text, frozenset({"c-format"})) if " " not in one.text]
        for side in (link.source, link.target)
    )
    others = any(one.syntax != "printf" for one in placeholders(link.source.text))
    return not others and {one.keys[0] for one in old} == {one.keys[0] for one in new} != set()


def _surplus(ones: Sequence[Placeholder], others: Sequence[Placeholder]) -> list[Placeholder]:
    spare = Counter(other.kind for other in others)
    found = []
    for one in ones:
        spare[one.kind] -= 1
        found += [one] * (spare[one.kind] < 0)
    return found


def _may_be_count(one: Placeholder, all_: Sequence[Placeholder]) -> bool:
    if len(all_) == 1 or one.kind[-1:] in ("d", "u", ">"):
        return True
    typed = any(other.kind[-1:] in ("d", "u", ">") for other in all_)
    return not typed and one.numbered and _COUNT_NAME.fullmatch(one.argument) is not None


@lru_cache(maxsize=16)
def _exact_forms(plural_forms: str, forms: int) -> set[int]:
    """Those that serve so few counts that "one file" will do."""
    try:
        formula = _PLURAL_FORMULA.search(plural_forms)
        served = Counter(map(gettext.c2py(formula[1].strip() if formula else ""), range(200)))
    except (ValueError, ArithmeticError, SyntaxError):
        return {0} if forms > 1 else set()
    return {form for form in range(forms) if served[form] <= _FEW_COUNTS}


def _numbering(
    link: Link, old: Sequence[Placeholder], new: Sequence[Placeholder]
) -> list[Action] | None:
    """None unless only the order differs; a fix where each type tells which argument is meant."""
    kinds = [one.kind for one in old]
    if any(one.numbered for one in (*old, *new)) or sorted(kinds) != sorted(p.kind for p in new):
        return None
    if len(set(kinds)) < len(kinds) or "*" in kinds or "python-format" in link.flags:
        return []
    edits = [
        Edit(link.target.place(one.span), f"%{kinds.index(one.kind) + 1}${one.text[1:]}")
        for one in new
    ]
    return [Action("Number the placeholders", edits, preferred=True)]


def _findings(
    link: Link, lost: Sequence[Placeholder], extra: Sequence[Placeholder]
) -> Iterator[Finding]:
    def likeness(old: Placeholder, new: Placeholder) -> float:
        return (old.syntax == new.syntax) * (1 + (old.argument == new.argument))

    for old, new in paired(lost, extra, likeness):
        span, fixes = new.span if new else None, []
        if old and not new:
            span = _mangled(old, link.target.text)
        if old and span:
            written = quoted(span.of(link.target.text))
            message = f"The source has {quoted(old.text)} where the translation has {written}."
            if not _holds_prose(old, new) and (len(lost) < 2 or not new):
                fixes = [replacement(f"Change to {old.text}", link.target, span, old.text)]
        elif old:
            message = f"The placeholder {quoted(old.text)} is missing or broken in the translation."
        elif new:
            message = f"The placeholder {quoted(new.text)} is not in the source."
        source = old.span if old else None
        yield finding(
            "placeholder-changed", "error", link, message, source=source, target=span, fixes=fixes
        )


def _holds_prose(*ones: Placeholder | None) -> bool:
    """Then the source's placeholder would undo a part of the translation."""
    kinds = ("plural", "select", "call")
    return any(one and one.kind.startswith(kinds) and _PROSE.search(one.text) for one in ones)


def _stray_sign(link: Link) -> Iterator[Finding]:
    span = stray_sign(link.target.text, link.flags)
    if span and not stray_sign(link.source.text, link.flags):
        sign = span.of(link.target.text)
        message = f"This {sign} begins no placeholder. Write {sign * 2} for the sign itself."
        yield finding("placeholder-changed", "error", link, message, target=span)


def _accelerator(link: Link) -> Iterator[Finding]:
    """The mark before the letter that chooses a menu item."""
    found = _ACCELERATOR.fullmatch(link.source.text)
    if found and not regex.search(rf"{found['sign']}\w", link.target.text):
        message = f"The source marks a key with {found['sign']}, and the translation does not."
        source, pattern = Span(*found.span("sign")), "a label's key is left out"
        yield finding("accelerator", "warning", link, message, source=source, pattern=pattern)


def _mangled(placeholder: Placeholder, target: str) -> Span | None:
    """Where it stands with spaces in it, in another case, or in full-width signs."""
    signs = (
        f"[{regex.escape(sign)}{chr(ord(sign) + 0xFEE0) if '!' <= sign <= '~' else ''}]"
        for sign in placeholder.text[:60]
    )
    pattern = r"\s?".join(signs) + r"(?![\p{Latin}\d])" * placeholder.text[-1].isalnum()
    found = [m for m in regex.finditer(pattern, target, regex.I) if m[0] != placeholder.text]
    return Span(*found[0].span()) if len(found) == 1 else None


def _line_breaks(link: Link) -> Iterator[Finding]:
    """gettext refuses a message that differs from its source in a line break at either end."""
    old, new = link.source.text, link.target.text
    for end, has in (("begin", str.startswith), ("end", str.endswith)):
        if (wanted := has(old, "\n")) == has(new, "\n"):
            continue
        if end == "begin":
            span = Span(0, len(new) - len(new.lstrip("\n")))
        else:
            span = Span(len(new.rstrip("\n")), len(new))
        has_it, lacks_it = ("source", "translation") if wanted else ("translation", "source")
        message = f"The {has_it} {end}s with a line break, and the {lacks_it} does not."
        title = f"{'Add' if wanted else 'Remove'} the line break"
        fix = replacement(title, link.target, span, "\n" * wanted)
        yield finding("line-break", "error", link, message, fixes=[fix], about=end)
