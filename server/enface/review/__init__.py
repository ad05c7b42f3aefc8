"""All the findings in a document, for the editor and for commands."""
