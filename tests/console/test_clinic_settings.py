"""The clinic's settings in the console: saved, refused, overruled, and followed everywhere."""

import datetime as dt
import re
import shutil
import socket
from pathlib import Path

import pytest
from pydantic import SecretStr

from bot.app import WiredClinic, open_clinic, practice_clinic
from bot.app.doctor import examine
from bot.clinic import people
from bot.clinic.accounts import clinic_settings, passwords
from bot.clinic.follow_up import schedules
from bot.errors import RefusedError
from bot.language import Words
from bot.settings import CLINIC_SETTINGS, Settings, load_settings
from bot.store import backups, set_up
from bot.store.people import AuditEntry
from bot.store.records import Assignment, Schedule
from tests.channels.web.forms import Browser
from tests.ward import Ward

PAGE = "/console/clinic"


@pytest.fixture
def ward(database_url):
    """A clinic with no `.env`."""
    ward = Ward(database_url)
    ward.settings = Settings(database_url=database_url)
    ward.restart()
    yield ward
    ward.close()


def administrator(ward, language="en"):
    ward.add_clinician(language=language, is_admin=True)
    browser = Browser(ward).signed_in()
    browser.open(PAGE)
    return browser


def save(clinic, **typed):
    with clinic.work() as work:
        clinic_settings.save(work, typed)


def stored(clinic):
    with clinic.work(read_only=True) as work:
        return set_up.stored_settings(work.session)


def test_the_first_run_sets_up_the_clinic_in_the_browsers_language(ward):
    with ward.work() as work:
        link = passwords.password_link(work, None)
    browser = Browser(ward, **{"Accept-Language": "zh-CN"})
    label = browser.open(link).labels[0]
    typed = {"handle": "chief", "password": "a long enough phrase", "region": "CN"}
    page = browser.press(label, clinic_name="康复科", clinic_phone="问护士", **typed)
    assert (page.status, stored(ward.clinic)) == (400, {})
    assert 'id="clinic_phone-fault"' in page.response.text
    page = browser.press(label, clinic_phone="０１０ 5555 0100", **typed)
    assert page.path == "/console"
    assert stored(ward.clinic) == {
        "clinic_name": "康复科",
        "clinic_phone": "010 5555 0100",
        "region": "CN",
        "language": "zh",
    }
    assert "12356" in browser.open(PAGE).text


def test_a_saved_setting_reaches_another_process_and_the_audit_names_no_one(ward):
    other = WiredClinic(ward.settings, ward.clinic.engine)
    other.refresh()
    chief = administrator(ward)
    assert f"{PAGE}#region" in chief.open("/console").links
    assert "#region" in chief.open(PAGE).links
    name = "Dr <b>Li</b> **{0}**"
    page = chief.press("Save", region="HK", clinic_name=name, quiet_hours="２２：００～7:30")
    assert "18111" in page.text
    assert "#region" not in page.links
    chief.client.post(PAGE, data={"csrf": page.button("Save").form.fields["csrf"], "reminders": 0})
    other.refresh()
    assert (other.settings.reminders, str(other.settings.zone)) == (0, "Asia/Hong_Kong")
    assert other.settings.quiet_hours == (dt.time(22), dt.time(7, 30))
    assert "Dr &lt;b&gt;Li&lt;/b&gt; **{0}**" in other.crisis.clinic(Words("en"))
    entries = ward.rows(AuditEntry, AuditEntry.action == "set_clinic_settings")
    assert [each.detail for each in entries] == [
        "clinic_name region=HK quiet_hours=22:00-7:30",
        "reminders=0",
    ]
    chief.open(PAGE)
    chief.press("Save", reminders="")
    assert ward.clinic.settings.reminders == 2


def test_each_wrong_setting_is_refused_beside_its_field_and_nothing_is_saved_or_lost(ward):
    chief = administrator(ward)
    form = chief.page
    for name, typed, cause in [
        ("clinic_name", "x" * 81, "at most 80 characters"),
        ("crisis_lines", "ask a nurse", "can be dialled"),
        ("region", "XX", "from the list"),
        ("language", "xx", "from the list"),
        ("timezone", "../{Peking}", "Unknown time zone"),
        ("quiet_hours", "21:00-25:00", "like 21:00-08:00"),
        ("reminders", "6", "from 0 to 5"),
        ("alert_repeat_minutes", "nan", "up to 1440"),
        ("read_soon_hours", "0", "up to 72"),
    ]:
        page = chief.press("Save", form, clinic_phone="5555 0100", **{name: typed})
        assert cause in re.search(f'id="{name}-fault">([^<]*)', page.response.text)[1]
        assert page.response.text.count('aria-invalid="true"') == 1
        assert page.button("Save").form.fields["clinic_phone"] == "5555 0100"
    assert stored(ward.clinic) == {}


