"""What the preview of an import shows, and what it asks."""

from tests.spreadsheets.files import PHQ9


def check(console, kind, text, **typed):
    console.open(f"/console/import/{kind}")
    return console.press("Check the file", upload=text.encode(), **typed)


def test_every_row_is_shown(console):
    rows = "".join(f"Z{n}\n" for n in range(100, 130))
    page = check(console, "roster", f"id\n{rows}")
    assert "The other rows · 25" in page.text
    assert "Z129" in page.text


def test_a_file_that_only_tells_of_a_death_can_be_imported(ward, console):
    ward.enrol("P1")
    assert "Deaths1" in check(console, "roster", "id,died\nP1,2026-03-01\n").text
    assert "Invite or schedule these patients" not in console.press("Import now").labels


def test_what_the_numbers_are_is_asked_until_it_is_chosen(ward, console):
    ward.enrol("P1")
    header = f"id,date,{PHQ9}\n"
    check(console, "forms", header + "P1,2026-02-01,1,2,1,1,2,1,1,1,1", flow="phq9")
    console.press("Check again", figures="position")
    console.press("Import now")
    first = check(console, "forms", header + "P1,2026-02-02,2,2,2,1,1,1,1,1,1", flow="phq9")
    for page in (first, console.press("Check again")):
        assert "say it for this file too, under “What the numbers are”" in page.text
        assert "Import now" not in page.labels
    console.press("Check again", figures="value")
    assert "PHQ-9 item 9: 1" in console.press("Import now").text
    assert [each.headline.value for each in ward.results()] == [2, 12]
