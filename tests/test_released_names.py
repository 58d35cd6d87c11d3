"""Each line of released_names.txt is a released module, then its names with their arguments."""

import importlib
import inspect
from functools import reduce
from pathlib import Path

import pytest

LINES = Path(__file__).with_name("released_names.txt").read_text().splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES)}


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_module_keeps_its_names_and_their_arguments(module):
    imported = importlib.import_module(module)
    for entry in RELEASED[module]:
        name, is_called, arguments = entry.removesuffix(")").partition("(")
        found = reduce(getattr, name.split("."), imported)
        if is_called:
            in_order, _star, by_name = (part.strip(",") for part in arguments.partition("*"))
            _check_call(found, in_order.split(","), by_name.split(","))


def _check_call(function, in_order, by_name):
    signature = inspect.signature(function)
    own = ["self"] if "self" in signature.parameters else []
    in_order = [*own, *filter(None, in_order)]
    assert list(signature.parameters)[: len(in_order)] == in_order, function
    signature.bind(*in_order, **dict.fromkeys(filter(None, by_name)))
