"""The real process on a good day."""

import datetime as dt
import email
import email.policy

import pypdfium2
import pytest
from aiosmtpd.controller import Controller

from bot.clinic import people
from bot.store.people import AuditEntry
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert
from tests.channels.telegram.words import MAIL_SECRET, NAME, RISK
from tests.served import free_port
from tests.telegram.phone import Phone, eventually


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
                "Mood: 8 ",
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
                "Mood: 1 ",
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
    phone.answer(*answers).forward()
    summary = clinic.doctor.sees(f"({phone.code})", "(LF)")
    assert len(summary.text.splitlines()) <= 10
    clinic.until_quiet()
    assert clinic.codes(phone) == [str(answer) for answer in answers]
    assert ("您" in phone.shown[-1].text) == (language == "zh")
    assert not any(shown.buttons for shown in phone.shown), "the chat reads as a record"
    assert len(clinic.doctor.holding(f"({phone.code})")) == 1
    details = clinic.doctor.details(summary)
    assert [score for score in scores if score not in details] == []
    clinic.until_quiet()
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


def test_a_patients_own_data_comes_as_a_document(clinic):
    phone = clinic.at_question("pain").answer(6).type("/mydata")
    (call,) = eventually(lambda: clinic.telegram.made("sendDocument", phone.chat_id))
    assert "6 out of 10" in call.fields["document"].decode()


def test_a_second_result_comes_with_its_chart(clinic):
    doctor = clinic.clinician("charted")
    phone = clinic.at_question("pain", clinician="charted").answer(6).tap("Send")
    doctor.sees("Pain 6")
    clinic.assign(phone.code, "pain")
    phone.answer(2).tap("Send")
    assert eventually(lambda: doctor.shown[-1].file).startswith(b"\x89PNG")


def test_the_pdf_under_a_summary_comes_as_a_document_and_is_audited(clinic):
    doctor = clinic.clinician("filing")
    phone = clinic.at_question("pain", clinician="filing").answer(6).tap("Send")
    summary = doctor.sees("Pain 6")
    doctor.press(summary, summary.data("PDF"))
    (call,) = eventually(lambda: clinic.telegram.made("sendDocument", doctor.chat_id))
    first_page = pypdfium2.PdfDocument(call.fields["document"])[0]
    assert phone.code in first_page.get_textpage().get_text_range()
    assert len(clinic.rows(AuditEntry, AuditEntry.action == "export_pdf")) == 1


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
    for hint in ("Editing a message", "only read text", "keep your recording"):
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
    sent, failed, *_escalated = clinic.rows(Outbox, Outbox.channel == "apprise")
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
