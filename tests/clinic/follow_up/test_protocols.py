import datetime as dt

import pytest

from bot.clinic.follow_up.protocols import all_protocols, day_after, occurrences
from bot.errors import RefusedError
from bot.instruments.loader import Library

OWN = """\
id: knee
title: {en: Knee, zh: 膝}
steps:
  - flows: [pain]
    at: [0d, 10d]
"""


def load(folder, text):
    (folder / "protocols").mkdir()
    (folder / "protocols" / "knee.yaml").write_text(text, encoding="utf-8")
    return all_protocols(Library(folder), folder)


def days(protocol, start):
    found = occurrences(protocol.steps, start, start)
    return [(f"{each.day:%m-%d}", *each.flows) for each in found]


def test_the_shipped_protocol_is_weekly_for_a_month_then_at_one_three_and_six_months():
    assert days(all_protocols(Library(), None)["stroke"], dt.date(2026, 8, 31)) == [
        *((day, "checkin") for day in ("09-07", "09-14", "09-21", "09-28")),
        *((day, "full") for day in ("09-30", "11-30", "02-28")),
    ]


def test_months_follow_the_calendar_in_a_leap_year():
    assert day_after(dt.date(2027, 12, 31), "2m") == dt.date(2028, 2, 29)


def test_a_clinic_can_write_its_own(tmp_path):
    knee = load(tmp_path, OWN)["knee"]
    assert days(knee, dt.date(2026, 3, 5)) == [("03-05", "pain"), ("03-15", "pain")]


@pytest.mark.parametrize(
    ("right", "wrong", "refusal"),
    [
        ("10d", "10", r"line 5, steps\[0\].at\[1\]: Write a period"),
        ("[pain]", "[pian]", "line 4, .*'pian' is not a known flow"),
        ("at: [0d, 10d]", "until: 1m", "line 4, .*either 'at', or 'every'"),
        ("at: [0d, 10d]", "every: 0d", "line 5, .*Write a period"),
        ("at:", "on:", "line 5, .*unknown field"),
        ("id: knee", "id: hip", "line 1, .*must be called hip.yaml"),
    ],
)
def test_a_mistake_is_refused_by_file_and_line(tmp_path, right, wrong, refusal):
    with pytest.raises(RefusedError, match=f"knee.yaml, {refusal}"):
        load(tmp_path, OWN.replace(right, wrong))
