"""A language server for translators. The Python modules are private: see docs/reference.md."""

__version__ = "0.1.0"
