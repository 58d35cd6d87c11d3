import io
import json
from contextlib import closing

import pytest

from bot.clinic import people
from bot.clinic.data.exports import Selection, begin_export
from bot.clinic.follow_up import schedules
from bot.clinic.questionnaires.stored import questionnaire_called
from bot.console.admin.staff import ACTIONS
from bot.instruments.loader import Library
from bot.resources import FLOWS
from bot.store.backups import back_up, restore
from bot.store.people import AuditEntry
from bot.store.records import Alert, OwnFlow, OwnPlan, Sitting
from tests.command import rehabot
from tests.ward import Ward

LIST = "/console/questionnaires"
HOME = f"{LIST}/ward_check"
WALKING = {"ask_en": "Any walking?", "name_en": "Walking", "option0_en": "No", "option1_en": "Yes"}
TIRED = {"ask_en": "How tired?", "name_en": "Tired", "low_en": "Not", "high_en": "Very"}
WEIGHT = {"ask_en": "Weight?", "name_en": "Weight", "min": "20", "max": "300", "decimals": "1"}


@pytest.fixture
def admin(ward, browser):
    """An administrator at the editor of the empty draft `ward_check`."""
    ward.add_clinician("chief", is_admin=True)
    admin = browser.another().signed_in("chief")
    admin.open(LIST)
    assert admin.press("Make the questionnaire", title="Ward check").path == HOME
    return admin


def save(admin, place, **typed):
    admin.open(f"{HOME}/details" if place == "details" else f"{HOME}/questions/{place}")
    return admin.press("Save", **typed)


def forward_to(browser, words):
    for _ in range(5):
        if words not in browser.page.now:
            browser.forward()
    assert words in browser.page.now
    return browser.page


def latest(ward, flow="ward_check"):
    with ward.work(read_only=True) as work:
        return questionnaire_called(work, flow).instrument()


def published(ward, flow="ward_check"):
    with ward.work(read_only=True) as work:
        return work.clinic.library.instrument(flow)


def ids(ward):
    return [item.id.removeprefix("ward_check_") for item in latest(ward).items]


def upload(admin, content, page=LIST):
    admin.open(page)
    return admin.press("Upload", upload=content)


def exported(ward, kind, **options):
    with ward.work() as work:
        job = begin_export(work, kind, Selection(), "en", **options)
    job.write(file := io.BytesIO())
    return file.getvalue().decode()


def every_kind(admin):
    for starter in ("Blood glucose", "Date of the next visit", "Names of medicines"):
        admin.press(starter)
    save(admin, "new-choice", **WALKING, flag0="on")
    save(admin, "new-several", **WALKING | {"option2_en": "null"})
    save(admin, "new-rating", **TIRED | {"ask_en": "**How** {tired} <b>?"}, at_least="8")
    save(admin, "new-measure", **WEIGHT, unit_en="kg", at_most="40.5")
    assert save(admin, "details", better="lower", at_least="9").path == HOME


def test_a_pressure_over_the_clinics_value_is_flagged(ward, admin, phone):
    admin.press("Blood pressure")
    assert latest(ward).alerts == ()
    save(admin, "ward_check_systolic", at_least="１６０")
    assert "It is published." in admin.press("Publish").text
    ward.assign("P1", "ward_check")
    phone.open("/chat")
    forward_to(phone, "upper number")
    phone.type("160")
    phone.type("95")
    phone.press("Send")
    [flag] = ward.rows(Alert)
    assert (flag.kind, flag.subject, flag.figure) == ("flag", "ward_check_systolic", 160)
    assert {entry.action for entry in ward.rows(AuditEntry)} <= set(ACTIONS)


def test_no_starter_has_a_flag_and_each_is_in_both_languages(ward, admin):
    save(admin, "details", written="both")
    for starter in (
        "Blood pressure",
        "Blood glucose",
        "Date of the next visit",
        "Names of medicines",
    ):
        admin.press(starter)
    assert ids(ward) == ["systolic", "diastolic", "glucose", "next_visit", "medicines"]
    assert latest(ward).alerts == ()
    assert not any(item.ask.zh.isascii() for item in latest(ward).items)


