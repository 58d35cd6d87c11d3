"""One real server process on SQLite, through good days and bad. Each test has its own patients."""

import datetime as dt
import email
import email.policy
import json
import resource
import sqlite3
import time
from contextlib import closing

import pytest
from aiosmtpd.controller import Controller
from sqlmodel import update

from bot.clinic import people, post
from bot.message import Message, bold
from bot.store.people import Conversation, Person
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert, Note
from tests.served import free_port, served
from tests.telegram.phone import SURNAME, Phone, eventually
from tests.telegram.rules import bad_request
from tests.telegram.stand_in import TOKEN

NAME = "Example Zhang"
RISK = "I want to kill myself"
MAIL_SECRET = "fictional-mail-secret"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    with served(folder, f"sqlite:///{folder}/clinic.db") as clinic:
        clinic.telegram.webhook = {"url": "http://127.0.0.1:1/left-over"}
        clinic.server = clinic.serve().until_health()
        clinic.doctor = clinic.clinician()
        yield clinic


@pytest.fixture
def clinic(running):
    """After every test, the log must still be discreet."""
    yield running
    running.telegram.faults.clear()
    invitations = [
        getattr(phone, "invitation", TOKEN) for phone in running.telegram.phones.values()
    ]
    private = [TOKEN.partition(":")[2], NAME, SURNAME, RISK, MAIL_SECRET, "@", *invitations]
    assert [each for each in private if each in running.server.log] == []


def conversation_of(phone):
    return int(phone.screen.buttons[0][1].partition(":")[0])


def tell(clinic, phone, text):
    with clinic.work() as work:
        (person,) = clinic.rows(Person, Person.chat_id == phone.chat_id)
        post.tell(work, person, Message(text))


@pytest.mark.parametrize(
    ("language", "role", "answers", "scores"),
    [
        (
            "zh",
            "patient",
            [2, 5, 8, *[5] * 8, 7, *[2] * 8, 0, *[4] * 6, *[2] * 6, *[3] * 25],
            # FSS: 8 x 5 + 7 = 47, over 9 is 5.22. PHQ-9: 8 x 2. Quality of life: 24 + 12. LF: 75.
            [
                "Sleep: 2 ",
                "Pain: 5 ",
                "Emotion: 8 ",
                "Mean: 5.22 ",
                "Total: 47 ",
                "PHQ-9: 16 ",
                "moderately severe",
                "Total: 36 ",
                "Mean: 3.00 ",
                "(LF): 75 ",
                "by the patient",
            ],
        ),
        (
            "en",
            "caregiver",
            [0, 3, 1, *[2] * 9, *[1] * 5, *[0] * 4, *[5] * 11, 1, *[4] * 10, *[1] * 15],
            # FSS: 9 x 2. PHQ-9: 5 x 1. Quality of life: 55 + 1, over 12 is 4.67. LF: 40 + 15.
            [
                "Sleep: 0 ",
                "Pain: 3 ",
                "Emotion: 1 ",
                "Mean: 2.00 ",
                "Total: 18 ",
                "PHQ-9: 5 ",
                "Total: 56 ",
                "Mean: 4.67 ",
                "(LF): 55 ",
                "caregiver",
            ],
        ),
    ],
)
def test_the_full_battery_reaches_the_clinician_with_the_right_scores(
    clinic, language, role, answers, scores
):
    phone = clinic.at_question("full", language=language, role=role, name=NAME)
    assert len(answers) == 58
    phone.answer(*answers).forward().forward()  # nothing else to say; send
    summary = clinic.doctor.sees(f"({phone.code})", "(LF)").text
    assert [score for score in scores if score not in summary] == []
    clinic.until_quiet()
    assert clinic.codes(phone) == [str(answer) for answer in answers]
    assert ("您" in phone.shown[-1].text) == (language == "zh")
    assert not any(shown.buttons for shown in phone.shown), "the chat reads as a record"
    assert len(clinic.doctor.holding(f"({phone.code})")) == 1
    assert not any(row.payload for row in clinic.rows(Outbox, Outbox.status == "sent"))
    assert not any(row.payload for row in clinic.rows(Inbox, Inbox.status == "done"))


