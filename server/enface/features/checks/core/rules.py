"""The name of each rule, with the code of its findings. The manual has tables of them."""

_RULES = {
    "number": "number-changed number-missing number-added",
    "placeholder": "placeholder-changed placeholder-order line-break accelerator",
    "markup": (
        "code-changed code-translated code-missing code-unmarked formula identifier link "
        "link-anchor anchor tag role emphasis bold container table"
    ),
    "term": "glossary",
    "untranslated": "copy left-over omission empty fuzzy",
    "inconsistent": "same-sentence same-noun",
    "syntax": "malformed duplicate header",
    "plural": "plural-header plural-count plural-empty plural-category",
    "punctuation": "edge-space final-mark final-stop double-space doubled-word",
    "fragment": "source-words better-fit",
    "new-term": "",
    # These three share their rules.
    "source-changed": (
        "source-meaning source-retouch source-markup source-followed source-passed-over"
    ),
    "source-added": "",
    "source-removed": "",
}

CODES = {rule: code for code, rules in _RULES.items() for rule in rules.split()}
NAMES = frozenset({*_RULES, *CODES})  # what `[checks] off` may hold
