import pytest

from bot.app.web import create_app
from bot.channels.web.chat.browser_turns import latest_conversation
from bot.clinic import people
from bot.store.people import Person
from bot.store.records import Alert
from tests.channels.web.forms import Browser, Page


def test_the_reminders_link_opens_while_someone_else_writes(ward, phone):
    ward.assign("P1", "pain")
    with ward.work(read_only=True) as work:
        person = ward.rows(Person)[-1]
        with ward.work() as other:
            other.audit("backup")
        assert latest_conversation(work, person.id).person_id == person.id
    assert phone.open("/chat").status == 200
    phone.to_question()
    ward.restart()  # which forgets any edition that was not stored
    again = Browser(ward)
    again.client.cookies = phone.client.cookies
    again.open("/chat")
    again.tap(3, "Send")
    assert ward.results()[0].values == {"pain": 3}


@pytest.mark.parametrize("path", ["/rehab", "/chat/ward"])
def test_everything_is_served_under_the_public_path(ward, doctor, path):
    ward.restart(public_url=f"https://rehab.example.org{path}")
    ward.enrol("P1")
    ward.assign("P1", "pain")
    phone = Browser(ward, create_app(ward.clinic))
    phone.client.base_url = "https://rehab.example.org"
    assert phone.open(f"{path}/join/{ward.invite()}").buttons[0].form.action.startswith(path)
    assert phone.forward(3).path == f"{path}/chat/1"
    assert 'go to href="/x"' in phone.type('go to href="/x"').text
    assert phone.open("/chat").path == f"{path}/chat/1"  # as from a proxy that takes the path off
    assert phone.open(f"{path}/chat/").path == f"{path}/chat/1"
    assert f'href="{path}/static/style.css' in phone.page.response.text
    assert phone.open(f"{path}/static/style.css").status == 200
    page = phone.another().signed_in().open(f"https://rehab.example.org{path}")
    assert page.path == f"{path}/console"
    assert {link.startswith((f"{path}/", "#")) for link in page.links} == {True}


@pytest.mark.parametrize("is_declared", [True, False])
def test_too_large_a_form_gets_our_page_in_the_readers_language(ward, console, is_declared):
    with ward.work() as work:
        work.get(Person, people.clinician_called(work, "doctor").person_id).language = "zh"
    body = b"name=" + b"x" * 300_000
    headers = {"content-type": "application/x-www-form-urlencoded"}
    content = body if is_declared else iter([body])
    page = Page(console.client.post("/console/settings", content=content, headers=headers))
    assert (page.status, "内容太大" in page.text) == (413, True)


def test_a_form_with_too_many_fields_is_not_called_a_missing_page(console):
    page = Page(console.client.post("/console/settings", data={"x": ["1"] * 1001}))
    assert "could not be read" in page.text


@pytest.mark.parametrize("text", ["I want to kill myself. {}", "{} I want to kill myself"])
def test_danger_at_either_end_of_a_huge_message_is_heard(ward, phone, text):
    page = phone.type(text.format("天气 " * 20_000))
    assert (page.status, "too long" in page.text) == (413, True)
    assert [alert.kind for alert in ward.rows(Alert)] == ["self_harm"]