def test_menus_are_in_both_languages_and_a_clinicians_follows_theirs(clinic):
    menus, nurse = clinic.telegram.menus, clinic.clinician("nurse", "zh")
    assert eventually(lambda: menus.get((nurse.chat_id, None)))["enrol"] != "Enrol a patient"
    assert menus[None, None]["help"] == "Help"
    assert menus[None, "zh"]["help"] == "帮助"
    assert {"start", "back", "pause", "language", "stop"} <= menus[None, "zh"].keys()
    assert "enrol" not in menus[None, None]


def test_a_clinician_enrols_a_patient_and_gets_the_link_as_text_and_picture(clinic):
    clinic.doctor.type("/enrol NEW1")
    clinic.doctor.sees("NEW1", "https://t.me/rehab_test_bot?start=")
    assert eventually(lambda: [each for each in clinic.doctor.news if each.file])
    sent = clinic.telegram.made("sendMessage")
    assert all(call.fields["link_preview_options"]["is_disabled"] for call in sent)


def test_a_second_result_comes_with_its_chart(clinic):
    doctor = clinic.clinician("charted")
    phone = clinic.at_question("pain", clinician="charted").answer(6).forward().forward()
    doctor.sees("Pain: 6")
    clinic.assign(phone.code, "pain")
    phone.answer(2).forward().forward()
    assert eventually(lambda: doctor.shown[-1].file).startswith(b"\x89PNG")


def test_nothing_but_a_tap_on_the_open_question_answers_it(clinic):
    phone = clinic.at_question("phq9")
    first = phone.screen
    one, three = first.data(1), first.data(3)
    phone.press(first, one).press(first, three).press(first, "\0junk")
    file = {"file_id": "f", "file_unique_id": "u"}
    picture = file | {"width": 1, "height": 1}
    phone.send("edited_message", text="3", edit_date=1).send(photo=[picture], caption="3")
    phone.send(sticker=picture | {"type": "regular", "is_animated": False, "is_video": False})
    phone.send(voice=file | {"duration": 2}).send(write_access_allowed={}).type("odd \0 \ud800")
    clinic.until_quiet()
    assert clinic.codes(phone) == ["1"]
    for hint in ("Editing a message", "only read text", "microphone"):
        phone.sees(hint)
    assert "2/9" in phone.screen.text
    eventually(lambda: sum("from earlier" in (toast or "") for toast in phone.toasts) == 1)
    eventually(lambda: "That button no longer works." in phone.toasts)


def test_a_stranger_is_refused_and_a_group_is_refused_once(clinic):
    stranger = clinic.telegram.phone("en").type("hello")
    group = clinic.telegram.phones[-100123] = Phone(clinic.telegram, -100123)
    invited = clinic.patient("pain")
    group.type(f"/start {invited.invitation}").type("/start")
    clinic.until_quiet()
    assert ["by invitation only" in each.text for each in stranger.shown] == [True]
    assert ["private chat" in each.text for each in group.shown] == [True]
    assert invited.type(f"/start {invited.invitation}").screen.buttons


def test_long_text_arrives_whole_and_in_order_though_a_piece_fails(clinic):
    phone = clinic.at_question("pain")
    clinic.until_quiet()
    before, words = len(phone.shown), " ".join(f'<{number}> "😀" &' for number in range(800))
    phone.on_shown = lambda _shown: len(phone.shown) == before + 1 and clinic.telegram.fail(500)
    tell(clinic, phone, bold(words))
    clinic.until_quiet()
    assert " ".join(each.text for each in phone.shown[before:]) == words
    assert "&#" not in clinic.telegram.made("sendMessage", phone.chat_id)[-1].fields["text"]


@pytest.mark.parametrize("fault", [429, 500, 502, 409, 401, "garbage", "page", "cut"])
def test_an_interview_goes_on_after_a_fault_in_each_kind_of_call(clinic, fault):
    phone = clinic.at_question("phq9")
    clinic.until_quiet()
    methods = ("getUpdates", "answerCallbackQuery", "sendMessage", "editMessageText")
    faults = [clinic.telegram.fail(fault, method) for method in methods]
    phone.answer(1, 2).sees("3/9")
    clinic.until_quiet()
    assert clinic.codes(phone) == ["1", "2"]
    assert not any(each.times for each in faults)
    assert not phone.sees("1/9").buttons
    if fault == 429:
        refused, retried = clinic.telegram.made("sendMessage", phone.chat_id)[-3:-1]
        assert refused.status == 429
        assert retried.at - refused.at >= 1


