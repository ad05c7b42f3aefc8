"""A project's keystroke logs on disk, and what is made of them."""
