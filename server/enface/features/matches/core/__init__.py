"""Fusing parts, relevance feedback and match bands."""
