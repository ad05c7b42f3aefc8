"""Runs the checks on two small texts, aligned as the product aligns them."""

from enface.align.document import DocumentLocator
from enface.align.units import UnitLocator
from enface.features.checks.core import suite
from enface.features.checks.core.bitext import Bitext
from enface.formats.markdown import MARKDOWN
from enface.formats.po import escape
from enface.formats.po_units import PO
from enface.languages.frequencies import word_frequencies
from enface.text.edits import edited

HEADER = 'msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=(n > 1);\\n"\n\n'


class Checked:
    def __init__(self, source, target, languages="en fr", sound=None, **known):
        """With no source, the target is a catalogue."""
        self.source, self.text, self.languages, self.known = source, target, languages, known
        pair = languages.split()
        if source is None:
            locator = UnitLocator("", PO, *pair, lambda _: {})
        else:
            locator = DocumentLocator(source, MARKDOWN, *pair, lambda _: {})
        links = list(locator.links(target))
        known = {"frequencies": word_frequencies, **known}
        bitext = Bitext(
            links, *pair, source or target, target, PO if source is None else MARKDOWN, **known
        )
        self.findings = list(suite.findings(bitext, sound))
        self.codes = [finding.code for finding in self.findings]
        self.places = [finding.span.of(target) for finding in self.findings]

    def mended(self):
        """After the fix of the only finding, which must leave none; None if it has no fix."""
        (finding,) = self.findings
        if not finding.fixes:
            return None
        text = edited(self.text, finding.fixes[0].edits)
        assert not Checked(self.source, text, self.languages, **self.known).findings
        return text


def message(source, target, flags=""):
    comment = f"#, {flags}\n" if flags else ""
    return f'{comment}msgid "{escape(source)}"\nmsgstr "{escape(target)}"\n\n'