def test_the_environment_wins_and_the_page_says_so(ward):
    save(ward.clinic, region="HK")
    ward.restart(region="GB")
    page = administrator(ward).press("Save", region="US", reminders="1")
    assert "The server sets this (REHABOT_REGION)" in page.text
    assert "116 123" in page.text
    assert re.findall(r'name="(\w+)"[^>]* disabled', page.response.text) == ["region"]
    assert (stored(ward.clinic)["region"], ward.clinic.settings.reminders) == ("HK", 1)


def test_a_copy_of_the_example_file_overrules_nothing(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).parents[2] / ".env.example", tmp_path / ".env")
    monkeypatch.chdir(tmp_path)
    assert not load_settings().model_fields_set & set(CLINIC_SETTINGS)


def test_new_hours_move_schedules_and_reminders_and_keep_their_days(ward):
    def times():
        asked = [each.next_at for each in ward.rows(Schedule)]
        reminded = [each.prompt_at for each in ward.rows(Assignment)]
        return [[f"{at:%d %H:%M}" for at in sorted(each)] for each in (asked, reminded)]

    save(ward.clinic, region="CN")
    ward.add_clinician()
    for code, zone in (("P1", None), ("P2", "Asia/Tokyo")):
        ward.enrol(code)
        with ward.work() as work:
            patient = people.patient_called(work, code)
            patient.timezone = zone
            schedules.repeat(work, patient, ["pain"], "1w")
    assert times() == [["12 01:00", "12 02:00"], ["06 01:00", "06 02:00"]]
    save(ward.clinic, region="GB")
    assert times() == [["12 01:00", "12 10:00"], ["06 01:00", "06 10:00"]]
    save(ward.clinic, quiet_hours="21:00-11:30")
    assert times() == [["12 02:30", "12 11:30"], ["06 02:30", "06 11:30"]]


def test_the_commands_follow_the_console(ward, database_url, tmp_path, monkeypatch):
    save(ward.clinic, region="TW", language="zh-TW")
    practice = practice_clinic(ward.settings, str(tmp_path))
    assert (practice.settings.language, practice.crisis.region) == ("zh-hant", "TW")
    practice.engine.dispose()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DATABASE_URL", database_url)
    [region] = [each for each in examine() if each.subject == "Region"]
    assert (region.grade, region.text) == ("ok", "TW; time zone Asia/Taipei")


def test_settings_survive_a_backup_and_a_restore_does_not_drop_them(ward, tmp_path):
    def restore(name, **options):
        backups.restore(target.engine, tmp_path / name, lambda *_: None, **options)
        return stored(target)

    backups.back_up(ward.clinic.engine, tmp_path / "without", lambda *_: None)
    save(ward.clinic, region="CN")
    backups.back_up(ward.clinic.engine, tmp_path / "with", lambda *_: None)
    target = open_clinic(Settings(database_url=f"sqlite:///{tmp_path}/target.db"))
    with target.work() as work:
        set_up.store_settings(work.session, {"region": "SG"})
    with pytest.raises(RefusedError, match="already has data"):
        restore("with", replace=False)
    target.engine.dispose()
    assert restore("without", replace=True) == {"region": "SG"}
    target.engine.dispose()
    assert restore("with", replace=True) == {"region": "CN"}
    assert target.crisis.region == "CN"
    target.engine.dispose()


def test_findings_are_in_chinese_and_only_the_button_calls_outside(ward):
    with socket.create_server(("127.0.0.1", 0)) as service:
        service.setblocking(False)
        ward.settings.telegram_bot_token = SecretStr("1:very-secret")
        ward.settings.telegram_api_url = f"http://127.0.0.1:{service.getsockname()[1]}"
        chief = administrator(ward, "zh")
        with pytest.raises(BlockingIOError):
            service.accept()
    assert "还没有备份" in chief.page.text
    assert "TELEGRAM_API_URL" not in chief.page.text
    page = chief.press("运行全部检查")
    assert "请检查 TELEGRAM_BOT_TOKEN" in page.text
    assert "very-secret" not in page.response.text
