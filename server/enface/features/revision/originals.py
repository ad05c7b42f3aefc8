"""The source file of a translation that works from the copy of it in its comments."""

from pathlib import Path

from enface.project.files import read_text, respelt
from enface.project.guard import refuse_private
from enface.project.pairing import Pattern, pairing_of
from enface.project.project import Project, Source


def original_path(project: Project, target: Path) -> Path | None:
    """By the rule's `source`, or else by its `target` in the source language. It may not exist."""
    pairing = pairing_of(project.root, project.config, target)
    if pairing is None or not pairing.rule.source_in_comments:
        return None
    rule, root = pairing.rule, project.root
    name = Pattern(root, rule.target, pairing.language).match(target) or ""
    path = Pattern(root, rule.source or rule.target, project.source_language).fill(name)
    return None if pairing_of(root, project.config, path) else respelt(path)


def original_of(project: Project, target: Path) -> Source | None:
    path = original_path(project, target)
    if path is None or not path.is_file():
        return None
    refuse_private(project.root, path)
    return Source(path, read_text(path, [project.source_language]))
