"""A request takes several transactions, and its record may be erased or merged between any two."""

import itertools
import sqlite3
from contextlib import closing

import pytest

from bot.clinic.accounts import erasure, merging
from tests.channels.web.site import OWN, RESPONDENT, Site
from tests.channels.web.test_access import send

# The database is put back after each try, which only SQLite does quickly.
pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def erase(work):
    erasure.erase_patient(work, 1)


def merge(work):
    merging.merge(work, 2, 1)


@pytest.mark.parametrize("change", [erase, merge])
@pytest.mark.slow
def test_no_route_fails_when_its_record_goes_between_two_transactions(
    ward, browser, monkeypatch, change
):
    site, doctor = Site(ward, browser), browser.another().signed_in()
    ward.enrol("P2")
    usual_work, countdown = ward.clinic.work, iter(())

    def work(**options):
        if next(countdown, None) == 0:
            with usual_work() as changing:
                change(changing)
        return usual_work(**options)

    monkeypatch.setattr(ward.clinic, "work", work)
    monkeypatch.setattr(erasure, "scrub", lambda _engine: None)
    pages = site.pages(OWN)  # a picture or a PDF takes long to draw
    walks = [(doctor, each) for each in site.requests(OWN) if each[0] == "POST" or each[1] in pages]
    walks += [(site.phone, each) for each in site.requests(RESPONDENT)]
    for walker in (doctor, site.phone):
        walker.client.follow_redirects = False
    failures, tries = [], 0
    with (
        closing(sqlite3.connect(ward.clinic.engine.url.database)) as live,
        closing(sqlite3.connect(":memory:")) as saved,
    ):
        live.backup(saved)
        for walker, request in walks:
            for before in itertools.count(1):
                saved.backup(live)
                countdown = iter(range(before, -1, -1))
                try:
                    status = send(walker, site, *request).status_code
                except Exception as error:  # noqa: BLE001
                    failures.append((*request, before, repr(error)))
                else:
                    failures += [(*request, before, status)] if status >= 500 else []
                tries += 1
                if next(countdown, None) is not None:  # the request had no more transactions
                    break
    assert failures == []
    assert tries > len(walks)
