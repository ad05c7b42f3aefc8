"""Documents as blocks with exact spans, and the files that memories come in."""
