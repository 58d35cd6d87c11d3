import datetime as dt

from bot.conversation.events import Typed
from bot.store.people import Consent
from bot.store.records import Answer, Assignment, Note


def test_a_check_in_is_stored_and_summarised_once(ward, doctor, patient):
    ward.assign("P1", "checkin")
    patient.answer(3, 7, 0).finish()
    assert [(r.values, r.status) for r in ward.results()] == [
        ({"sleep": 3}, "completed"),
        ({"pain": 7}, "completed"),
        ({"emotion": 0}, "completed"),
    ]
    [summary] = doctor.texts
    assert "Pain 7 (severe)" in summary
    assert "Pain: 7 (0–10, lower is better) · severe" in doctor.details()
    assert [each.status for each in ward.rows(Assignment)] == ["done"]


def test_a_patient_can_check_in_unasked(ward, doctor, patient):
    patient.tap("Start a check-in").answer(1, 2, 3).finish()
    assert "Mood 3" in doctor.texts[0]


def test_each_instrument_is_stored_as_it_is_sent(ward, doctor, patient):
    ward.assign("P1", "checkin")
    patient.answer(3).tap("Pause")
    assert [result.status for result in ward.results()] == ["completed"]
    assert patient.screen.labels == ["Continue"]
    assert doctor.texts == []


def test_a_correction_supersedes_and_keeps_the_first_answer(ward, patient):
    ward.assign("P1", "pain")
    patient.answer(2).tap("Back").type("七分").finish()
    assert [(a.code, a.raw, a.channel) for a in ward.rows(Answer)] == [
        ("2", None, "telegram"),
        ("7", "七分", "telegram"),
    ]
    assert ward.results()[0].values == {"pain": 7}


def test_declining_is_recorded_and_stores_nothing_else(ward, doctor):
    ward.enrol("P1")
    ward.assign("P1", "pain")
    phone = ward.phone().type(f"/start {ward.invite()}").tap("No, thank you")
    phone.type("7", "my leg aches")
    assert [(each.version, each.given) for each in ward.rows(Consent)] == [(2, False)]
    assert ward.rows(Answer) == ward.rows(Note) == doctor.texts == []


def test_an_interview_left_idle_is_reported_as_far_as_it_got(ward, doctor, patient):
    ward.assign("P1", "pain", "fss", "lf")
    patient.answer(4, 7, 7)
    ward.wait(minutes=59)
    assert doctor.texts == []
    ward.wait(minutes=2)
    ward.wait(hours=3)
    [summary] = doctor.texts
    assert "Unfinished so far" in summary
    assert "Pain 4" in summary
    assert "between 21 and 63" in summary  # 7 + 7, and seven more items of 1 to 7
    assert "Not reached: Life functioning (LF)" in doctor.details()


def test_stop_closes_the_form_and_start_asks_for_what_is_left(ward, doctor, patient):
    ward.assign("P1", "sleep", "phq9")
    patient.answer(5, 1).type("/stop")
    assert [result.status for result in ward.results()] == ["completed", "incomplete"]
    assert "Item 9 (Death or self-harm thoughts) was not answered" in doctor.texts[0]
    shown = len(patient.shown)
    ward.assign("P1", "pain")
    assert len(patient.shown) == shown
    assert "1/9" in patient.type("/start").to_question().screen.text


def test_a_form_past_its_recall_period_is_closed_and_started_afresh(ward, doctor, patient):
    ward.assign("P1", "fss")
    old = patient.answer(7, 7).screen.data("7")
    ward.wait(days=7, minutes=1)
    assert "closed as incomplete" in doctor.texts[-1]
    patient.press(old)
    assert "closed the unfinished questions" in patient.everything
    patient.answer(*[1] * 9).finish()
    assert [(r.status, len(r.values)) for r in ward.results()] == [
        ("incomplete", 2),
        ("completed", 9),
    ]


def test_a_second_assignment_follows_the_one_in_hand(ward, patient):
    ward.assign("P1", "pain")
    patient.answer(2)
    ward.assign("P1", "sleep")
    patient.answer(6).finish()
    assert [result.values for result in ward.results()] == [{"pain": 2}, {"sleep": 6}]


def test_background_is_asked_once(ward, patient):
    ward.assign("P1", "background")
    patient.forward().type("65岁").answer(*"AAAAAA").finish()
    ward.assign("P1", "background", "pain")
    assert "pain" in patient.to_question().screen.text
    assert ward.results()[0].values["background_age"] == 65


def test_words_that_are_no_answer_reach_the_clinician_with_the_result(ward, doctor, patient):
    ward.assign("P1", "sleep")
    patient.to_question().type("woke 2 times <b>&").tap(4).type("Thanks to the nurses").finish()
    assert "woke 2 times <b>&" in doctor.everything
    assert "&lt;b&gt;&amp;" in doctor.shown[0].html
    assert "Thanks to the nurses" in doctor.texts[-1]
    assert ward.results()[0].values == {"sleep": 4}


def test_a_message_outside_an_interview_is_passed_on_at_once(doctor, patient):
    patient.type("Can I move my appointment?")
    assert "Can I move my appointment?" in doctor.texts[0]


def test_a_sitting_keeps_its_edition_when_the_flow_is_edited(ward, doctor, tmp_path):
    flow = tmp_path / "own" / "appetite.yaml"
    flow.parent.mkdir()
    text = (ward.clinic.library.paths["pain"]).read_text(encoding="utf-8")
    flow.write_text(text.replace("id: pain\n", "id: appetite\n", 1), encoding="utf-8")
    ward.restart(flows_dir=flow.parent)
    ward.enrol("P1")
    ward.assign("P1", "appetite")
    phone = ward.join().to_question()
    flow.unlink()
    ward.restart()
    phone.answer(8).finish()
    assert ward.results()[0].headline.band.id == "severe"


def test_a_reply_sent_twice_does_not_answer_the_next_question(ward, patient):
    ward.assign("P1", "phq9")
    patient.to_question()
    twice = Typed("2", ward.clock.now + dt.timedelta(seconds=5))
    patient.send(twice).send(twice)
    assert "did not take it" in patient.texts[-2]
    assert [note.text for note in ward.rows(Note)] == ["2"]
    patient.send(Typed("1", ward.clock.now + dt.timedelta(seconds=5)))
    assert ward.results()[0].answers == {"phq9_1": "2", "phq9_2": "1"}
