// Written by clients/generate.py.
export const SUFFIXES = [".md", ".markdown", ".mdown", ".mkd", ".qmd", ".rmd", ".mdx", ".txt", ".text", ".po"];
