"""Nothing counts as read that was not shown, and nothing typed is lost."""

from sqlmodel import update

from bot.store.records import Alert, Interview
from tests.reports.forms import store


def test_a_message_stays_on_today_until_it_is_marked_as_handled(console, patient):
    patient.type("My knee is stiff")
    console.open("/console/patients/1/assign")
    assert console.press("Ask now", flows="pain").path == "/console/patients/1"
    console.press("Answer on this device", flow="no_such_flow")
    console.open("/console/patients/1/edit")
    assert console.press("Discharge").path == "/console/patients/1"
    assert "My knee is stiff" in console.open("/console").text
    console.open("/console/patients/1")
    console.press("Mark as handled")
    assert "My knee is stiff" not in console.open("/console").text


def test_only_the_results_listed_are_marked_as_seen(ward, console, patient):
    for _n in range(4):
        store(ward, "pain", {"pain": 1})
    with ward.work() as work:
        work.session.exec(update(Interview).values(reported_at=work.now))
    console.open("/console")
    page = console.press("Mark these new results as seen")
    assert [link for link in page.links if "/interviews/" in link] == ["/console/interviews/1"]


def test_a_half_typed_note_outlives_acknowledging(ward, console, patient):
    patient.type("I want to kill myself")
    console.open("/console/alerts/1")
    page = console.press("Acknowledge", note="Rang <her> son, who")
    assert "Rang &lt;her&gt; son, who</textarea>" in page.response.text
    [alert] = ward.rows(Alert)
    assert (bool(alert.acknowledged_at), alert.closed_at) == (True, None)
    console.press("Close the alert", note="Rang her son, who is with her")
    assert ward.rows(Alert)[0].closing_note == "Rang her son, who is with her"
