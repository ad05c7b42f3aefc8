-- Written by clients/generate.py.
return { '.md', '.markdown', '.mdown', '.mkd', '.qmd', '.rmd', '.mdx', '.txt', '.text', '.po' }
