"""Which language pairs a model translates, and how it is told which one is wanted."""

from dataclasses import dataclass, field

from enface.errors import EnfaceError
from enface.languages.tags import closeness, normalize_tag, primary, script

# OPUS has codes of its own for these regional forms.
_OPUS_CODES = {"pob": "pt-BR", "mol": "ro-MD"}


class OtherPairError(EnfaceError):
    """The model is sound, but is not for these languages."""


@dataclass(frozen=True)
class Tasks:
    prefixes: dict[str, str] | None = None  # T5: the instruction for each pair, as "en-fr"
    source: str = ""  # Marian: a language or a group of them, in the model's own spelling
    target: str = ""
    tags: list[str] = field(default_factory=list)  # Marian: ">>fra<<", the commonest first

    def instruction(self, source: str, target: str, model: str = "The model") -> str:
        """What goes before the source text. Fails if the model does not translate this pair."""
        if self.prefixes is not None:
            if (pair := f"{primary(source)}-{primary(target)}") in self.prefixes:
                return self.prefixes[pair]
            offered = ", ".join(self.prefixes) or "no pair that its configuration names"
        else:
            if _may_be(self.source, source):
                if tag := self._tag(target):
                    return tag
                if _is(self.target, target) if self.tags else _may_be(self.target, target):
                    return ""
            offered = f"{self.source or source}-{self.target or 'other languages'}"
        raise OtherPairError(f"{model} does not translate {source} to {target}, only {offered}.")

    def _tag(self, target: str) -> str | None:
        if not self.tags:
            return None
        languages = {tag: _language(tag.strip("<>")) for tag in self.tags}
        written = f"{primary(target)}-{script(target) or _usual_script(primary(target))}"

        def fit(tag: str) -> tuple[bool, bool, int]:
            language = languages[tag]
            is_exact = "-" in target and language == target
            return is_exact, language == written, closeness(language, target)

        best = max(self.tags, key=fit)
        return best if any(fit(best)) else None


def _is(code: str, language: str) -> bool:
    return primary(_language(code)) == primary(language)


def _may_be(code: str, language: str) -> bool:
    """A group such as `ROMANCE` or `gmq` does not say who belongs to it, so it passes."""
    return len(primary(_language(code))) != 2 or _is(code, language)


def _language(code: str) -> str:
    """`cmn_Hans` as `zh-Hans`; empty if it has not the form of a tag."""
    language, dash, rest = (normalize_tag(_OPUS_CODES.get(code, code)) or "").partition("-")
    if len(language) == 3:
        from babel.core import get_global

        language = get_global("language_aliases").get(language, language).partition("_")[0]
    return language + dash + rest


def _usual_script(language: str) -> str:
    from babel.core import get_global

    return script(get_global("likely_subtags").get(language, language).replace("_", "-"))
