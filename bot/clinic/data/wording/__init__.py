"""Imports, checks and exports a clinic's own wording of its instruments."""
