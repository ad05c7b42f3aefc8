"""`markup`: inline code that the translation changes or loses."""

from collections.abc import Iterator, Mapping, Sequence

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import (
    Bitext,
    blanked,
    finding,
    markup_in,
    plain,
    prose,
    quoted,
    remembered,
)
from enface.features.checks.core.pieces import Piece, mismatches, paired
from enface.features.checks.core.words import keys
from enface.languages.language import get_language
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding, Severity
from enface.text.inline import Syntax

# A French space before a colon, the brackets of a call, and a remark or a comment in prose.
_INCIDENTAL = regex.compile(
    r" (?=[:;!?](?: |$)|/>)|(?<=\w)[;.]$|(?<=\w)\(\)$|(?<=\w) \([\p{L} ]{7,}\)|（\p{L}+）"
    r"|(?<=<!--|/\*|\s#|\s//) [\p{L} ,.']+"
)
_IN_A_FORMULA = regex.compile(r"(?<=\\(?:text\w{0,2}|mbox)\{)[^{}]++|\s++|\\[,;! ]")
_DECIMAL_COMMA = regex.compile(r"(?<=\d)(?:\{,\}|,)(?=\d)")
# What a program shows or is given, as opposed to what it is written in.
_WORDS = regex.compile(r"""["“„].*["”“]|\p{Lu}\p{Ll}*,? [\p{L}\d ,.!?'’]+""")
_LATIN, _OTHER_SCRIPT = regex.compile(r"[A-Za-z]+"), regex.compile(r"(?!\p{Latin})\p{L}")
_PHRASE = regex.compile(r"[\p{L}\d ,'’]+")
_WORD, _EXPRESSION = regex.compile(r"\p{L}+"), regex.compile(r"""\([^)]|['"<\[]""")
_REFERENCE = regex.compile(r":|`[^`]+`__?(?![\w`])")  # of reStructuredText
_NAME = regex.compile(r"\w+")
_ALIKE = 0.5


def check(bitext: Bitext) -> Iterator[Finding]:
    for link, lost, extra, repeated in mismatches(bitext, _code):
        # What the translator set as code, and the source has as plain text, replaces nothing.
        extra = [new for new in extra if not _as_text(new, link.source)]
        only = len(lost) == len(extra) == 1

        def likeness(old: Piece, new: Piece, only: bool = only) -> float:
            return Indel.normalized_similarity(old.text, new.text) - _ALIKE + only

        unmarked: dict[Span, Piece] = {}
        for old, new in paired(lost, extra, likeness):
            if old and new and _is_adapted(old, new, bitext):
                continue
            if old and new and not (old in repeated and new in repeated and not only):
                message = (
                    f"The source has the {_name(old)} {quoted(old.text)}, not {quoted(new.text)}."
                )
                pattern = f"{quoted(new.text)} stands for {quoted(old.text)}"
                is_worded = _has_translated_names(old, new, bitext)
                rule = _rule(old, "code-translated" if is_worded else "code-changed")
                yield _finding(rule, link, message, {new.span: old}, pattern)
            elif old and old not in repeated and not _is_output(old, extra, bitext):
                if span := _as_text(old, link.target):
                    if all(span.end <= start or end <= span.start for start, end in unmarked):
                        unmarked[span] = old
                else:
                    message = (
                        f"The {_name(old)} {quoted(old.text)} is missing from the translation."
                    )
                    severity: Severity = "information" if _is_word(old, bitext) else "warning"
                    yield finding(
                        _rule(old, "code-missing"), severity, link, message, source=old.span
                    )
        # Elsewhere, backticks are only quotation marks.
        if unmarked and bitext.format.inline.styled:
            names = ", ".join(quoted(old.text.strip("`")) for old in unmarked.values())
            yield _finding(
                "code-unmarked",
                link,
                f"The source sets {names} as code.",
                unmarked,
                f"{names} is not set as code",
            )


