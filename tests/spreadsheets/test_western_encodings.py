"""Western names in the code pages of Windows and of an old Mac."""

import pytest

from bot.spreadsheets.decoding import decode
from tests.spreadsheets.files import upload

NAMES = ["José", "Müller", "François", "Muñoz", "María", "Émile", "Hélène", "Søren", "González"]


def read(text, encoding):
    file = upload(text.encode(encoding))
    return decode(file), " ".join(map(str, file.understood.warnings))


@pytest.mark.parametrize("name", NAMES)
def test_a_macs_old_page_is_read_with_a_warning_and_that_of_windows_without(name):
    text = f"id,name\n1,{name}\n"
    assert read(text, "cp1252") == (text, "")
    decoded, warnings = read(text, "mac_roman")
    assert decoded == text
    assert f"Mac OS Roman. If these words are misspelt, save it as UTF-8: {name}" in warnings


def test_where_both_pages_spell_a_name_the_line_ends_decide_and_the_name_is_shown():
    assert "Bjšrn" in read("id,name\n1,Björn\n", "mac_roman")[1]
    assert read("id,name\r1,Björn\r", "mac_roman")[0] == "id,name\n1,Björn\n"
