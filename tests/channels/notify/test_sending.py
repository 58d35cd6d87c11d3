import asyncio
import base64
import hmac
from functools import partial
from urllib.parse import parse_qsl, urlsplit

import pytest
from aiosmtpd.controller import Controller
from apprise import Apprise
from pydantic import SecretStr
from typer.testing import CliRunner

from bot.app.doctor import examine
from bot.channels.notify import sending
from bot.channels.notify.addresses import from_console, reaches_a_person
from bot.channels.notify.pace import RobotPace
from bot.channels.notify.robots import robot_at
from bot.channels.sender import Sender
from bot.channels.telegram.chats import link_chat
from bot.cli.main import app
from bot.clinic import people
from bot.clinic.accounts.preferences import set_preferences
from bot.clinic.follow_up import assignments
from bot.clinic.outbox import notices
from bot.errors import RefusedError
from bot.message import lines
from bot.store.people import Clinician, Conversation, Person
from bot.store.queues import Outbox, Priority
from tests.channels.notify.robots import robots_for
from tests.channels.web.forms import Browser
from tests.passwords import quick_hashes  # noqa: F401
from tests.served import free_port
from tests.telegram.stand_in import TOKEN, StandIn
from tests.ward import Ward

WECOM = "https://qyapi.weixin.qq.com/cgi-bin/webhook/send?key=Key-1"
DINGTALK = "https://oapi.dingtalk.com/robot/send?access_token=Token1"


@pytest.fixture
def ward(database_url):
    ward = Ward(database_url)
    yield ward
    ward.close()


@pytest.fixture
def robots(ward):
    with robots_for(ward) as server:
        yield server


def give(ward, address, handle="doctor"):
    with ward.work() as work:
        clinician = people.clinician_called(work, handle)
        set_preferences(work, clinician, notify_url=address, details_in_notifications=True)


def tell(ward, text):
    with ward.work() as work:
        notice = notices.Notice("Rehabot", lines([text]), "/console")
        notices.notify(work, people.clinician_called(work, "doctor"), notice, only="apprise")


def rows(ward):
    return ward.rows(Outbox, Outbox.channel == "apprise")


def send_until_tried(ward):
    async def run():
        carry = partial(sending.carry, ward.clinic)
        sender = Sender(ward.clinic, "apprise", carry, RobotPace(), 8)
        tasks = [asyncio.create_task(each.run()) for each in (sender.dispatcher, sender.recorder)]
        async with asyncio.timeout(60):
            while any(row.status == "queued" and not row.error for row in rows(ward)):  # noqa: ASYNC110
                await asyncio.sleep(0.02)
        for task in tasks:
            task.cancel()

    asyncio.run(run())


def send(ward, address):
    return asyncio.run(sending.send(ward.settings, address, "Title", "Text"))


@pytest.mark.parametrize(
    ("address", "reply", "cause"),
    [
        ("wecombot://KEY", (200, {"errcode": 93000}), "does not exist"),
        ("dingtalk://KEY?optional=yes", (200, {"errcode": 310000}), "keyword"),
        ("dingtalk://KEY", (200, {"errcode": 130101}), "too many"),
        ("feishu://KEY", (200, {"code": 19021}), "signature"),
        ("lark://KEY", (200, {"code": 7, "msg": "hunter2"}), "refused the message (7)"),
        ("wecombot://KEY", (200, "<p>Please sign in</p>"), "HTTP 200"),
        ("wecombot://KEY", (302, {}), "HTTP 302"),
        ("json://{host}/?optional=yes", (500, {}), "refused"),
        ("json://{host}/", (302, {}), "refused"),
    ],
)
def test_a_refusal_is_never_taken_for_a_delivery(ward, robots, address, reply, cause):
    address = address.format(host=robots.host)
    assert send(ward, address).status == "sent"
    robots.reply = reply
    outcome = send(ward, address)
    assert outcome.status == "again"
    assert cause in outcome.cause


def test_a_refused_alert_shows_everywhere_until_it_is_delivered(
    ward, robots, patient, database_url, monkeypatch
):
    give(ward, WECOM)
    robots.reply = (200, {"errcode": 93000})
    patient.type("I want to kill myself")
    send_until_tried(ward)
    assert [row.status for row in rows(ward)] == ["queued"]
    monkeypatch.setenv("DATABASE_URL", database_url)
    faults = [each.text for each in examine() if each.grade == "FAULT"]
    assert any("to doctor" in text and "93000" in text for text in faults)
    console = Browser(ward).signed_in()
    assert "Messages to you are not being delivered" in console.open("/console").text
    ward.add_clinician("other")
    assert "not being delivered" not in Browser(ward).signed_in("other").open("/console").text
    robots.reply = (200, {"errcode": 0})
    with ward.work() as work:
        work.get(Outbox, rows(ward)[0].id).error = None
    send_until_tried(ward)
    assert [row.status for row in rows(ward)] == ["sent"]