def _is_adapted(old: Piece, new: Piece, bitext: Bitext) -> bool:
    """A command with its options elsewhere, words in code, or what the examples translate too."""
    if old.text[0] == "$":
        return False
    olds, news = (_INCIDENTAL.sub("", plain(piece.text.strip("`"))) for piece in (old, new))
    if " -" in olds and sorted(olds.split()) == sorted(news.split()):
        return True
    if _is_output(old, [new], bitext) or olds == f"{news}s" or news == f"{olds}s":
        return True
    if (
        regex.search(rf"(?:[.:]|\w(?=[.:])){regex.escape(olds)}$|`{regex.escape(olds)}`", news)
        and news[0].isalpha()
    ):
        return True  # it is cited with its owner, or within a message
    if olds.endswith((f".{news}", f"::{news}")):
        return True  # it is cited without its owner
    kept = set(_LATIN.findall(news))
    if kept and kept <= set(_LATIN.findall(olds)) and _OTHER_SCRIPT.search(news) and olds.isascii():
        return True
    gone, come = (
        set(_NAME.findall(a)) - set(_NAME.findall(b)) for a, b in ((olds, news), (news, olds))
    )
    return bool(gone and come) and come <= bitext.own_names


def _has_translated_names(old: Piece, new: Piece, bitext: Bitext) -> bool:
    """An expression that keeps its form, as `(key, value)` does. A bare word may be a keyword."""
    olds, news = (set(_WORD.findall(piece.text.lower())) for piece in (old, new))
    source, target = map(bitext.frequencies, (bitext.source_language, bitext.target_language))
    is_ours = (target.get(word, 0) > source.get(word, 0) for word in news - olds)
    return bool(_EXPRESSION.search(old.text)) and bool(olds - news) and any(is_ours)


def _is_word(code: Piece, bitext: Bitext) -> bool:
    """Whether the source also uses it as an ordinary word, which may then be translated."""
    word = code.text.strip("`").rstrip("!")
    return (
        len(word) > 2 and word.islower() and any(word in keys(one.source) for one in bitext.links)
    )


def _is_output(old: Piece, others: Sequence[Piece], bitext: Bitext) -> bool:
    """Words that the translation's examples no longer have, since they are translated there."""
    words = plain(old.text.strip("`"))
    minor = get_language(bitext.source_language).function_words
    is_phrase = words.count(" ") > 1 and _PHRASE.fullmatch(words) and minor & set(words.split())
    if not (is_phrase or _WORDS.fullmatch(words)) or words.strip('"') in bitext.examples:
        return False
    shown = (plain(new.text).strip('`"') in bitext.examples for new in others)
    return any(shown) or " " in words


def _name(piece: Piece) -> str:
    return "formula" if piece.text[0] == "$" else "code"


def _rule(piece: Piece, of_code: str) -> str:
    return "formula" if piece.text[0] == "$" else of_code


def _finding(
    rule: str, link: Link, message: str, places: Mapping[Span, Piece], pattern: str
) -> Finding:
    """`places` are where in the translation each piece of the source belongs."""
    target, first = link.target, min(places)
    edits = [Edit(target.place(span), target.encode(old.text)) for span, old in places.items()]
    title = f"Change to {', '.join(quoted(old.text) for old in places.values())}"
    fixes = [Action(title, edits, preferred=True)]
    source = places[first].span
    # Plain text says the same as code does, but a backtick that is left over shows.
    is_plain = rule == "code-unmarked" and not any("`" in span.of(target.text) for span in places)
    severity: Severity = "information" if is_plain or rule == "code-translated" else "warning"
    return finding(
        rule, severity, link, message, source=source, target=first, fixes=fixes, pattern=pattern
    )


@remembered
def _code(text: str, syntax: Syntax) -> list[Piece]:
    spans = (
        span
        for kind, span in markup_in(text, syntax)
        if kind == "code" and (syntax.styled or not _REFERENCE.match(text, span.start))
    )
    return [Piece(span.of(text), span, [_key(span.of(text))]) for span in spans]


def _key(code: str) -> str:
    if code[0] == "$":
        return formula_key(code)
    return (
        "".join(_INCIDENTAL.sub("", plain(code.strip("`")).replace("…", "...")).split()).strip(
            "\"'"
        )
        or code
    )


def formula_key(formula: str) -> str:
    """Without its words, its spaces and the kind of its decimal marks."""
    return _DECIMAL_COMMA.sub(".", _IN_A_FORMULA.sub("", formula)).strip("$").rstrip(".,")


def _as_text(code: Piece, stretch: Stretch) -> Span | None:
    """Where its words stand without their backticks, or with only one of them."""
    words = r"\s+".join(map(regex.escape, code.text.strip('`"').split()))
    bare = prose(stretch) if code.text.strip("`").isalnum() else blanked(stretch, "code")
    found = regex.search(rf"`?(?<![\p{{Latin}}\d_]){words}(?![\p{{Latin}}\d_])`?", bare)
    return Span(*found.span()) if found and words else None
