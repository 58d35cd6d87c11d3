"""Reads typed replies."""