def test_a_long_chinese_summary_arrives_whole_in_pieces_that_fit(ward, robots, doctor):
    give(ward, WECOM)
    tell(ward, "患者今天头很痛\n" * 100 + "累" * 900 + '<at user_id="all">')
    send_until_tried(ward)
    whole = "".join(robots.texts)
    assert max(len(text.encode()) for text in robots.texts) <= 2048
    assert (whole.count("患者今天头很痛"), whole.count("累"), "<at" in whole) == (100, 900, False)
    assert whole.endswith("/console")


def test_thirty_notices_are_merged_and_the_alert_goes_first(ward, robots, patient):
    give(ward, DINGTALK)
    for number in range(30):
        tell(ward, f"Notice {number}.")
    patient.type("I want to kill myself")
    send_until_tried(ward)
    assert "URGENT" in robots.texts[0]
    assert len(robots.texts) < 6
    assert [("".join(robots.texts)).count(f"Notice {n}.") for n in range(30)] == [1] * 30
    assert {row.status for row in rows(ward)} == {"sent"}


def test_a_shared_robot_stays_under_its_limit_and_keeps_room_for_alerts():
    pace, starts = RobotPace(), {Priority.ROUTINE: [], Priority.URGENT: []}
    for tick in range(3000):
        now, priority = tick / 10, Priority.URGENT if tick >= 1500 else Priority.ROUTINE
        address = ("dingtalk://Token1/13800000000", DINGTALK)[tick % 2]
        if priority == Priority.ROUTINE and tick % 10 == 0:
            assert pace.admits(address, Priority.URGENT, now)
        if pace.admits(address, priority, now):
            pace.take(address, now)
            starts[priority].append(now)
    every = starts[Priority.ROUTINE] + starts[Priority.URGENT]
    assert min(map(len, starts.values())) > 20
    assert all(later - first > 60 for first, later in zip(every, every[17:], strict=False))
    assert all(later - first > 1 for first, later in zip(every, every[4:], strict=False))


@pytest.mark.parametrize(
    "address",
    [
        WECOM,
        f"{WECOM}&verify=no",
        "wecombot://Key-1/?format=text",
        "wecombot://?key=Key-1",
        "dingtalk://SECa1@Token1/13800000000/?to=13900000000",
        "dingtalk://x?token=Token1&secret=SECa1",
        "feishu://Key-1/",
        "https://open.larksuite.com/open-apis/bot/v2/hook/Key-1",
    ],
)
def test_a_stored_address_means_what_it_means_to_apprise(address):
    robot, theirs = robot_at(address), vars(Apprise.instantiate(address))
    assert robot.key == (theirs.get("key") or theirs["token"])
    assert robot.secret == (theirs.get("secret") or "")
    assert list(robot.phones) == theirs.get("targets", [])
    assert robot.checks_certificate == theirs["verify_certificate"]


def test_dingtalk_is_sent_its_signature(ward, robots):
    send(ward, from_console(f"{DINGTALK} SECa1"))
    query = dict(parse_qsl(urlsplit(robots.calls[0][0]).query))
    signed = hmac.digest(b"SECa1", f"{query['timestamp']}\nSECa1".encode(), "sha256")
    assert (query["access_token"], base64.b64decode(query["sign"])) == ("Token1", signed)


@pytest.mark.parametrize(
    "typed",
    [
        "json://127.0.0.1:1/x?method=DELETE&+Header=1",
        "mailto://127.0.0.1:1?to=a@example.org",
        "mailtos://a:b@example.org?smtp=127.0.0.1",
        "syslog://",
        "wecombot://KEY?optional=yes",
        "wecombot://KEY json://127.0.0.1:1",
        "slack://a/b/c?template=/tmp/file",
        "https://qyapi.weixin.qq.com@127.0.0.1:1/cgi-bin/webhook/send?key=KEY",
        "https://open.feishu.cn.example.org/open-apis/bot/v2/hook/KEY",
        "feishu://../../x",
        "a@example.org&smtp=127.0.0.1",
        "a@example.org,b@example.org",
        "a@127.0.0.1",
        "o'brien@example.org",
        "a@example.xn--fiqs8s",
    ],
)
def test_the_console_takes_no_address_that_names_a_host_or_an_option(typed):
    with pytest.raises(RefusedError, match="Give an e-mail address"):
        from_console(typed)


