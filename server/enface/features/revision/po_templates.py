"""Finding the template of a catalogue."""

from pathlib import Path

from enface.errors import EnfaceError
from enface.project.files import entries
from enface.project.guard import refuse_private
from enface.project.pairing import pairing_of
from enface.project.project import Project

_FOLDERS = ("", "templates", "pot", "gettext")


def template_of(project: Project, catalogue: Path, suffix: str) -> Path | None:
    """The rule's `source`; else the nearest file of the same name, or the only one near it."""
    pairing = pairing_of(project.root, project.config, catalogue)
    if pairing and pairing.source and pairing.source != catalogue:
        if not pairing.source.is_file():
            raise EnfaceError(
                f"The template of {catalogue} is missing: there is no {pairing.source}"
            )
        refuse_private(project.root, pairing.source)
        return pairing.source
    above = [folder for folder in catalogue.parents if folder.is_relative_to(project.root)]
    groups = [
        _templates_in(folder / name, suffix)
        for folder in above or [catalogue.parent]
        for name in _FOLDERS
    ]
    domain = catalogue.name.lower().partition(".")[0]
    for template in (template for group in groups for template in group):
        if template.stem.lower() == domain:
            return template
    # A catalogue that is named for its domain must not be merged with another domain's template.
    if project.target_language.partition("-")[0].lower() not in domain.replace("-", "_").split("_"):
        return None
    nearest = next(filter(None, groups), [])
    if len(nearest) > 1:
        names = ", ".join(template.name for template in nearest)
        raise EnfaceError(
            f"{catalogue} has several templates ({names}). Name one as its `source` in enface.toml."
        )
    return nearest[0] if nearest else None


def _templates_in(folder: Path, suffix: str) -> list[Path]:
    return [Path(entry.path) for entry in entries(folder) if entry.name.lower().endswith(suffix)]
