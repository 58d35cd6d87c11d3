"""Rehabot, a chat interviewer for stroke patients at home."""

from bot import moved  # noqa: F401
