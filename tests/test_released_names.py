"""Checks the names in `released_names/`, which has a file for each release.

`tools/record_names.py` writes such a file and explains its lines.
"""

import importlib
import inspect
from functools import reduce
from pathlib import Path

import pytest

RELEASED = [
    pytest.param(module, entries, id=f"{path.stem}-{module}")
    for path in sorted(Path(__file__).with_name("released_names").glob("*.txt"))
    for module, *entries in map(str.split, path.read_text(encoding="utf-8").splitlines())
]


@pytest.mark.parametrize(("module", "entries"), RELEASED)
def test_a_released_module_keeps_its_names_and_their_arguments(module, entries):
    if module == "bot.speech.conversion":
        pytest.importorskip("ctranslate2", reason="needs the extra `speech`")
    imported = importlib.import_module(module)
    for entry in entries:
        name, is_called, arguments = entry.removesuffix(")").partition("(")
        found = reduce(_member, name.split("."), imported)
        if is_called:
            in_order, _star, by_name = (_split(part) for part in arguments.partition("*"))
            _check_call(found, in_order, by_name)


def _member(owner, name):
    """Return an attribute, or a field of a model, which its class does not have as an attribute."""
    fields = getattr(owner, "model_fields", {}) if inspect.isclass(owner) else {}
    return fields[name] if name in fields else getattr(owner, name)


def _split(arguments):
    return [each for each in arguments.split(",") if each]


def _check_call(function, in_order, by_name):
    """Check that a call still fits, both with every argument and with only those it needed."""
    signature = inspect.signature(function)
    in_order = [*(["self"] if "self" in signature.parameters else []), *in_order]
    names = [each.removesuffix("=") for each in in_order]
    assert list(signature.parameters)[: len(names)] == names, function
    signature.bind(*names, **{each.removesuffix("="): None for each in by_name})
    needed = [each for each in in_order if not each.endswith("=")]
    signature.bind(*needed, **{each: None for each in by_name if not each.endswith("=")})