def test_one_chat_that_fails_or_hangs_holds_up_no_other(clinic):
    failing, hanging, well = (clinic.at_question("phq9") for _ in range(3))
    fault = clinic.telegram.fail(500, "sendMessage", failing.chat_id, times=1000)
    clinic.telegram.fail(1.5, "sendMessage", hanging.chat_id)
    failing.answer(1).type("/help")
    hanging.answer(1).sees("2/9")
    hanging.answer(1)
    well.answer(1, 1, 1).sees("4/9")
    assert not failing.holding("2/9")
    fault.times = 0
    clinic.until_quiet()
    assert ["2/9" in each.text for each in failing.news] == [True, False, True]
    assert clinic.codes(hanging) == ["1", "1"]


def test_an_id_that_comes_again_counts_once_and_ids_may_start_again_lower(clinic):
    phone = clinic.at_question("phq9")
    message = {"message_id": 1, "date": 1, "chat": phone.chat, "from": phone.user}
    for update_id, text in ((900_000, "1"), (900_000, "1"), (7, "2"), (7, "3")):
        clinic.telegram.push(update_id=update_id, message=message | {"text": text})
        clinic.until_quiet()
        polls = clinic.telegram.made
        eventually(lambda: "offset" not in polls("getUpdates")[-1].fields)  # noqa: B023
    assert clinic.codes(phone) == ["1", "2", "3"]


def test_an_update_that_always_fails_is_set_aside_and_its_risk_is_not(clinic):
    broken, odd, well = (clinic.at_question("phq9", name=NAME) for _ in range(3))
    with clinic.work() as work:
        spoilt = update(Conversation).where(Conversation.id == conversation_of(broken))
        work.session.exec(spoilt.values(state={"phase": RISK}))
    broken.type(RISK)
    odd.send(text="1", date="yesterday").type("2")
    clinic.telegram.push(message=None)
    well.answer(1).sees("2/9")
    for phone in (broken, odd):
        phone.sees("not saved")
    broken.sees("12356")
    clinic.doctor.sees(f"({broken.code})", RISK)
    odd.sees("2/9")
    assert clinic.codes(odd) == ["2"]
    failed = clinic.rows(Inbox, Inbox.status == "failed")
    assert [json.loads(row.payload)["message"]["text"] for row in failed] == [RISK, "1"]
    assert f"Inbox row {failed[0].id} keeps failing" in clinic.server.log


def test_what_a_clinician_blocked_waits_for_them_and_the_alert_goes_to_the_administrator(clinic):
    admin, away = clinic.clinician("admin", is_admin=True), clinic.clinician("away")
    phone = clinic.at_question("pain", clinician="away")
    away.has_blocked = True  # and Telegram's word of it is lost
    phone.type(RISK)
    admin.sees(phone.code, RISK)
    phone.answer(4).forward().forward().sees("on their way")
    clinic.until_quiet()
    assert clinic.rows(Outbox, Outbox.status == "waiting", Outbox.address == str(away.chat_id))
    away.block(blocked=False)
    assert away.sees("Pain: 4").at > away.sees(RISK).at


def test_a_message_that_telegram_refuses_is_sent_bare_or_fails_visibly(clinic):
    phone, refusal = clinic.at_question("pain"), bad_request(f'can\'t parse entities: "{NAME}"')
    clinic.telegram.fail(refusal, "sendMessage", phone.chat_id, times=3)
    for text in ("first", "a < b", "third"):
        tell(clinic, phone, bold(text))
    phone.sees("third")
    assert [each.text for each in phone.shown[-2:]] == ["a < b", "third"]
    (failed,) = clinic.rows(Outbox, Outbox.status == "failed", Outbox.address == str(phone.chat_id))
    assert (failed.error, failed.payload) == ("Can't parse entities:", {})
    assert f"Outbox row {failed.id} (telegram) has failed for good" in clinic.server.log