def test_ids_outlast_edits_and_a_published_one_is_never_used_again(ward, admin):
    save(admin, "new-choice", **WALKING)
    save(admin, "new-rating", **TIRED)
    admin.tap("Publish", "Move up")
    save(admin, "ward_check_2", name_en="Fatigue")
    assert ids(ward) == ["2", "1"]
    admin.tap("Remove the question", "Publish")
    save(admin, "new-measure", **WEIGHT)
    assert ids(ward) == ["1", "3"]


@pytest.mark.parametrize(
    ("title", "flow"),
    [
        ("Pain", "pain2"),
        ("Stroke", "stroke2"),
        ("Home falls", "home_falls2"),
        ("Import", "import2"),
        ("Ward check", "ward_check2"),
        ("血压", "form1"),
    ],
)
def test_a_new_id_is_nothing_elses(admin, title, flow):
    admin.open(LIST)
    assert admin.press("Make the questionnaire", title=title).path == f"{LIST}/{flow}"


def test_a_mistake_is_refused_beside_its_field_and_nothing_typed_is_lost(ward, admin):
    for place, typed, field in [
        ("new-choice", WALKING | {"option1_en": ""}, "option1_en"),
        ("new-choice", WALKING | {"option1_en": "no"}, "option1_en"),
        ("new-choice", WALKING | {"points0": "2", "points1": "2"}, "points1"),
        ("new-rating", TIRED | {"at_least": "11"}, "at_least"),
        ("new-rating", TIRED | {"at_least": "3", "at_most": "3"}, "at_most"),
        ("new-rating", TIRED | {"name_en": "x" * 61}, "name_en"),
        ("new-measure", WEIGHT | {"max": "20"}, "max"),
        ("new-measure", WEIGHT | {"min": "nan"}, "min"),
        ("new-measure", WEIGHT | {"at_least": "90.25"}, "at_least"),
        ("new-text", {"ask_en": "\u200b", "name_en": "Why"}, "ask_en"),
        ("details", {"recall_days": "0", "title_en": "Other"}, "recall_days"),
    ]:
        page = save(admin, place, **typed)
        assert page.status == 400
        assert f'id="{field}-fault"' in page.response.text
        assert typed.items() <= page.button("Save").form.fields.items()
    assert "Add a question first." in admin.open(HOME).text


def test_a_sum_that_cannot_work_is_named_before_publishing(admin):
    save(admin, "new-measure", **WEIGHT)
    assert "No question counts in the sum." in save(admin, "details", better="lower").text
    save(admin, "new-rating", **TIRED)
    page = save(admin, "details", at_least="11")
    assert "The sum runs from 0 to 10" in page.text
    assert "Publish" not in page.labels


def test_two_administrators_cannot_overwrite_each_other_unseen(ward, admin):
    save(admin, "new-rating", **TIRED)
    editor = admin.page
    mine = admin.open(f"{HOME}/questions/ward_check_1")
    save(admin.another().signed_in("chief"), "ward_check_1", ask_en="Theirs?")
    assert admin.press("Publish", editor).status == 400
    page = admin.press("Save", mine, ask_en="Mine?")
    assert "Theirs?" in page.text
    assert latest(ward).items[0].ask.en == "Theirs?"
    admin.press("Save")
    assert latest(ward).items[0].ask.en == "Mine?"


def test_a_question_that_was_removed_meanwhile_can_be_saved_again(ward, admin):
    editor = save(admin, "new-rating", **TIRED)
    form = admin.open(f"{HOME}/questions/ward_check_1")
    admin.press("Remove the question", editor)
    assert admin.press("Save", form, ask_en="Mine?").status == 400
    admin.press("Save")
    assert [item.ask.en for item in latest(ward).items] == ["Mine?"]


