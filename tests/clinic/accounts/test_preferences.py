import pytest

from bot.clinic import people
from bot.clinic.accounts.preferences import set_preferences
from bot.errors import RefusedError
from bot.store.queues import Outbox


def change(ward, actor=None, **settings):
    with ward.work() as work:
        work.actor = actor and people.clinician_called(work, actor)
        set_preferences(work, people.clinician_called(work, "doctor"), **settings)


def test_an_alert_stuck_at_a_wrong_address_goes_to_the_mended_one(ward, patient):
    change(ward, "doctor", notify_url="json://127.0.0.1:1/wrong")
    patient.type("I want to kill myself")
    change(ward, "doctor", notify_url=" json://127.0.0.1:1/right ")
    [alert] = ward.rows(Outbox, Outbox.channel == "apprise")
    assert (alert.address, alert.status) == ("json://127.0.0.1:1/right", "queued")


def test_a_wrong_setting_is_refused_without_quoting_it(ward):
    ward.add_clinician()
    ward.add_clinician("head", is_admin=True)
    for actor, settings, cause in [
        (None, {"notify_url": "hunter2@example.org"}, "REHABOT_MAIL_URL"),
        (None, {"notify_url": "json://[hunter2\n"}, "not an Apprise address"),
        (None, {"backup": "doctor"}, "someone else"),
        (None, {"backup": "nobody"}, "no clinician"),
        ("head", {"notify_url": "json://127.0.0.1:1/"}, "only your own"),
    ]:
        with pytest.raises(RefusedError, match=cause) as refusal:
            change(ward, actor, **settings)
        assert "hunter2" not in str(refusal.value)
