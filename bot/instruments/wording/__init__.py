"""Puts a wording pack's texts in place of an instrument's own."""
