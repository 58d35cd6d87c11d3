"""Finds danger in free text, and says whom to call."""
