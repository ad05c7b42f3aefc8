"""Drafts of revised documents, and bringing a project's translations up to date in place."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from enface.align.document import DocumentLocator
from enface.align.focus import Translations
from enface.align.relatedness import are_translations
from enface.errors import EnfaceError
from enface.features.revision.core.bitext import Bitext, Setting, refuse_unmerged
from enface.features.revision.core.draft import write_draft
from enface.features.revision.core.facts import Facts
from enface.features.revision.core.mending import merged
from enface.features.revision.core.outcomes import outcomes
from enface.features.revision.core.revision import Revision
from enface.features.revision.core.soundness import harm_in
from enface.features.revision.decisions import Decisions
from enface.features.revision.originals import original_of
from enface.features.revision.po_templates import template_of
from enface.features.revision.provenance import Examination
from enface.features.revision.records import Records
from enface.features.revision.staleness import examine
from enface.formats.format import Format, Outcome, UnitFormat
from enface.formats.table import format_named, format_of, prose_format_of, unread_format
from enface.project.files import absolute, read_bytes, read_text, relative_name, replacing
from enface.project.guard import refuse_outside
from enface.project.pairing import pairing_of
from enface.project.project import Project
from enface.review.dismissals import Dismissal, Dismissals
from enface.text.decoding import decode, encode_like

_MOST_PASSES = 4
_CATALOGUE_COUNTS = {"changed": "marked", "unsure": "marked", "new": "untranslated"}


class Drafted(NamedTuple):
    text: str
    content: bytes  # in the old translation's encoding, where that can hold it
    outcomes: Sequence[Outcome]
    harm: str | None = None  # see `harm_in`


class Update(NamedTuple):
    """What `update` would do to one file."""

    path: Path
    original: bytes | None  # None for a file that is yet to be made
    content: bytes
    before: str
    after: str
    counts: Counter[str]
    note: str = ""
    facts: Facts = Facts()


def draft_files(
    old_source: Path,
    old_target: Path,
    new_source: Path,
    languages: tuple[str, str],
    translations: Translations,
    project: Project | None = None,
) -> Drafted:
    named = _format_to_write(project, old_target, new_source, old_source)
    original = read_bytes(old_target)
    translation = decode(original, str(old_target), languages)
    old, new = (read_text(path, languages[:1]) for path in (old_source, new_source))
    found: Sequence[Outcome]
    format, harm = named or format_of(old_target, lambda: translation), None
    if isinstance(format, UnitFormat):
        if not format.template:
            raise EnfaceError(f"{old_target}: enface cannot draft a file in {format.name}")
        names = str(old_target), str(new_source)
        text, found, recoded = merged(format.template, (translation, new), languages, names)
        original = b"" if recoded else original
    else:
        if not new.strip():
            raise EnfaceError(f"{new_source} is empty, so there is nothing to draft")
        setting = Setting(
            format if named else prose_format_of(new_source), *languages, translations
        )
        if not _are_translations(setting, old, translation):
            raise EnfaceError(f"{old_source} and {old_target} are not translations of each other")
        before = Bitext(setting, old, translation)
        revision = Revision(Bitext(setting, new, translation), before.pairing)
        text, found = write_draft(revision, whole=True).text, outcomes(revision, before.source)
        harm = harm_in(text, revision)
    try:
        return Drafted(text, encode_like(text, original, str(old_target), languages), found, harm)
    except EnfaceError:
        return Drafted(text, text.encode(), found, harm)


def _format_to_write(project: Project | None, target: Path, *sources: Path) -> Format | None:
    """The one that a rule names. Without one, a file that would pass for plain text is refused."""
    pairing = pairing_of(project.root, project.config, absolute(target)) if project else None
    if pairing and (named := format_named(pairing.rule.format or "")):
        return named
    for path in filter(None, (target, *sources, pairing.source if pairing else None)):
        if unread := unread_format(path):
            raise EnfaceError(f"{target} was left alone: enface cannot read its format, {unread}")
    return None


def _are_translations(setting: Setting, source: str, target: str) -> bool:
    languages = setting.source_language, setting.target_language
    locator = DocumentLocator(source, setting.format, *languages, setting.translations)
    return are_translations(locator.links(target))


def plan_update(project: Project, path: Path, translations: Translations) -> Update:
    """Writes nothing."""
    _format_to_write(project, path)
    languages = project.source_language, project.target_language
    original = read_bytes(path) if path.exists() else None
    text, name = decode(original or b"", str(path), languages), relative_name(path, project.root)
    same = Update(path, original, original or b"", text, text, Counter())
    if isinstance(format := project.format_of(path), UnitFormat):
        return _of_catalogue(project, format, same)
    source = project.source_of(path) or original_of(project, path)
    if source and not text.strip():
        content = encode_like(source.text, original or b"", name, languages)
        return same._replace(
            content=content, after=source.text, note="begun as a copy of its source"
        )
    if (examination := examine(project, path, text, source, translations)) is None:
        return same
    examination.refuse_unexamined()
    same = same._replace(note=_doubt(examination))
    dismissals = Dismissals(project, path), Dismissals(project, None)
    declined: set[str | Dismissal] = {one.read(file) for one in dismissals for file in one.files()}
    declined.update(project.config.checks_off)
    if (first := _pass(examination, declined)) is None:
        return same
    source_name = relative_name(source.path, project.root) if source else name
    refuse_unmerged(examination.present, source_name, name)
    if source and not source.text.strip():
        raise EnfaceError(f"{source_name} is empty, so {name} was left alone")
    if source and not _was_translation(examination):
        raise EnfaceError(f"{name} is not a translation of {source_name}, so it was left alone")
    # Text that occurs twice may be paired otherwise once the draft is read back. Settling that
    # here leaves nothing for a second run.
    passes = [first]
    while len(passes) < _MOST_PASSES:
        examination = examination.after(passes[-1].text, passes[-1].facts)
        if (further := _pass(examination, declined)) is None:
            break
        passes.append(further)
    if harm := next(filter(None, (one.harm for one in passes)), None):
        raise EnfaceError(f"{name} was left alone, since updating it would {harm}")
    return same._replace(
        content=encode_like(passes[-1].text, original or b"", name, languages),
        after=passes[-1].text,
        counts=sum((one.counts for one in passes), Counter[str]()),
        facts=Facts.united([one.facts for one in passes]),
    )


class _Pass(NamedTuple):
    text: str
    counts: Counter[str]
    facts: Facts
    harm: str | None


def _pass(examination: Examination, declined: set[str | Dismissal]) -> _Pass | None:
    """None where there is nothing to change."""
    if examination.is_plainly_current and not examination.marked:
        return None
    revision, rearranging = examination.revision, examination.source is not None
    is_due = partial(Decisions(examination).is_due, declined=declined)
    draft = write_draft(revision, False, examination.facts.settled, rearranging, is_due)
    if draft.text == examination.present.target_text:
        return None
    # Both texts are on record before the file changes, so a crash in between hides nothing.
    origins = [*(part.origin for part in revision.parts), *draft.origins]
    facts = Facts.of([*origins, *revision.omissions(revision.left_out)])
    facts = Facts() if examination.is_plainly_current else facts
    return _Pass(draft.text, draft.counts, facts, harm_in(draft.text, revision))


def _was_translation(examination: Examination) -> bool:
    """Of the source that it was made from, which may have been rewritten since."""
    pairing, present = examination.revision.pairing, examination.present
    origins = [*(tie.origin for tie in pairing.ties), *pairing.omitted]
    old = "\n\n".join(f"{p.lead} {p.text} {p.tail}".strip() for o in origins for p in o.source)
    sources = present.source_text, old
    return any(_are_translations(present.setting, text, present.target_text) for text in sources)


def _doubt(examination: Examination) -> str:
    if examination.stamp and examination.stamp_problem:
        return f"its stamp names {examination.stamp.commit}, but {examination.stamp_problem}"
    if examination.basis == "none":
        return "nothing tells what it was made from; `enface confirm` starts a record"
    return ""


def _of_catalogue(project: Project, format: UnitFormat, same: Update) -> Update:
    if not format.template:
        return same._replace(note=f"enface cannot update a file in {format.name}")
    languages, suffix = project.languages, format.template.suffix
    if (template := template_of(project, same.path, suffix)) is None:
        return same._replace(note=f"no {suffix} template was found for it")
    names, texts = (str(same.path), str(template)), (same.before, read_text(template, languages))
    text, found, recoded = merged(format.template, texts, languages, names)
    if text == same.before:
        return same
    content = encode_like(text, b"" if recoded else same.content, names[0], languages)
    counts = Counter(_CATALOGUE_COUNTS[one.status] for one in found if one.status != "kept")
    return same._replace(content=content, after=text, counts=counts)


def apply_update(project: Project, update: Update, named: bool) -> None:
    """`named` says that the user gave the file, or a folder above it."""
    path = update.path
    refuse_outside(project.root, path, named)
    if (read_bytes(path) if path.exists() else None) != update.original:
        raise EnfaceError(f"{path} changed while it was being updated, and was left alone")
    Records(project, path).add(update.facts)
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        file.write(update.content)