def test_a_flood_gets_few_replies_and_loses_no_word(clinic):
    doctor = clinic.clinician("flooded")
    flooder = clinic.at_question("pain", clinician="flooded").answer(1).forward().forward()
    other = clinic.at_question("phq9")
    clinic.until_quiet()
    slow = clinic.telegram.fail(0.2, "sendMessage", flooder.chat_id, times=1000)
    before = len(flooder.shown)
    for number in range(90):
        flooder.type(RISK if number == 80 else f"noise {number} here")
    other.answer(1)
    assert other.sees("2/9").at < doctor.sees(RISK).at
    flooder.sees("12356")
    slow.times = 0
    clinic.until_quiet()
    assert len(flooder.shown) - before < 90, "each alone would get two or three"
    assert len(doctor.shown) < 30
    assert len(clinic.rows(Note, Note.text.startswith("noise"))) == 89


def locked(clinic):
    with closing(sqlite3.connect(clinic.folder / "clinic.db", timeout=30)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


def full(clinic):
    if not hasattr(resource, "prlimit"):
        pytest.skip("needs Linux, to keep a process's files from growing")
    limit = clinic.server.process.pid, resource.RLIMIT_FSIZE
    before = resource.prlimit(*limit)
    resource.prlimit(*limit, (4096, before[1]))
    yield
    resource.prlimit(*limit, before)


def gone(clinic):
    path = clinic.folder / "clinic.db"
    path.rename(path.with_name("elsewhere"))
    clinic.server.until_health(503)
    yield
    path.with_name("elsewhere").rename(path)


@pytest.mark.parametrize("trouble", [locked, full, gone])
def test_a_tap_is_neither_acknowledged_nor_lost_while_the_database_is(clinic, trouble):
    phone = clinic.at_question("phq9")
    clinic.until_quiet()
    eventually(lambda: len(phone.toasts) == len(phone.shown) - 1)
    toasts = len(phone.toasts)
    for _ in trouble(clinic):
        phone.answer(3)
        time.sleep(0.7)
        meanwhile = len(phone.toasts), phone.news
    assert meanwhile == (toasts, [])
    phone.sees("2/9")
    assert clinic.codes(phone) == ["3"]
    clinic.server.until_health(200)


class Mailbox:
    def __init__(self):
        self.letters, self.refusals = [], 1

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        if self.refusals:
            self.refusals -= 1
            return "451 Try again later"
        letter = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.letters.append((envelope.rcpt_tos, letter["subject"], letter.get_body(["plain"])))
        return "250 OK"


def test_a_clinician_without_telegram_gets_a_link_by_email_and_no_details(clinic):
    mailbox = Mailbox()
    smtp = Controller(mailbox, hostname="127.0.0.1", port=free_port())
    smtp.start()
    try:
        for handle, address in {
            "mailed": f"mailto://127.0.0.1:{smtp.port}?from={MAIL_SECRET}@example.org"
            "&to=doctor@example.org",
            "mistyped": f"nothing://{MAIL_SECRET}",
        }.items():
            clinic.add_clinician(handle, "zh")
            with clinic.work() as work:
                people.clinician_called(work, handle).notify_url = address
            clinic.at_question("pain", clinician=handle, name=NAME).type(RISK)
        ((to, subject, body),) = eventually(lambda: mailbox.letters)
    finally:
        smtp.stop()
    eventually(lambda: not clinic.rows(Outbox, Outbox.status == "queued"))
    sent, failed = clinic.rows(Outbox, Outbox.channel == "apprise")
    assert (to, "紧急" in subject) == (["doctor@example.org"], True)
    assert f"/console/alerts/{sent.alert_id}" in body.get_content()
    assert [each for each in (NAME, RISK) if each in body.get_content()] == []
    assert (sent.status, sent.attempts, sent.address, sent.payload) == ("sent", 1, None, {})
    assert (failed.status, failed.address) == ("failed", None)
    assert f"urgent alert {failed.alert_id}) has failed for good" in clinic.server.log


def test_timers_run(clinic):
    phone = clinic.at_question("pain").type(RISK)
    clinic.doctor.sees(phone.code, RISK)
    with clinic.work() as work:
        alert = work.get(Alert, clinic.rows(Alert)[-1].id)
        alert.repeat_at = work.now - dt.timedelta(seconds=1)
    clinic.doctor.sees(phone.code, "Not yet acknowledged")
