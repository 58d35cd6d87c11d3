"""Everyday ways to say a label, from equivalents.yaml."""

from typing import NamedTuple

from bot.conversation.reading.word_lists import read_lists


class Equivalents(NamedTuple):
    labels: str
    same: str = ""  # taken as the answer
    near: str = ""  # only offered for confirmation


EQUIVALENTS = tuple(Equivalents(**entry) for entry in read_lists("equivalents")["equivalents"])