def test_both_forms_refuse_such_an_address_and_keep_the_operators(ward, patient):
    give(ward, "json://127.0.0.1:1/kept")
    console = Browser(ward).signed_in()
    for path in ("/console/settings", "/console/patients/1/edit"):
        for typed, said in (
            ("json://127.0.0.1:1/x", "Give an e-mail address"),
            ("a@example.org", "REHABOT_MAIL_URL"),
            ("", "Saved."),
        ):
            console.open(path)
            assert said in console.press("Save", notify_url=typed).text
    with ward.work() as work:
        assert people.clinician_called(work, "doctor").notify_url == "json://127.0.0.1:1/kept"
        assert people.patient_called(work, "P1").notify_url is None


def test_a_plain_email_address_goes_through_the_gateway(ward, doctor):
    class Mailbox(list):
        async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
            self.extend(envelope.rcpt_tos)
            return "250 OK"

    assert not reaches_a_person("a@example.org", ward.settings)
    smtp = Controller(mailbox := Mailbox(), hostname="127.0.0.1", port=free_port())
    ward.restart(mail_url=SecretStr(f"mailto://127.0.0.1:{smtp.port}?from=a@example.org&to={{to}}"))
    console = Browser(ward).signed_in()
    console.open("/console/settings")
    console.press("Save", notify_url="li.na+ward@example.org")
    smtp.start()
    try:
        assert "E-mail: the test was sent" in console.press("Test").text
    finally:
        smtp.stop()
    assert mailbox == ["li.na+ward@example.org"]


def test_the_test_button_says_what_happened_and_cannot_flood_a_robot(ward, robots):
    ward.add_clinician()
    console = Browser(ward).signed_in()
    console.open("/console/settings")
    assert "Alerts reach you only in the console" in console.press("Test").text
    console.press("Save", notify_url=WECOM)
    assert "WeCom: the test was sent" in console.press("Test").text
    robots.reply = (200, {"errcode": 93000})
    assert "not delivered: the robot does not exist" in console.press("Test").text
    assert "wait a minute" in console.press("Test").text
    assert len(robots.calls) == 2


def test_the_test_button_tries_the_typed_address_and_saves_nothing(ward, robots):
    ward.add_clinician()
    console = Browser(ward).signed_in()
    console.open("/console/settings")
    assert console.press("Test", notify_url="no address").status == 400
    page = console.press("Test", notify_url=WECOM, name="Dr Wu")
    assert ("WeCom: the test was sent" in page.text, "not saved yet" in page.text) == (True, True)
    assert (len(robots.calls), ward.rows(Clinician)[0].notify_url) == (1, None)
    console.press("Save")
    assert "not saved yet" not in console.press("Test").text
    assert (len(robots.calls), ward.rows(Clinician)[0].name) == (2, "Dr Wu")
    assert "only in the console" in console.press("Test", forget_address="on").text


def test_the_command_tries_each_route_and_fails_if_none_works(ward, robots, database_url):
    def run(**more):
        env = {"DATABASE_URL": database_url, "REHABOT_WECOM_API_URL": robots.url} | more
        return CliRunner().invoke(app, ["clinician", "test", "doctor"], env=env)

    ward.add_clinician()
    assert "has no contact method" in str(run().exception)
    give(ward, "syslog://")
    assert (run().exit_code, "reaches no person" in run().stdout) == (1, True)
    give(ward, WECOM)
    assert (run().exit_code, len(robots.calls)) == (0, 1)
    robots.reply = (200, {"errcode": 93000})
    assert run().exit_code == 1
    with StandIn() as telegram:
        phone = telegram.phone().type("/start")
        with ward.work() as work:
            clinician = people.clinician_called(work, "doctor")
            link_chat(work, work.get(Person, clinician.person_id), phone.chat_id)
        result = run(TELEGRAM_BOT_TOKEN=TOKEN, TELEGRAM_API_URL=telegram.url)
        phone.sees("Rehabot test message")
    assert result.exit_code == 0
    assert "Telegram: sent" in result.stdout
    assert "93000" in result.stdout


@pytest.mark.parametrize("address", ["syslog://", "a@example.org"])
def test_a_reminder_that_would_reach_no_one_is_left_to_pass_on(ward, doctor, address):
    ward.enrol("P1")
    Browser(ward).join()
    with ward.work() as work:
        patient = people.patient_called(work, "P1")
        patient.notify_url = address
        assignments.prompt(work, patient, [(work.get(Conversation, 1), "reminded")])
    assert ward.rows(Conversation)[0].pass_on_at
    assert not rows(ward)
