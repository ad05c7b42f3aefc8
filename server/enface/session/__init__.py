"""An editing session: open documents and their threads."""
