"""Inputs that fuzzing found, and those that it starts from. Neither needs atheris."""

import pytest

from tools.fuzz import targets

FOUND = [
    (targets.table, '<Workbook><Worksheet Name="a"><Row><Cell><Worksheet Name="b">x'),
    (targets.wechat_xml, "我不想活了\ufffe\uffff"),
]


@pytest.mark.parametrize(("target", "text"), FOUND)
def test_what_fuzzing_found_is_mended(target, text):
    target(text.encode())


@pytest.mark.parametrize("target", targets.SEEDS)
def test_each_parser_takes_its_seeds_and_odd_characters(target):
    for text in (*targets.SEEDS[target], *targets.WORDS):
        target(text.encode())
