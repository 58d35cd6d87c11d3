"""Reads the lists of phrases in this folder's YAML files."""

import re
from itertools import product
from pathlib import Path
from string import Template
from typing import Any

import yaml


def read_lists(name: str) -> Any:
    """Read one of this folder's YAML files, with every `$name` and bracket spelled out."""
    # A base loader keeps "yes", "no" and "10" as text.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    content = yaml.load(Path(__file__).with_name(f"{name}.yaml").read_bytes(), loader)
    return _spelled_out(content, content.pop("words"))


def _spelled_out(part: Any, words: dict[str, str]) -> Any:
    """Expand every `$name` and `(a|b)` in nested lists of phrases, to one phrase a line."""
    if isinstance(part, dict):
        return {key: _spelled_out(each, words) for key, each in part.items()}
    if isinstance(part, list):
        return [_spelled_out(each, words) for each in part]
    return "\n".join(
        "".join(pieces)
        for phrase in re.findall(r"(?:\(.*?\)|[^|\n])+", Template(part).substitute(words))
        for pieces in product(*(piece.split("|") for piece in re.split("[()]", phrase)))
    )
