from bot.store.records import Interview


def sit(ward, phone, flow, *answers, who=None):
    ward.wait(days=1)
    ward.assign("P1", flow)
    phone.type("/start")
    if who:
        phone.tap(who)
    phone.answer(*answers).finish()


def test_change_is_given_and_marked_from_the_instruments_threshold(ward, doctor, patient):
    sit(ward, patient, "phq9", 1, 1, 1, 1, 1, 0, 0, 0, 0)
    sit(ward, patient, "phq9", 3, 3, 1, 1, 1, 0, 0, 0, 0)
    assert "Little change: PHQ-9 9" in doctor.texts[-1]
    assert "Little change since 6 Mar 2026 (was 5)\n" in doctor.details()
    assert doctor.files == []
    sit(ward, patient, "phq9", 1, 1, 1, 1, 0, 0, 0, 0, 0)
    assert "Better: PHQ-9 9 → 4" in doctor.texts[-1]
    assert "Better by 5 since 7 Mar 2026 (was 9): a meaningful change" in doctor.details()
    assert [row.kind for row in doctor.files] == ["chart"]


def test_worse_follows_the_instruments_direction(ward, doctor, patient):
    sit(ward, patient, "barthel", *"CCBBCCCDDC")
    sit(ward, patient, "barthel", *"AABBCCCDDC")
    assert "Worse: Barthel Index 100 → 80" in doctor.texts[-1]
    assert "Worse by 20" in doctor.details()
    assert [each.worse for each in ward.rows(Interview)] == [False, True]


def test_no_change_is_computed_across_patient_and_caregiver(ward, doctor, patient):
    sit(ward, patient, "pain", 2)
    sit(ward, patient, "pain", 9, who="A caregiver, for the patient")
    assert "First result: Pain 9 (severe, the patient gave 2 on 6 Mar 2026)" in doctor.texts[-1]
    assert "Worse" not in doctor.everything
    assert "since" not in doctor.details()
    sit(ward, patient, "pain", 3, who="The patient, with help to tap")
    assert "Little change: Pain 3 (a caregiver gave 9 on 7 Mar 2026)" in doctor.texts[-1]
    details = doctor.details().splitlines()
    assert "Little change since 6 Mar 2026 (was 2)" in details
    assert "Not compared: a caregiver gave 9 on 7 Mar 2026" in details


def test_a_prorated_total_and_an_unanswered_item_9_are_stated(ward, doctor, patient):
    sit(ward, patient, "phq9", 3, 2, 1, 1, 1, 1, 1, 2, "Skip")
    assert "PHQ-9 14 (moderate, prorated from 8 answers)" in doctor.texts[0]  # 13.5
    assert "PHQ-9: 14 (0–27, lower is better) · moderate · prorated from 8" in doctor.details()
    for text in doctor.texts:
        assert "Item 9 (Death or self-harm thoughts) was not answered." in text


def test_a_missing_answer_gives_the_possible_range_and_no_band(ward, doctor, patient):
    sit(ward, patient, "fss", *[7] * 8, "Skip")
    assert "between 57 and 63" in doctor.texts[0]
    assert "fatigued" not in doctor.texts[0] + doctor.details().split("Worst")[0]


def test_not_assessed_is_given_with_its_reason(ward, doctor):
    ward.enrol("P1")
    ward.assign("P1", "pain")
    ward.join(role="caregiver").answer("Not assessed").type("asleep all day").finish()
    assert "Not assessed (asleep all day)" in doctor.texts[0]
