"""Patients in Telegram and in browsers, WeChat's reminders, and a clinician who writes to all."""

import datetime as dt
import math
import random
import re
import threading
import time
from collections import Counter
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlencode, urlsplit

from bot.channels.web.chat import browser_turns
from bot.channels.wechat import accounts
from bot.clinic.accounts import sessions
from bot.clinic.follow_up.assignments import new_assignment
from bot.clinic.interviews.turns import Pressed, converse, live_screen
from bot.clinic.people import patient_called
from bot.store.people import Conversation, Person
from bot.store.records import Alert, Reply, Sitting
from tests.served import served
from tests.telegram.patients import Patient
from tests.telegram.phone import eventually
from tests.wechat.stand_in import StandIn

PUBLIC_URL = "http://127.0.0.1:1"  # only the paths of links are used
_HIDDEN = re.compile(r'type="hidden" name="(\w+)" value="([^"]*)"')
_TAPS = re.compile(r'name="tap" value="([^"]*)"')


@contextmanager
def served_with_wechat(folder, database_url, **stand_in):
    """Where it is about noon, since no reminder goes at night."""
    zone = f"Etc/GMT{dt.datetime.now(dt.UTC).hour - 12:+d}"
    with StandIn() as wechat, served(folder, database_url, **stand_in) as clinic:
        clinic.wechat = wechat
        clinic.environment |= wechat.environment
        clinic.environment |= {"REHABOT_PUBLIC_URL": PUBLIC_URL, "REHABOT_TIMEZONE": zone}
        yield clinic
    assert not wechat.departures


class WebPatient:
    """Opens the link in a WeChat reminder, and sends each form again until it is answered."""

    def __init__(self, clinic, seed, thinks=0.0):
        self._clinic, self._random, self._thinks = clinic, random.Random(seed), thinks
        self.phone = clinic.patient()
        self.openid = f"o-{self.phone.code}"
        self.answers, self.errors, self.is_done, self.has_left = [], 0, False, False
        clinic.wechat.followers.add(self.openid)
        with clinic.work() as work:
            nonce = sessions.new_token()
            token, self.number = browser_turns.join(work, self.phone.invitation, "", nonce, "en")
            conversation = work.get(Conversation, self.number)
            while conversation.phase != "done":
                forward = live_screen(work, conversation).buttons[0].action
                converse(work, conversation, Pressed(forward, work.now.replace(year=9999)), "web")
            person = work.get(Person, conversation.person_id)
            address = accounts.bind(work, person, self.openid)
            accounts.decide_reminders(work, person, address, agrees=True)
            conversation.active_at -= dt.timedelta(days=1)
        self._cookies, self.path, self.page = {"rehabot_chat": token}, "", ""

    def fall_due(self, flows, after=0):
        """They were asked yesterday. The servers' timers must remind them."""
        with self._clinic.work() as work:
            asked = new_assignment(work, patient_called(work, self.phone.code), list(flows), None)
            asked.prompts, asked.prompt_at = 1, work.now + dt.timedelta(seconds=after)

    @property
    def reminders(self):
        theirs = self._clinic.wechat.messages(self.openid)
        return [each for each in theirs if each.fields["thing1"] == "Questions for you"]

    def start(self):
        threading.Thread(target=self._answer_all, daemon=True).start()

    def _answer_all(self):
        while not (self.reminders or self.has_left):
            time.sleep(0.05)
        self.load(urlsplit(self.reminders[0].url).path)
        while "data-idle" not in self.page and not self.has_left:
            time.sleep(self._random.uniform(0, 2 * self._thinks))
            taps = _TAPS.findall(self.page)
            if choices := [data for data in taps if ":a:" in data]:
                self.answers.append(("", data := self._random.choice(choices)))
                self.load(self.path, tap=data)
            else:
                self.load(self.path, **{"tap": taps[0]} if taps else {"start": ""})
        self.is_done = True

    def load(self, path, **fields):
        body = urlencode(dict(_HIDDEN.findall(self.page)) | fields) if fields else None
        while not self.has_left:
            try:
                self.path, self.page = self._fetch(path, body)
            except (OSError, HTTPException):
                time.sleep(0.05)
            else:
                break
        return self.page

    def _fetch(self, path, body):
        port = random.choice(self._clinic.servers).port
        headers = {"Cookie": "; ".join(map("=".join, self._cookies.items()))}
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        with closing(HTTPConnection("127.0.0.1", port, timeout=20)) as connection:
            connection.request("POST" if body else "GET", path, body, headers)
            response = connection.getresponse()
            page = response.read().decode()
        for cookie in response.headers.get_all("Set-Cookie", []):
            self._cookies.update([cookie.partition(";")[0].split("=", 1)])
        if response.status >= 400:
            self.errors += 1
            raise HTTPException(response.status)
        onward = response.headers["Location"]
        return self._fetch(urlsplit(onward).path, None) if onward else (path, page)


