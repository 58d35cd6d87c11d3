"""Stays and fields in the console: the preview, the patient's pages, the list and their upkeep."""

from bot.clinic import people
from bot.clinic.follow_up import protocol_runs, schedules
from bot.store.people import ClinicField, FieldValue, Patient, Stay

ROSTER = (
    "id,name,admission date,discharge date,ward,Team\n"
    "A1,Ann,2026-01-05,2026-01-20,East,<b>red\n"
    "A2,Bob,2026-01-06,2026-01-21,West,blue\n"
)
READMISSION = "id,admission date,discharge date,ward,Team\nA1,2026-02-10,2026-02-25,West,green\n"


def check(console, text):
    console.open("/console/import/roster")
    return console.press("Check the file", upload=text.encode())


def enrol(ward, console):
    """Import the roster with its field, put Ann on a protocol, and return the path of her page."""
    check(console, ROSTER)
    assert "Columns kept as fieldsTeam" in console.press("Import now", field="Team").text
    with ward.work() as work:
        ann = people.patient_called(work, "A1")
        known = schedules.protocols(work).items()
        name = next(name for name, each in known if each.counts_from == "discharge")
        protocol_runs.follow_protocol(work, ann, name)
    return f"/console/patients/{ann.id}"


def running(ward):
    with ward.work() as work:
        return [
            str(e.starts_on) for e in schedules.running(work, people.patient_called(work, "A1"))
        ]


def test_the_preview_names_readmissions_and_remembers_the_fields(ward, console):
    path = enrol(ward, console)
    assert "Readmitted to hospitalA1" in check(console, READMISSION).text
    assert "Start again from the new stay" in console.press("Import now", plan="restart").text
    assert running(ward) == ["2026-02-25"]
    page = console.open(path)
    assert all(each in page.text for each in ("East", "West", "Teamgreen"))


def test_a_column_that_is_unticked_is_not_kept(ward, console):
    enrol(ward, console)
    del check(console, READMISSION).button("Import now").form.fields["field"]
    assert "Columns not readTeam" in console.press("Import now").text
    assert sorted(each.value for each in ward.rows(FieldValue)) == ["<b>red", "blue"]
    assert running(ward) == ["2026-01-20"]


def test_a_readmission_asks_about_the_plan_and_again_at_the_discharge(ward, console):
    console.open(enrol(ward, console) + "/stays")
    page = console.press("Add the stay", admitted_on="2026-02-10", ward="North")
    assert "Choose what becomes of the plan" in page.text
    assert "without the new day of discharge" in console.press("Add the stay", plan="restart").text
    page = console.press("Add the stay", plan="keep")
    assert "Still in hospital · North" in page.text
    page = console.open(page.path + "/stays")
    form = [each.form for each in page.buttons if each.text == "Save the correction"][-1]
    console.client.post(
        form.action, data=form.fields | {"discharged_on": "2026-02-25", "plan": "restart"}
    )
    assert running(ward) == ["2026-02-25"]


def test_saving_fields_does_not_undo_a_change_made_meanwhile(ward, console):
    path = enrol(ward, console) + "/stays"
    old = console.open(path)
    console.open(path)
    console.press("Save the fields", **{f"field{ward.rows(ClinicField)[0].id}": "amber"})
    assert "Teamamber" in console.press("Save the fields", old).text


def test_the_list_is_filtered_by_field_and_by_the_latest_ward(ward, console):
    enrol(ward, console)
    red = f"{ward.rows(ClinicField)[0].id}:<b>red"

    def shown(**chosen):
        console.open("/console/patients")
        text = console.press("Search", **chosen).text
        return [name for name in ("Ann", "Bob") if name in text]

    assert (shown(ward="West"), shown(field=red)) == (["Bob"], ["Ann"])
    assert shown(ward="West", field=red) == shown(field="x\0") == shown(ward="x\0") == []
    check(console, READMISSION)
    console.press("Import now")
    assert (shown(ward="West"), shown(ward="East")) == (["Ann", "Bob"], [])


def test_an_administrator_renames_marks_and_deletes_a_field(ward, console):
    enrol(ward, console)
    with ward.work() as work:
        people.clinician_called(work, "doctor").is_admin = True
    page = console.open("/console/fields")
    assert "Patients with a value: 2" in page.text
    assert "blue" not in page.response.text
    assert "already a field 'Team'" in console.press("Add the field", new_name="team").text
    console.press("Save", name="Group", is_safe="on")
    assert [(each.name, each.is_safe) for each in ward.rows(ClinicField)] == [("Group", True)]
    console.press("Delete the field")
    assert ward.rows(ClinicField) == ward.rows(FieldValue) == []
    assert len(ward.rows(Patient)) == len(ward.rows(Stay)) == 2


def test_a_patients_own_data_has_their_stays_and_fields(console, phone):
    check(console, "id,admission date,ward,team\nP1,2026-02-10,East,red\n")
    console.press("Check again", field="team")
    console.press("Import now")
    copy = phone.client.get(phone.type("/mydata").link("/data")).text
    assert "Still in hospital · East" in copy
    assert "team: red" in copy
