"""Bringing a PO catalogue up to date with its template, as `msgmerge --previous` does."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.formats import po_header as headers
from enface.formats.format import Mend, Merged, Outcome, Status
from enface.formats.po_messages import Catalogue, Field, Key, Message, Style, read_catalogue
from enface.formats.po_proposals import Proposer
from enface.text.inline import COMMON
from enface.text.pairs import Pair

_HEADER: Key = (None, "")
_SOURCE_KEYWORDS = ("msgctxt", "msgid", "msgid_plural")
_COMMENT_ORDER = ("notes", "extracted", "references", "flags", "previous")


def merge_catalogue(
    old_text: str,
    template_text: str,
    target_language: str,
    names: tuple[str, str],
    mender: Callable[[Sequence[Pair]], Mend],
) -> Merged:
    """Translations in the template are ignored. `names` are those of the two files, for errors."""
    old, template = read_catalogue(old_text, names[0]), read_catalogue(template_text, names[1])
    known = _by_key(old.messages, names[0])
    wanted = _by_key([m for m in template.messages if not m.obsolete], names[1])
    style = old.style if old.messages else template.style
    if not any(message.source for message in old.messages):
        style = style._replace(width=template.style.width)
    old_header, new_header = known.pop(_HEADER, None), wanted.pop(_HEADER, None)
    if not wanted and new_header is None:
        raise EnfaceError(f"{names[1]} holds no message, so it is no template")
    header = None
    if old_header:
        header = headers.merged_header(old_header, new_header, style)
    elif new_header:
        header = headers.first_header(new_header, target_language, style)
    plural = any("msgid_plural" in message.fields for message in wanted.values())
    if header and plural and not any("msgid_plural" in m.fields for m in known.values()):
        header = headers.with_plural_forms(header, target_language, style)
    sound = (m for m in known.values() if m.source and m.is_translated and "fuzzy" not in m.flags)
    mend = mender([Pair(message.source, message.translations[0].value) for message in sound])
    merger = _Merger(style, template.style, header and headers.plural_count(header), mend)
    proposer = Proposer(list(known.values()), wanted, len(wanted.keys() - known.keys()))
    entries = [
        merger.carried(known[key], new) if key in known else merger.proposed(proposer, new)
        for key, new in wanted.items()
    ]
    entries += merger.retired(m for m in old.messages if m is not old_header)
    recoded = header is not None and not headers.can_hold(header, "".join(e.text for e in entries))
    if header and (holder := old_header or new_header):
        header = headers.in_utf8(header, style) if recoded else header
        fields = {**holder.fields, "msgstr": header}
        entries.insert(0, merger.entry(old_header, holder.comments, fields))
    mark = "\ufeff" * old_text.startswith("\ufeff")
    return Merged(mark + _joined(entries, old, style), merger.outcomes, recoded)


class _Entry(NamedTuple):
    text: str
    old: Message | None  # whose place it takes


class _Merger:
    def __init__(self, style: Style, template_style: Style, forms: int | None, mend: Mend) -> None:
        self.outcomes: list[Outcome] = []
        self._style, self._forms, self._mend = style, forms or 2, mend
        self._rewraps = abs(style.width - template_style.width) > 2
        self._placed: set[int] = set()  # the line numbers of old messages that live on

    def carried(self, old: Message, new: Message) -> _Entry:
        """The old message has the same context and msgid."""
        self._placed.add(old.number)
        fields = {k: old.fields[k] for k in _SOURCE_KEYWORDS[:2] if k in old.fields}
        if old.value("msgid_plural") != new.value("msgid_plural"):
            return self._doubtful(old, new, {**self._source_fields(new), **fields}, old)
        fuzzy = "fuzzy" in old.flags or _breaks_new_rule(old, new)
        is_new_doubt = fuzzy and "fuzzy" not in old.flags
        previous = self._previous(old) if is_new_doubt else old.comments.get("previous", [])
        status: Status = "new" if not old.is_translated else "unsure" if fuzzy else "kept"
        self._report(status, new, old.translations)
        return self.entry(old, _comments(old, new, fuzzy, previous), old.fields)

    def proposed(self, proposer: Proposer, new: Message) -> _Entry:
        return self._doubtful(proposer.nearest(new), new, self._source_fields(new), None)

    def _doubtful(
        self, old: Message | None, new: Message, fields: dict[str, Field], place: Message | None
    ) -> _Entry:
        forms = old.translations if old else [Field("", [])]
        keywords = ["msgstr"]
        if "msgid_plural" in fields:
            count = len(forms) if old and "msgid_plural" in old.fields else self._forms
            keywords = [f"msgstr[{n}]" for n in range(count)]
        for number, keyword in enumerate(keywords):
            value = forms[min(number, len(forms) - 1)].value
            if old and value and "fuzzy" not in old.flags:
                plural = number > 0 or keywords == ["msgstr[0]"]
                before, after = (
                    (plural and m.value("msgid_plural")) or m.source for m in (old, new)
                )
                value = self._mend(before, after, value)
            same = old.fields.get(keyword) if old else None
            if same is None or same.value != value:
                same = Field(value, self._style.field(keyword, value))
            fields[keyword] = same
        written = [fields[keyword] for keyword in keywords]
        if old is None or not old.is_translated:
            self._report("new", new, written)
            return self.entry(place, _comments(old, new, False, []), fields)
        comments = _comments(old, new, True, self._previous(old))
        lost = [form for form in forms if form.value not in ("", *(f.value for f in written))]
        if place:  # gettext allows no obsolete twin, so forms that have no place become notes
            notes = [f"# {line}" for form in lost for line in form.lines]
            comments["notes"] = comments["notes"] + notes
        elif not lost:
            self._placed.add(old.number)
        same_text = all(old.value(k) == new.value(k) for k in _SOURCE_KEYWORDS[1:])
        self._report("unsure" if same_text else "changed", new, written)
        return self.entry(place, comments, fields)

    def retired(self, messages: Iterable[Message]) -> list[_Entry]:
        """Those that hold a translator's words which are now nowhere else."""
        entries = []
        for old in messages:
            if old.number in self._placed:
                continue
            if old.obsolete:
                entries.append(_Entry("".join(old.raw), old))
            elif old.is_translated or "notes" in old.comments:
                lines = [*old.comments.get("notes", ()), *old.comments.get("flags", ())]
                lines += ["#~" + line.lstrip()[1:] for line in old.comments.get("previous", ())]
                lines += [f"#~ {line}" for field in old.fields.values() for line in field.lines]
                entries.append(_Entry(self._text(lines), None))
        return entries

    def entry(
        self, old: Message | None, comments: dict[str, list[str]], fields: dict[str, Field]
    ) -> _Entry:
        comments = {kind: lines for kind, lines in comments.items() if lines}
        if old and not old.obsolete and (comments, fields) == (old.comments, old.fields):
            return _Entry("".join(old.raw), old)
        lines = [line for kind in _COMMENT_ORDER for line in comments.get(kind, ())]
        return _Entry(self._text(lines + [x for f in fields.values() for x in f.lines]), old)

    def _text(self, lines: Iterable[str]) -> str:
        return "".join(line + self._style.newline for line in lines)

    def _source_fields(self, new: Message) -> dict[str, Field]:
        fields = {k: new.fields[k] for k in _SOURCE_KEYWORDS if k in new.fields}
        if self._rewraps and "no-wrap" not in new.flags:
            return {k: Field(f.value, self._style.field(k, f.value)) for k, f in fields.items()}
        return fields

    def _previous(self, old: Message) -> list[str]:
        """The source that the translation was made from, which for a fuzzy one is older still."""
        if "fuzzy" in old.flags and "previous" in old.comments:
            return old.comments["previous"]
        values = ((k, old.fields[k].value) for k in _SOURCE_KEYWORDS if k in old.fields)
        return [line for k, value in values for line in self._style.field(k, value, "#| ")]

    def _report(self, status: Status, new: Message, forms: Sequence[Field]) -> None:
        target = None if status == "new" else forms[0].value
        self.outcomes.append(Outcome(status, new.source, target))


