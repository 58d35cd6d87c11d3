import urllib.request
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families
from typer.testing import CliRunner

from bot.app.doctor import examine
from bot.cli.main import app
from bot.clinic.transaction import utc_now
from bot.errors import RefusedError
from bot.store.queues import Inbox, Outbox
from tests.reports.forms import enrolled, own_flow, store
from tests.served import free_port, served
from tests.telegram.stand_in import StandIn


def rehabot(*arguments, **settings):
    """In this process, which is quicker than one of its own."""
    return CliRunner().invoke(app, arguments, env=settings, catch_exceptions=False)


def metrics(server):
    address, token = f"http://127.0.0.1:{server.port}/metrics", {"Authorization": "Bearer sesame"}
    with urllib.request.urlopen(urllib.request.Request(address, headers=token)) as response:
        families = text_string_to_metric_families(response.read().decode())
    return {family.name: family.samples[0].value for family in families}


def test_a_running_clinic_is_checked_watched_scheduled_backed_up_and_erased(tmp_path, database_url):
    with served(tmp_path, database_url) as clinic:
        for file in tmp_path.glob("clinic.db"):  # PostgreSQL has none
            file.chmod(0o600)
        port = str(free_port())
        clinic.environment |= {
            "REHABOT_PORT": port,
            "REHABOT_PUBLIC_URL": f"http://127.0.0.1:{port}",
            "REHABOT_METRICS_TOKEN": "sesame",
        }
        server, settings = clinic.serve().until_health(), clinic.environment
        doctor, patient = clinic.clinician(is_admin=True), clinic.patient()
        rehabot("assign", "P1", "pain", "--every", "2w", **settings)
        patient.type(f"/start {patient.invitation}").to_question()
        patient.type("I want to kill myself")
        doctor.sees("URGENT")

        shown = rehabot("clinician", "set", "doctor", "--digest", **settings).stdout
        assert ["digest", "on"] in map(str.split, shown.splitlines())
        report = rehabot("doctor", **settings).stdout
        assert "ok    Escalation: unacknowledged alerts go to doctor" in report
        assert server.request("/metrics") == 401
        assert server.request("/metrics", headers={"Authorization": "Bearer é"}) == 401
        measured = metrics(server)
        assert measured["rehabot_alerts_open"] == measured["rehabot_alerts_unacknowledged"] == 1
        assert 0 < measured["rehabot_alerts_open_age_seconds"] < 600

        rehabot("backup", "saved.db", **settings)
        rehabot("patient", "erase", "P1", "--yes", **settings)
        assert metrics(server)["rehabot_alerts_open"] == 0
        assert not any(b"kill myself" in each.read_bytes() for each in tmp_path.glob("clinic.db*"))
    rehabot("restore", "saved.db")
    assert "pain, every 2 weeks" in rehabot("assignments", "P1").stdout


@pytest.fixture
def faults(monkeypatch):
    def find(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(name, value)
        found = [each for each in examine() if each.grade != "ok"]
        assert all(each.mend for each in found)
        return "\n".join(f"{each.subject}: {each.text} {each.mend}" for each in found)

    return find


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_the_doctor_names_each_fault_with_its_mend_and_no_secret(ward, database_url, faults):
    ward.add_clinician("wang")
    ward.enrol("P1", "wang")
    Path(ward.clinic.engine.url.database).chmod(0o644)
    Path().chmod(0o755)
    Path("own/protocols").mkdir(parents=True)
    Path("own/protocols/knee.yaml").write_text("id: knee\nstep: []\n")
    Path(".env").write_text("REHABOT_REGON=CN\n")
    with ward.work() as work:
        now = utc_now()
        work.add(Inbox(update_id=1, payload="", status="failed", received_at=now, not_before=now))
        lost = {"channel": "apprise", "kind": "message", "priority": 2, "payload": {}}
        lost |= {"address": "json://hunter2@127.0.0.1:1", "person_id": 1, "not_before": now}
        work.add(Outbox(**lost, status="failed", created_at=now))
        work.add(Outbox(**lost | {"not_before": work.now}, created_at=work.now))
    with StandIn() as telegram:
        found = faults(
            DATABASE_URL=database_url,
            REHABOT_FLOWS_DIR="own",
            TELEGRAM_API_URL=telegram.url,
            TELEGRAM_BOT_TOKEN="1:hunter2",
            REHABOT_PUBLIC_URL="http://127.0.0.1:1",
        )
    for words in (
        "REHABOT_REGON is ignored Did you mean REHABOT_REGION?",
        "knee.yaml, line 2",
        "no number to call",
        "does not accept TELEGRAM_BOT_TOKEN",
        "/healthz does not answer",
        "chmod 600",
        "rehabot clinician invite wang",
        "no administrator can be reached",
        "a message has waited",
        "1 to wang by apprise failed",
        "inbox rows 1",
    ):
        assert words in found
    assert "hunter2" not in found


def test_the_doctor_fails_on_a_wrong_setting_or_a_broken_database(faults):
    Path("broken.db").write_text("not a database, " * 100)
    assert "Database: The database cannot be opened" in faults(DATABASE_URL="sqlite:///broken.db")
    with pytest.raises(RefusedError, match="1 fault needs fixing"):
        rehabot("doctor", REHABOT_PORT="eighty")


def test_the_doctor_names_a_removed_flow_and_one_whose_options_changed(ward, database_url, faults):
    Path("own").mkdir()
    for flow in ("mood", "gone"):
        Path(f"own/{flow}.yaml").write_text(own_flow(flow, flow).definition)
    ward.restart(flows_dir=Path("own"))
    store(enrolled(ward), "mood", {"mood": 1})
    ward.assign("P1", "gone")
    Path("own/gone.yaml").unlink()
    Path("own/mood.yaml").write_text(own_flow("mood", "mood", ("High", "Low")).definition)
    found = faults(DATABASE_URL=database_url, REHABOT_FLOWS_DIR="own")
    assert "'gone' has no file" in found
    assert "the options or scoring of 'mood' have changed" in found


def test_the_doctor_names_a_speech_extra_that_has_no_model(faults, monkeypatch):
    monkeypatch.setattr("bot.speech.installing.has_extra", lambda: False)
    assert "Speech" not in faults()
    monkeypatch.setattr("bot.speech.installing.has_extra", lambda: True)
    assert "rehabot speech install" in faults()
