"""The grades at three months in the pooled alteplase trials (Lees and others, Lancet 2010)."""

import csv
import datetime as dt
import json
from pathlib import Path

import pytest

from tests.cli.data.test_imports import rehabot  # noqa: F401
from tests.shared import shared_file


@pytest.mark.slow
def test_a_published_trial_gives_back_each_of_its_counts(ward, doctor, rehabot):  # noqa: F811
    with shared_file("data/rankin-published.csv").open() as file:
        published = {
            f"{row['minutes']} {row['treatment']}": {
                str(n): int(row[f"grade_{n}"]) for n in range(7)
            }
            for row in csv.DictReader(file)
        }
    patients = [
        (arm, grade)
        for arm, counts in published.items()
        for grade, count in counts.items()
        for _each in range(count)
    ]
    roster = ["id,date of stroke,date of death,arm"]
    forms = ["patient,date,time_point,mrs_grade"]
    for n, (arm, grade) in enumerate(patients):
        stroke = dt.date(2024, 1, 1) + dt.timedelta(days=n % 365)
        died = stroke + dt.timedelta(days=n % 75) if grade == "6" else ""
        roster.append(f"T{n},{stroke},{died},{arm}")
        forms.append(f"T{n},{stroke + dt.timedelta(days=75 + n % 31)},3 months,{grade}")
    Path("roster.csv").write_text("\n".join(roster))
    Path("forms.csv").write_text("\n".join(forms))
    rehabot("import", "roster", "roster.csv", "--clinician", "doctor", "--field", "arm")
    rehabot("import", "forms", "mrs", "forms.csv")
    found = json.loads(rehabot("outcomes", "mrs", "--by", "arm", "--json").stdout)
    assert (len(patients), len(found)) == (3669, 8)
    assert {each["group"]: each["counts"] for each in found} == published
    assert {(each["time_point"], each["missing"]) for each in found} == {("90d", 0)}