def _by_key(messages: Sequence[Message], name: str) -> dict[Key, Message]:
    found: dict[Key, Message] = {}
    for message in sorted(messages, key=lambda message: message.obsolete):
        first = found.setdefault(message.key, message)
        if first is not message and not message.obsolete:
            raise EnfaceError(
                f"{name}, line {message.number}: this message is also at line {first.number}. "
                "Remove one, or join them with msguniq."
            )
    return found


def _comments(
    old: Message | None, new: Message, fuzzy: bool, previous: list[str]
) -> dict[str, list[str]]:
    """The translator's from the old message, and the programmer's from the new."""
    before = old.comments if old else {}
    comments = {"notes": before.get("notes", []), "previous": previous}
    for kind in ("extracted", "references"):
        ours, theirs = before.get(kind, []), new.comments.get(kind, [])
        comments[kind] = ours if ours == theirs or _words(ours) == _words(theirs) else theirs
    own = [flag for flag in old.flags if not _is_programmers(flag)] if old else []
    listed = (flag for flag in (*new.flags, *own) if flag != "fuzzy")
    flags = list(dict.fromkeys(["fuzzy", *listed] if fuzzy else listed))
    if old and set(flags) == set(old.flags):
        comments["flags"] = before.get("flags", [])
    elif flags:
        comments["flags"] = ["#, " + ", ".join(flags)]
    return comments


def _words(lines: list[str]) -> list[str]:
    return [word for line in lines for word in line.lstrip()[2:].split()]


def _is_programmers(flag: str) -> bool:
    return flag.endswith(("-format", "wrap", "-check")) or flag.startswith("range:")


def _breaks_new_rule(old: Message, new: Message) -> bool:
    """Whether the message has become a format string, and its translation is not the same one."""
    added = [flag for flag in new.flags if flag not in old.flags and not flag.startswith("no-")]
    if not old.is_translated or not any(flag.endswith("-format") for flag in added):
        return False
    openers = "{" if all("brace" in f or "csharp" in f or "java-" in f for f in added) else "%"
    wanted = _directives(new.value("msgid_plural") or new.source, openers)
    found = [_directives(form.value, openers) for form in old.translations if form.value]
    if "msgid_plural" in new.fields:  # a form for one number may leave the number out
        return any(not set(form) <= set(wanted) for form in found)
    return found != [wanted]


def _directives(text: str, opener: str) -> list[str]:
    """In the order in which they take their arguments, where that is fixed."""
    pieces = [span.of(text) for span in COMMON.spans(text.replace("`", " ").replace("<", " "))]
    found = [piece for piece in pieces if piece[0] == opener and piece != "%%"]
    if opener == "%" and all("$" in piece for piece in found):
        return [piece[-1] for piece in sorted(set(found))]
    if opener == "%" and not any("(" in piece for piece in found):
        return [piece[-1].replace("i", "d") for piece in found]
    return sorted(set(found))


def _joined(entries: Sequence[_Entry], old: Catalogue, style: Style) -> str:
    first = old.messages[0] if old.messages else None
    pieces = [*(first.gap if first else ())]
    for number, (text, message) in enumerate(entries):
        if number:
            pieces.append("" if pieces[-1].endswith(("\r", "\n")) else style.newline)
            pieces += message.gap if message and message is not first else [style.newline]
        pieces.append(text)
    return "".join(pieces + old.tail)
