"""A browser without JavaScript: it keeps cookies, follows links and sends the page's own forms."""

from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from fastapi.testclient import TestClient

from bot.app.web import create_app
from bot.clinic import people
from bot.clinic.accounts import sessions

_TICKED = ("checkbox", "radio")


@dataclass
class Form:
    action: str
    fields: dict = field(default_factory=dict)


@dataclass
class Button:
    form: Form
    sends: dict
    text: str = ""


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.path = response, response.status_code, response.url.path
        self.buttons, self.links, self.tags, self.text = [], [], set(), ""
        self.charts = {}  # the words of the last chart of each name
        self._form = self._button = self._select = None
        self.feed(response.text if "html" in response.headers.get("content-type", "") else "")
        self.text = " ".join(self.text.split())
        # In the chat, what is live: from the last thing said to the buttons.
        self.now = response.text.partition('id="now"')[2].partition("</section>")[0]

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.tags.add(tag)
        named = {attrs["name"]: attrs.get("value") or ""} if "name" in attrs else {}
        if tag == "a":
            self.links.append(attrs["href"])
        elif "data-chart" in attrs:
            self.charts[attrs["data-chart"]] = attrs["aria-label"]
        elif tag == "form":
            self._form = Form(attrs["action"])
        elif tag == "button" and self._form:
            form = replace(self._form, action=attrs.get("formaction", self._form.action))
            self._button = Button(form, named)
        elif tag == "select":
            self._select = attrs["name"]
        elif tag == "option" and ("selected" in attrs or self._select not in self._form.fields):
            self._form.fields[self._select] = attrs["value"]
        elif tag == "input" and (attrs.get("type") not in _TICKED or "checked" in attrs):
            self._form.fields |= named

    def handle_endtag(self, tag):
        if tag == "button" and self._button:
            self.buttons.append(self._button)
            self._button = None
        elif tag == "form":
            self._form = None

    def handle_data(self, data):
        self.text += data
        if self._button:
            self._button.text += data

    @property
    def labels(self):
        return [button.text.strip() for button in self.buttons]

    def button(self, label):
        found = [each for each in self.buttons if each.text.strip() == label]
        found += [each for each in self.buttons if each.text.startswith(f"{label} ")]
        assert found, f"no button {label!r} among {self.labels} on {self.text!r}"
        return found[0]

    def link(self, part):
        return next(link for link in self.links if part in link)


_app = None


def _app_for(ward):
    """Building the routes takes longer than most tests, so one app serves each clinic in turn."""
    global _app
    _app = _app or create_app(ward.clinic)
    _app.state.clinic = ward.clinic
    return _app


class Browser:
    def __init__(self, ward, app=None, **headers):
        self.ward, self.app, self.page = ward, app or _app_for(ward), None
        self.client = TestClient(self.app, ward.settings.web_url, headers=headers)

    def another(self, **headers):
        return Browser(self.ward, self.app, **headers)

    def open(self, path):
        self.page = Page(self.client.get(path))
        return self.page

    def press(self, label, page=None, *, after=5, upload=None, **typed):
        """Press a button of this page, or of one that Back has brought up again."""
        button = (page or self.page).button(str(label))
        self.ward.clock.advance(seconds=after)
        sent = button.form.fields | button.sends | typed
        files = upload and {"file": ("table.csv", upload)}
        self.page = Page(self.client.post(button.form.action, data=sent, files=files))
        return self.page

    def tap(self, *labels):
        for label in labels:
            self.press(label)
        return self.page

    def type(self, text, page=None, **options):
        return self.press("Reply", page, text=text, **options)

    def forward(self, times=1):
        for _ in range(times):
            self.press(self.page.labels[0])
        return self.page

    def offers(self, part):
        return any(part in each.sends.get("tap", "") for each in self.page.buttons)

    def to_question(self):
        """Go the usual way forward to the next question."""
        while not self.offers(":a:"):
            self.forward()
        return self.page

    def finish(self):
        """Go the usual way forward until the interview has ended."""
        while "data-idle" not in self.page.response.text:
            self.forward()
        return self.page

    def join(self, code="P1", role="patient"):
        """Take an invitation and agree."""
        self.open(f"/join/{self.ward.invite(code, role)}")
        self.forward(2)
        return self

    def signed_in(self, handle="doctor"):
        with self.ward.work() as work:
            person_id = people.clinician_called(work, handle).person_id
            token = sessions.open_session(work, "console", person_id)
        self.client.cookies.set("rehabot_console", token, domain=self.client.base_url.host)
        return self