class MixedWard:
    def __init__(self, clinic, each, seed, flows=("phq9",), thinks=0.05):
        """With `each` patients on each channel. A server must be running. PHQ-9 comes first."""
        self.clinic, self.flows, self.doctor = clinic, flows, clinic.clinician()
        self.chats = [Patient(clinic.patient(*flows), f"{seed} {n}", thinks) for n in range(each)]
        self.browsers = [WebPatient(clinic, f"{seed} web {n}", thinks) for n in range(each)]
        self.patients, self._written = self.chats + self.browsers, {}
        self.items = sum(one.count("patient") for one in clinic.clinic.library.instruments(flows))

    def start(self, reminders_apart=0.0):
        for place, patient in enumerate(self.browsers):
            patient.fall_due(self.flows, place * reminders_apart)
        for patient in self.patients:
            patient.start()

    @property
    def is_done(self):
        return all(patient.is_done for patient in self.patients)

    @property
    def steps(self):
        """It grows whenever someone sees that a server has done something."""
        shown = sum(len(each.phone.shown) + len(each.answers) for each in self.patients)
        return shown + len(self.doctor.shown) + len(self.clinic.wechat.delivered)

    def write_replies(self):
        """To each patient, after every fourth answer."""
        for patient in self.patients:
            for number in range(len(patient.answers) // 4):
                text = f"Reply {number} to {patient.phone.code}."
                if text not in self._written:
                    self._written[text] = patient
                    self.doctor.type(f"/message {patient.phone.code} {text}")

    def finish(self, within=200):
        """Gives how many of each kind were expected, lost and doubled."""
        until = time.monotonic() + within
        while not self.is_done and time.monotonic() < until:
            self.write_replies()
            time.sleep(0.05)
        self.write_replies()
        self.clinic.until_quiet(within)
        counts = Counter()
        for kind, expected, found in self._compared():
            counts[kind, "expected"] += len(expected)
            counts[kind, "lost"] += (Counter(expected) - Counter(found)).total()
            counts[kind, "doubled"] += (Counter(found) - Counter(expected)).total()
        for patient in self.browsers:
            patient.has_left = True
            counts["error pages", "shown"] += patient.errors
        return counts

    def _compared(self):
        clinic = self.clinic
        forms = ["completed"] * len(self.patients) * len(self.flows)
        yield "forms", forms, [each.status for each in clinic.rows(Sitting)]
        yield "replies stored", list(self._written), [each.text for each in clinic.rows(Reply)]
        alerts = clinic.rows(Alert, Alert.kind == "self_harm")
        at_risk = [each for each in self.patients if sum(_tapped(each)[8:9])]
        yield "alerts stored", [1] * len(at_risk), [1] * len(alerts)
        for patient in self.patients:
            yield from self._of_patient(patient, patient in at_risk)

    def _of_patient(self, patient, is_at_risk):
        phone, is_web = patient.phone, patient in self.browsers
        tapped = [data.split(":a:")[1] for _label, data in patient.answers]
        tapped += [None] * (self.items - len(tapped))
        kind = "web answers" if is_web else "Telegram answers"
        yield kind, list(enumerate(tapped)), list(enumerate(self.clinic.codes(phone)))
        theirs = [each for each in self.doctor.shown if phone.code in each.text.split()]
        totals = [n for each in theirs for n in re.findall(r"PHQ-9 (\d+) \(", each.text)[:1]]
        yield "summaries in Telegram", [str(sum(_tapped(patient)))], totals
        # An alert is sent again when there is more to tell, which is no repeat.
        urgent = [each.text for each in theirs if "Acknowledge" in dict(each.buttons)]
        copies = len(urgent) - len(set(urgent)) + bool(urgent)
        yield "alerts in Telegram", [1] * is_at_risk, [1] * copies
        written = [text for text, to in self._written.items() if to is patient]
        if is_web:
            yield "WeChat reminders", [1], [1] * len(patient.reminders)
            seen = patient.load(f"/chat/{patient.number}")
        else:
            seen = "\n".join(each.text for each in phone.shown)
        kind = "replies in the web chat" if is_web else "replies in Telegram"
        yield kind, written, re.findall(r"Reply \d+ to P\d+\.", seen)


def _tapped(patient):
    """The points of their PHQ-9 answers."""
    return [int(data.split(":a:")[1]) for _label, data in patient.answers[:9]]


def wrong(counts, *, may_repeat=True):
    """Telegram cannot say whether a call that broke off had arrived, so a kill may repeat it."""
    return {
        (kind, what): count
        for (kind, what), count in counts.items()
        if count and what != "expected"
        if not (may_repeat and what == "doubled" and kind.endswith("in Telegram"))
    }


def kill_test(clinic, *, each, kills, workers, seed, until=math.inf, **habits):
    """Kill servers at seeded points, while there is work. Gives the counts, and the kills made."""
    chance, servers = random.Random(seed), [clinic.serve() for _ in range(workers)]
    for server in servers:
        server.until_health()
    ward, made = MixedWard(clinic, each, seed, **habits), 0
    ward.start(reminders_apart=kills / 10 / each)
    while made < kills and not ward.is_done and time.monotonic() < until:
        ward.write_replies()
        point = ward.steps + chance.randint(1, 3)
        eventually(lambda: ward.steps >= point or ward.is_done, "work", within=200)  # noqa: B023
        time.sleep(chance.uniform(0, 0.03))
        leader = max(servers, key=lambda server: server.leads)
        victim = leader if chance.random() < 0.7 else chance.choice(servers)
        victim.kill()
        made += 1
        victim.start()
        if workers == 1 or kills > 2:  # in a short test, another would do all the work meanwhile
            victim.until_health()
    return ward.finish(), made