def test_a_question_sent_after_the_session_lapsed_is_kept(ward, admin):
    admin.open(f"{HOME}/questions/new-rating")
    admin.press("Save", after=3600, **TIRED)
    admin.signed_in("chief").open(f"{HOME}/questions/new-rating")
    admin.press("Save")
    assert latest(ward).items[0].ask.en == "How tired?"


def test_a_draft_is_tried_in_the_chat_and_reaches_no_export(ward, admin):
    save(admin, "new-choice", **WALKING | {"ask_en": "**Any** {walking} <b>?"}, flag0="on")
    admin.press("Try it as the patient")
    assert "**Any** {walking} <b>?" in forward_to(admin, "{walking}").text.replace("\u2060", "")
    admin.tap("0 No", "Send")
    assert [(each.flow, each.status) for each in ward.rows(Sitting)] == [
        ("ward_check", "completed")
    ]
    leave = next(each for each in admin.page.buttons if each.form.action.endswith("/unlock"))
    assert admin.press(leave.text.strip()).path == HOME
    assert "Walking: No" in admin.open(admin.page.link("/console/interviews/")).text
    for path in ("/console", "/console/outcomes", admin.page.link("/console/patients/")):
        assert admin.open(path).status == 200
    assert "ward_check" not in ward.clinic.library.paths
    assert json.loads(exported(ward, "json")) == []
    assert "ward_check" not in exported(ward, "csv", per_patient=True)
    admin.open(HOME)
    assert "is deleted" in admin.tap("Publish", "Delete the questionnaire").text
    assert ward.rows(OwnFlow) == []


def test_an_interview_under_way_ends_as_it_began_and_a_new_scale_is_announced(ward, admin, phone):
    save(admin, "new-rating", **TIRED)
    save(admin, "new-choice", **WALKING)
    admin.press("Publish")
    first = published(ward)
    ward.assign("P1", "ward_check")
    phone.open("/chat")
    forward_to(phone, "How tired?")
    assert "not compared" not in save(admin, "ward_check_1", ask_en="How weary?").text
    assert "not compared" in save(admin, "ward_check_2", option1_en="Only indoors").text
    assert published(ward) == first
    assert "new version" in admin.press("Publish").text
    assert published(ward).version == 2
    assert "Publish" not in admin.page.labels
    phone.tap(3, "1 Yes")
    phone.press("Send")
    assert [(s.edition, s.status) for s in ward.rows(Sitting)] == [(first.edition, "completed")]


def test_changes_can_be_discarded(ward, admin):
    every_kind(admin)
    admin.tap("Publish", "Remove the question", "Discard the changes")
    assert latest(ward) == published(ward)
    assert "Move up" in admin.page.labels


def test_one_that_is_in_use_is_not_deleted(ward, admin, phone):
    save(admin, "new-rating", **TIRED)
    before = admin.press("Publish")
    with ward.work() as work:
        schedules.repeat(work, people.patient_called(work, "P1"), ["ward_check"], "1w")
    page = admin.press("Delete the questionnaire", before)
    assert page.status == 400
    assert "Open requests: 1" in page.text
    assert "Running schedules: 1" in page.text
    assert published(ward)


def test_a_result_that_a_plan_depends_on_cannot_be_taken_away(ward, admin):
    save(admin, "new-rating", **TIRED)
    save(admin, "new-choice", **WALKING)
    admin.press("Publish")
    step = {"flows": ["fss"], "when": {"flow": "ward_check", "item": "ward_check_1", "at_least": 7}}
    plan = {"id": "plan1", "title": {"en": "Fatigue", "zh": "疲劳"}, "steps": [step]}
    with ward.work() as work:
        work.add(OwnPlan(id="plan1", definition=plan))
    page = admin.tap("Remove the question", "Publish")
    assert "The plan “Fatigue” depends on a result" in page.text
    assert "Delete the questionnaire" not in page.labels
    assert len(published(ward).items) == 2


