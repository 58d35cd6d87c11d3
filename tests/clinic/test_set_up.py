import datetime as dt
from contextlib import closing

from bot.clinic.editions import keep_edition
from bot.store import set_up
from bot.store.records import OwnFlow
from tests.reports.forms import own_flow
from tests.ward import Ward


def test_stored_settings_reach_another_process_and_the_environment_wins(ward, database_url):
    stored = {"clinic_name": "Ward 5", "quiet_hours": "22:00-07:00", "region": "US", "port": "1"}
    with closing(Ward(database_url)) as other:
        with ward.work() as work:
            set_up.store_settings(work.session, stored)
        with other.work(read_only=True) as work:
            found = work.settings
    assert (found.clinic_name, found.quiet_hours) == ("Ward 5", (dt.time(22), dt.time(7)))
    assert (found.region, found.port) == ("CN", 8080)


def test_a_published_questionnaire_reaches_another_process(ward, database_url):
    with closing(Ward(database_url)) as other:
        with ward.work() as work:
            work.add(OwnFlow(id="mood", edition=keep_edition(work, own_flow())))
            set_up.mark_changed(work.session)
        with other.work(read_only=True) as work:
            assert work.clinic.library.instrument("mood") == own_flow()
