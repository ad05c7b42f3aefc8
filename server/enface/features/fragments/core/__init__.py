"""Finding and translating source-language fragments in a translation."""