@pytest.mark.slow
def test_commands_see_a_published_questionnaire(ward, admin, database_url, tmp_path):
    save(admin, "new-rating", **TIRED)
    save(admin, "details", better="lower")
    admin.press("Publish")
    (tmp_path / "both.yaml").write_text("{id: both, title: {en: Both}, flows: [pain, ward_check]}")
    (tmp_path / "forms.csv").write_text("ward_check_1\n4\n")
    environment = {"DATABASE_URL": database_url, "REHABOT_FLOWS_DIR": str(tmp_path)}
    for command, typed, expected in [
        (["flows", "list"], "", "Ward check"),
        (["flows", "show", "ward_check"], "", "How tired?"),
        (["flows", "check"], "", "flows are valid"),
        (["score", "ward_check", str(tmp_path / "forms.csv")], "", "4,4"),
        (["interpret", "ward_check_1"], "seven\n", '"value": 7'),
        (["chat", "ward_check", "--lang", "en"], "\n" * 3, "How tired?"),
        (["doctor"], "", "are valid; protocols"),
    ]:
        done = rehabot(*command, stdin=typed, check=False, **environment)
        assert expected in done.stdout + done.stderr


def test_a_round_trip_through_yaml_gives_the_same_edition(ward, admin):
    every_kind(admin)
    made = latest(ward)
    assert made.scores[0].items == ("ward_check_1", "ward_check_3")
    assert len(made.alerts) == 4
    content = admin.client.get(f"{HOME}/yaml").content
    assert "There is already a questionnaire" in upload(admin, content).text
    admin.open(HOME)
    admin.press("Delete the questionnaire")
    assert "Move up" in upload(admin, content).labels
    assert latest(ward).edition == made.edition


def test_what_the_page_cannot_express_is_kept_whole_and_only_shown(ward, admin, tmp_path):
    content = (FLOWS / "pain.yaml").read_text().replace("id: pain", "id: ache")
    content = content.replace("score: pain", "score: ache").encode()
    (tmp_path / "ache.yaml").write_bytes(content)
    page = upload(admin, content)
    assert "only shown here" in page.text
    stamp = page.button("Publish").form.fields
    assert admin.client.post(f"{LIST}/ache", data=stamp | {"starter": "glucose"}).status_code == 400
    admin.press("Publish")
    assert published(ward, "ache") == Library(tmp_path).instrument("ache")
    upload(admin, admin.client.get(f"{LIST}/ache/yaml").content, f"{LIST}/ache")
    assert "Publish" not in admin.page.labels


def test_a_wrong_file_is_refused_with_its_cause(ward, admin):
    pain = (FLOWS / "pain.yaml").read_bytes()
    for content, cause in [
        (pain.replace(b"minutes:", b"minuets:"), "table.csv, line 10, minuets: unknown field"),
        (b"id: {a", "table.csv, line"),
        (b"#" * 1_000_001, "larger than the limit of 1 MB"),
        (pain, "The id 'pain' belongs to another"),
        (pain.replace(b"id: pain", b"id: ache", 1), "The id 'pain' belongs to another"),
        ((FLOWS / "checkin.yaml").read_bytes(), "a battery or a plan"),
    ]:
        assert cause in upload(admin, content).text
    assert len(ward.rows(OwnFlow)) == 1


def test_the_edition_and_the_draft_survive_a_backup(ward, admin, tmp_path):
    every_kind(admin)
    admin.tap("Publish", "Blood pressure")
    back_up(ward.clinic.engine, tmp_path / "saved.db", lambda *_: None)
    with closing(Ward(f"sqlite:///{tmp_path}/restored.db")) as restored:
        restore(restored.clinic.engine, tmp_path / "saved.db", lambda *_: None, replace=True)
        assert published(restored) == published(ward)
        assert latest(restored) == latest(ward) != published(ward)
