"""Revision of PO catalogues, which say themselves what is stale."""
