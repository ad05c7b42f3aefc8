"""Glossary terms in the editor."""
