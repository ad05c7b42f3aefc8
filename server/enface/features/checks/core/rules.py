"""The name of each rule, with the code of its findings. docs/checks.md describes them."""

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
}

CODES = {rule: code for code, rules in _RULES.items() for rule in rules.split()}
