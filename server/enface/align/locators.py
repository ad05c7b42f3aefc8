"""The locator for each way in which a translation finds its source."""

from enface.align.focus import Locator, Translations
from enface.formats.format import Format, UnitFormat


def locator_for(
    format: Format, source: str | None, languages: tuple[str, str], translations: Translations
) -> Locator:
    """With no source file, a document is taken to keep its source in comments."""
    if isinstance(format, UnitFormat):
        from enface.align.units import UnitLocator

        return UnitLocator(source or "", format, *languages, translations)
    if source is None:
        from enface.align.comments import CommentLocator

        return CommentLocator(*languages, translations)
    from enface.align.document import DocumentLocator

    return DocumentLocator(source, format, *languages, translations)
