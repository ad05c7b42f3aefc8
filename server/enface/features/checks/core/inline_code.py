"""`markup`: inline code that the translation changes or loses."""

from collections.abc import Iterator, Mapping, Sequence

import regex
from rapidfuzz.distance import DamerauLevenshtein, Indel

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
from enface.features.checks.core.pieces import Piece, finding_at, mismatches, paired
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
_WORD, _KEYWORD = regex.compile(r"\p{L}+"), regex.compile(r"\p{L}\p{Ll}*|-[\w-]+")
# A formula, an option or a command. A name is often said in words, or left to a pronoun.
_NO_NAME = regex.compile(r"\$|`+(?:-+\w|[a-z][\w-]* [\w-])")
_REFERENCE = regex.compile(r":|`[^`]+`__?(?![\w`])")  # of reStructuredText
_NAME = regex.compile(r"\w+")
_ALIKE = 0.5
_SLIP = 2  # letters


def check(bitext: Bitext) -> Iterator[Finding]:
    for link, lost, extra, repeated in mismatches(bitext, _code):
        # What the translator set as code, and the source has as plain text, replaces nothing.
        extra = [new for new in extra if not _as_text(new, link.source)]
        only = len(lost) == len(extra) == 1

        def likeness(old: Piece, new: Piece, sure: bool = only and not repeated) -> float:
            return Indel.normalized_similarity(old.text, new.text) - _ALIKE + sure

        unmarked: dict[Span, Piece] = {}
        for old, new in paired(lost, extra, likeness):
            if not old or (new and _is_adapted(old, new, bitext)):
                continue
            is_formula = old.text[0] == "$"
            what = f"{'formula' if is_formula else 'code'} {quoted(old.text)}"
            if new and not (old in repeated and new in repeated and not only):
                message = f"The source has the {what}, not {quoted(new.text)}."
                pattern = f"{quoted(new.text)} stands for {quoted(old.text)}"
                rule = "code-translated" if _is_translated(old, new, bitext) else "code-changed"
                rule = "formula" if is_formula else rule
                yield _finding(rule, link, message, {new.span: old}, pattern)
            elif old in repeated or _is_output(old, extra, bitext):
                continue
            elif not (span := _as_text(old, link.target)):
                message = f"The {what} is missing from the translation."
                is_due = _NO_NAME.match(old.text) or "`" in prose(link.target)
                rule = "formula" if is_formula else "code-missing"
                yield finding_at(rule, link, message, old, note=not is_due)
            elif all(span.end <= start or end <= span.start for start, end in unmarked):
                unmarked[span] = old
        # Elsewhere, backticks are only quotation marks.
        if unmarked and bitext.format.inline.styled:
            names = ", ".join(quoted(old.text.strip("`")) for old in unmarked.values())
            message, pattern = f"The source sets {names} as code.", f"{names} is not set as code"
            yield _finding("code-unmarked", link, message, unmarked, pattern)


def _is_adapted(old: Piece, new: Piece, bitext: Bitext) -> bool:
    """A command with its options elsewhere, words in code, or what the examples translate too."""
    if old.text[0] == "$":
        return False
    olds, news = (_INCIDENTAL.sub("", plain(piece.text.strip("`"))) for piece in (old, new))
    if " -" in olds and sorted(olds.split()) == sorted(news.split()):
        return True
    if _is_output(old, [new], bitext) or olds == f"{news}s" or news == f"{olds}s":
        return True
    if _cites(news, olds) or (_cites(olds, news) and olds.endswith(news)) or olds == f"<{news}>":
        return True  # with its owner or within a message, or without its owner
    kept = set(_LATIN.findall(news))
    if kept and kept <= set(_LATIN.findall(olds)) and _OTHER_SCRIPT.search(news) and olds.isascii():
        return True
    gone, come = (
        set(_NAME.findall(a)) - set(_NAME.findall(b)) for a, b in ((olds, news), (news, olds))
    )
    return bool(gone and come) and come <= bitext.own_names


def _cites(whole: str, part: str) -> bool:
    return bool(regex.search(rf"(?<![\w@$*&!-]){regex.escape(part)}(?:$|[`>])", whole))


def _is_translated(old: Piece, new: Piece, bitext: Bitext) -> bool:
    """As those of an example may be. A bare word may be a keyword, unless the prose has it too."""
    olds, news = (set(_WORD.findall(piece.text.lower())) for piece in (old, new))
    source, target = map(bitext.frequencies, (bitext.source_language, bitext.target_language))

    def is_ours(word: str) -> bool:
        is_slip = any(DamerauLevenshtein.distance(word, one) <= _SLIP for one in olds)
        is_known = word in source or is_slip or any(word in text for text in bitext.lower_sources)
        return target.get(word, 0) > source.get(word, 0) or not is_known

    if not olds - news or not any(map(is_ours, news - olds)):
        return False
    word = old.text.strip("`")
    return not _KEYWORD.fullmatch(word) or any(word in keys(one.source) for one in bitext.links)


def _is_output(old: Piece, others: Sequence[Piece], bitext: Bitext) -> bool:
    """Words that the translation's examples no longer have, since they are translated there."""
    words = plain(old.text.strip("`"))
    minor = get_language(bitext.source_language).function_words
    is_phrase = words.count(" ") > 1 and _PHRASE.fullmatch(words) and minor & set(words.split())
    if not (is_phrase or _WORDS.fullmatch(words)) or words.strip('"') in bitext.examples:
        return False
    shown = (plain(new.text).strip('`"') in bitext.examples for new in others)
    return any(shown) or " " in words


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
