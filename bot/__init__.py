"""Rehabot. Its public surface is the `rehabot` command; every module here is internal."""

from bot import moved  # noqa: F401
