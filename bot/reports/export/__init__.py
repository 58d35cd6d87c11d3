"""Exports, with one file for each format."""
