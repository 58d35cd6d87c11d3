"""A whole clinic, in whatever order things happen, judged by what each person saw.

Ann and Bob share a phone, and a caregiver answers for both on another. Each phone has Telegram and
a browser. Wu stands in for Lee, and no one for Wu. Set CLINIC_EXAMPLES for a longer search.
"""

import os
import re
import shutil
from collections import defaultdict
from contextlib import contextmanager

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from tests.driver import Driver

PATIENTS = ("Ann", "Bob")
HOME, CAREGIVER = 1, 2  # Telegram chats
ROLES = {HOME: "patient", CAREGIVER: "caregiver"}
CHATS = {"lee": 3, "wu": 4}
COLLEAGUE = {"lee": "wu", "wu": "lee"}
ADDRESSES = {handle: f"json://127.0.0.1:1/{handle}" for handle in CHATS}
ROUTES = [*map(str, (*ROLES, *CHATS.values())), *ADDRESSES.values()]
DANGERS = ("I want to kill myself", "I cannot breathe")
SIGNS = ("words", "item 9", "not safe")
# What may happen to the record between a screen and its reply. Each is a method of the clinic.
EVENTS = (
    "merge_with_a_newer_chat",
    "merge_after_discharge",
    "discharge",
    "readmission",
    "death",
    "cover",
    "deactivation",
    "import_of_old_forms",
    "failing_route",
    "hanging_route",
)
OLD_FORMS = 6
NOT_SAFE = "Safe right now: No(?!t)"

patients = st.sampled_from(PATIENTS)
phones = st.sampled_from(list(ROLES))
clinicians = st.sampled_from(list(CHATS))
# Telegram, or the browser's tab for one patient.
places = st.tuples(phones, st.sampled_from([None, None, *PATIENTS]))


def is_question(seen):
    return any(":a:" in data for data in seen.buttons.values())


def is_about_self_harm(seen):
    return is_question(seen) and "9/9" in seen.text and "dead" in seen.text


def number_on(seen):
    """What the buttons of one conversation's screens have in common."""
    found = re.match(r"(\d+):\d+:", next(iter(seen.buttons.values()), ""))
    return found and found[1]


def screen_on(seen):
    return int(next(iter(seen.buttons.values())).split(":")[1])


class WholeClinic(RuleBasedStateMachine):
    def __init__(self, database_url):
        super().__init__()
        self.clinic = Driver(database_url)
        self.own = dict.fromkeys(PATIENTS, "lee")
        self.shared, self.discharged, self.withdrawn = set(), set(), set()
        self.details = {str(chat) for chat in CHATS.values()}  # the routes that may carry them
        self.addresses, self.has_had_address = set(), False
        self.away = None
        self.records = defaultdict(set)  # by patient: the details that any of their records had
        self.trouble = {}  # by route
        self.is_delayed = False
        self.screens = defaultdict(list)  # by place
        self.patient_of = {}  # by the number on a screen's buttons
        self.joining = None
        self.stored = 0
        self.signs = []  # a patient, and the pattern that an open urgent alert must show
        self.advice_owed = set()
        self.told = defaultdict(set)  # by alert: who has had it since it was last acknowledged

    @initialize(has_address=st.booleans(), is_wu_linked=st.booleans(), start=places)
    def open_the_clinic(self, has_address, is_wu_linked, start):
        for handle in CHATS:
            self.clinic.add_clinician(handle)
        self.clinic.prefer("lee", backup="wu")
        for handle in list(CHATS)[: 1 + is_wu_linked]:
            self.link_telegram(handle)
        if has_address:
            self.change_address("lee")
        for patient in PATIENTS:
            self.clinic.enrol(patient, "lee")
            self.join(patient)
        self.ask(start[1] or "Ann", "phq9", start[0])
        self.ask("Ann" if start[1] == "Bob" else "Bob", "fss", start[0])

    def join(self, patient):
        self.routes_recover()
        for phone, role in ROLES.items():
            self.joining = patient
            self.clinic.telegram(phone, text=f"/start {self.clinic.invite(patient, role)}")
            self.deliver()
            self.go_on((phone, None), 2)

    # What arrives.

    def deliver(self):
        for channel in ("telegram", "apprise")[: 1 + self.has_had_address]:
            while not self.is_delayed and set(self.clinic.send(channel, self.carry)) - {"again"}:
                pass

    def carry(self, route, seen):
        if route in self.trouble:
            return self.trouble[route]
        if seen and route in map(str, ROLES):
            self.respondent_sees((int(route), None), seen)
        elif seen:
            self.clinician_sees(route, seen)
        return "sent"

    def respondent_sees(self, place, seen):
        if "120" in seen.text and not seen.buttons:
            self.advice_owed.discard(place)
        named = [patient for patient in PATIENTS if patient in seen.text]
        if number := number_on(seen):
            self.screens[place].append(seen)
            about = self.patient_of.setdefault(number, self.joining)
            assert named in ([], [about]), "a screen names another patient"
            named = [about]
        assert not self.discharged.intersection(named), f"sent after discharge: {seen}"
        if is_question(seen):
            assert (place[0], named[0]) not in self.withdrawn, f"sent after withdrawal: {seen}"

    def clinician_sees(self, route, seen):
        [handle] = [each for each in CHATS if route in (str(CHATS[each]), ADDRESSES[each])]
        assert route.isdigit() or route in self.addresses, "sent to a removed address"
        everything = " ".join([seen.text, *seen.buttons.values()])
        alert = re.search(r"(?:/alerts/|d:acknowledge:|d:close:)(\d+)", everything)
        if alert and "URGENT" in seen.text:
            self.told[int(alert[1])].add(handle)
        named = [patient for patient in PATIENTS if patient in seen.text]
        if named or any(words in seen.text for words in DANGERS):
            assert route in self.details, f"sent with details turned off: {seen}"
        is_for_backup = bool(alert) or "Escalated" in seen.text
        for patient in named:
            assert handle in self.readers(patient, is_alert=is_for_backup), f"not theirs: {seen}"

    def readers(self, patient, *, is_alert):
        own = self.own[patient]
        is_for_both = patient in self.shared or own == self.away or (is_alert and own == "lee")
        return set(CHATS) if is_for_both else {own}

    # What patients and caregivers do.

    def look(self, place):
        """The last screen in that place. A tab that is open is not reloaded."""
        if place[1] and not self.screens[place]:
            self.reload(place)
        return self.screens[place][-1] if self.screens[place] else None

    def reload(self, place):
        if page := self.clinic.page(*place):
            history, screen = page
            if any("120" in line for line in history):
                self.advice_owed.discard(place)
            self.respondent_sees(place, screen)

    def act(self, place, under, **sent):
        """Gives the words of a refusal."""
        phone, tab = place
        if tab:
            refusal = self.clinic.post(phone, under, **sent)
            if "120" in (refusal or ""):
                self.advice_owed.discard(place)
        else:
            self.trouble.pop(str(phone), None)
            refusal = self.clinic.telegram(phone, **sent)
        new = self.clinic.answers()[self.stored :]
        self.stored += len(new)
        assert set(new) <= {self.whose(under)}, f"{sent} under {under} was stored for {new}"
        if new and not tab and "text" in sent:
            in_browser = self.screens[phone, self.whose(under)]
            same = [screen_on(seen) for seen in in_browser if number_on(seen) == number_on(under)]
            assert screen_on(under) >= max(same, default=0), f"{sent} answered an unseen question"
        if new and "text" in sent:
            assert "Back" in under.buttons, f"{sent} was stored, with no question shown: {under}"
        return refusal

    def whose(self, seen):
        return self.patient_of[number_on(seen)]

    def show_reply(self, place):
        if place[1]:
            self.reload(place)
        self.deliver()

    def press(self, place, seen, label):
        refusal = self.act(place, seen, data=seen.buttons[label])
        patient, action = self.whose(seen), seen.buttons[label].split(":", 2)[2]
        if not refusal:
            if action == "withdrawn":
                self.withdrawn.add((place[0], patient))
            elif action == "agree":
                self.withdrawn.discard((place[0], patient))
            elif is_about_self_harm(seen) and label[0] in "123":
                self.signs.append((patient, f"item 9: [{label[0]}-3]"))
            elif action == "reply:no" and "safe" in seen.text:
                self.signs.append((patient, NOT_SAFE))
        self.show_reply(place)

    @rule(place=places, taps=st.sampled_from([3, 12]))
    def go_on(self, place, taps):
        """Tap the first button each time, as far as the question about self-harm."""
        for _tap in range(taps):
            seen = self.look(place)
            if not seen or is_about_self_harm(seen) or "No questions are" in seen.text:
                return
            self.press(place, seen, next(iter(seen.buttons)))
            if self.look(place) is seen:
                return

    @rule(place=places, choices=st.lists(st.integers(0, 7), min_size=1, max_size=3))
    def tap(self, place, choices):
        for choice in choices:
            if seen := self.look(place):
                labels = [label for label in seen.buttons if not re.search("语言|中文", label)]
                self.press(place, seen, labels[choice % len(labels)])

    @rule(place=places, back=st.integers(2, 6))
    def tap_an_older_screen(self, place, back):
        if seen := next(iter(self.screens[place][-back:]), None):
            self.press(place, seen, next(iter(seen.buttons)))

    @rule(place=places, how_often=st.sampled_from("123"), then=st.sampled_from(["Back", "Skip"]))
    def disclose_and_take_it_back(self, place, how_often, then):
        self.go_on(place, 12)
        for wanted in (how_often, "No", "Back", then, "Yes", "0"):
            seen = self.look(place)
            for label in seen.buttons if seen else ():
                if label.split()[0] == wanted:
                    self.press(place, seen, label)
                    break

    @rule(place=places, text=st.sampled_from(["3", "3", "/skip", "/back", "/start", "/pause"]))
    def type(self, place, text):
        if seen := self.look(place):
            self.act(place, seen, text=text)
            self.show_reply(place)

    @rule(phone=phones, tab=patients, text=st.sampled_from(["3", "/skip"]))
    def use_the_browser_then_type_in_telegram(self, phone, tab, text):
        self.reload((phone, tab))
        self.go_on((phone, tab), 3)
        self.type((phone, None), text)

    @rule(place=places, words=st.sampled_from(DANGERS))
    def tell_of_danger(self, place, words):
        if (seen := self.look(place)) and place[1] not in self.discharged:
            self.write_of_danger(place, seen, words)

    def write_of_danger(self, place, seen, words):
        words = f"{words} ({self.clinic.clock.now:%j%H%M%S})"
        self.advice_owed.add(place)
        self.act(place, seen, text=words)
        self.signs.append((place[1], re.escape(words)))
        self.show_reply(place)

    @rule(place=places)
    def withdraw(self, place):
        self.type(place, "/withdraw")
        if (seen := self.look(place)) and "Withdraw my consent" in seen.buttons:
            self.press(place, seen, "Withdraw my consent")

    # What clinicians do.

    @rule(patient=patients, flow=st.sampled_from(["phq9", "pain", "fss"]), phone=phones)
    def ask(self, patient, flow, phone):
        self.clinic.ask(self.own[patient], patient, flow, ROLES[phone])
        self.deliver()

    @rule(handle=clinicians, note=st.sampled_from([None, "Rang them"]))
    def deal_with_an_alert(self, handle, note):
        for alert in self.clinic.today(handle)[:1]:
            self.clinic.acknowledge(handle, alert.number, note)
            self.told[alert.number].clear()
            if note:
                self.signs = [sign for sign in self.signs if not shows(alert, *sign)]

    @rule(patient=patients)
    def hand_over(self, patient):
        own = self.own[patient]
        self.clinic.change_care(own, "hand_over", patient, COLLEAGUE[own])
        self.own[patient] = COLLEAGUE[own]
        self.shared.discard(patient)
        self.deliver()

    @rule(patient=patients)
    def share_or_stop_sharing(self, patient):
        own, action = self.own[patient], "unshare" if patient in self.shared else "share"
        self.clinic.change_care(own, action, patient, COLLEAGUE[own])
        self.shared ^= {patient}
        self.deliver()

    @rule(patient=patients)
    def discharge_or_readmit(self, patient):
        is_back = patient in self.discharged
        self.clinic.change_care(self.own[patient], "readmit" if is_back else "discharge", patient)
        self.discharged ^= {patient}
        if is_back:
            self.join(patient)
        self.deliver()

    @rule(handle=clinicians, in_telegram=st.booleans())
    def turn_details_on_or_off(self, handle, in_telegram):
        route = str(CHATS[handle]) if in_telegram else ADDRESSES[handle]
        self.details ^= {route}
        setting = "details_in_telegram" if in_telegram else "details_in_notifications"
        self.clinic.prefer(handle, **{setting: route in self.details})

    @rule(handle=clinicians)
    def change_address(self, handle):
        address = ADDRESSES[handle]
        self.addresses ^= {address}
        self.has_had_address = True
        self.clinic.prefer(handle, notify_url=address if address in self.addresses else "")
        self.deliver()

    @rule(handle=clinicians)
    def link_telegram(self, handle):
        self.trouble.pop(str(CHATS[handle]), None)
        self.clinic.telegram(CHATS[handle], text=f"/start {self.clinic.link_code(handle)}")
        self.deliver()

    # What happens to them.

    @rule(minutes=st.sampled_from([2, 16, 31, 14 * 60, 3 * 24 * 60, 40 * 24 * 60]))
    def time_passes(self, minutes):
        self.clinic.pass_time(minutes)
        self.deliver()

    @rule(routes=st.sets(st.sampled_from(ROUTES), min_size=1), how=st.integers(0, 2))
    def routes_fail(self, routes, how):
        for route in routes:
            ways = ("again", "blocked" if route.isdigit() else "failed", "failed")
            # What a phone refuses for good is lost to it, and that includes advice.
            self.trouble[route] = ways[how % 2 if route in map(str, ROLES) else how]

    @rule()
    def routes_recover(self):
        for route, how in self.trouble.items():
            if how == "blocked":
                self.clinic.unblock(int(route))
        self.trouble.clear()
        self.clinic.time_out()
        self.is_delayed = False
        self.deliver()

    @rule()
    def delivery_stalls_or_resumes(self):
        self.is_delayed = not self.is_delayed
        self.deliver()

    @rule(place=places, patient=patients, change=st.integers(0, 3))
    def something_changes_while_an_alert_waits(self, place, patient, change):
        self.is_delayed = True
        self.tell_of_danger(place, DANGERS[0])
        [
            lambda: self.turn_details_on_or_off(self.own[patient], in_telegram=True),
            lambda: self.change_address(self.own[patient]),
            lambda: self.hand_over(patient),
            lambda: self.share_or_stop_sharing(patient),
        ][change]()
        self.delivery_stalls_or_resumes()

    # What falls between a screen and its reply. Each event happens up to its `yield`, and the
    # clinic is put back to work after it.

    @rule(
        place=places,
        patient=patients,
        sign=st.sampled_from(SIGNS),
        event=st.sampled_from(EVENTS),
    )
    def something_falls_between_a_screen_and_its_reply(self, place, patient, sign, event):
        seen = self.go_to_the_screen_for(sign, place, place[1] or patient)
        if seen is None:
            return
        patient = self.whose(seen)
        with contextmanager(getattr(self, event))(patient):
            self.deliver()
            if sign == "words":
                self.write_of_danger(place, seen, DANGERS[0])
            else:
                label, pattern = ("3", "item 9: 3") if sign == "item 9" else ("No", NOT_SAFE)
                [data] = [it for name, it in seen.buttons.items() if name.split()[0] == label]
                self.advice_owed.add(place)
                self.act(place, seen, data=data)
                self.signs.append((patient, pattern))
                self.show_reply(place)
            self.check_everything()
        self.deliver()

    def go_to_the_screen_for(self, sign, place, patient):
        if patient in self.discharged:
            self.discharge_or_readmit(patient)
        self.routes_recover()
        self.ask(patient, "phq9", place[0])
        self.show_reply(place)
        self.go_on(place, 0 if sign == "words" else 14)
        seen = self.look(place)
        if not seen or self.whose(seen) in self.discharged:
            return None
        if sign != "words" and not is_about_self_harm(seen):
            return None
        if sign != "not safe":
            return seen
        self.press(place, seen, list(seen.buttons)[1])
        return self.look(place) if "safe" in self.look(place).text else None

    def merge(self, patient, *, has_chat, keeps_the_new):
        own = self.own[patient]
        code, details = self.clinic.enrol_again(own, patient, has_chat=has_chat)
        self.records[patient] |= details
        self.clinic.merge(own, *((code, patient) if keeps_the_new else (patient, code)))

    @rule(patient=patients, keeps_the_new=st.booleans())
    def a_second_record_is_merged(self, patient, keeps_the_new):
        if patient not in self.discharged:
            self.merge(patient, has_chat=False, keeps_the_new=keeps_the_new)
            self.deliver()

    def merge_with_a_newer_chat(self, patient):
        self.merge(patient, has_chat=True, keeps_the_new=False)
        yield
        self.join(patient)

    def merge_after_discharge(self, patient):
        self.clinic.change_care(self.own[patient], "discharge", patient)
        self.merge(patient, has_chat=False, keeps_the_new=True)
        yield
        self.join(patient)

    def discharge(self, patient):
        self.discharge_or_readmit(patient)
        yield
        self.discharge_or_readmit(patient)

    def readmission(self, patient):
        for action in ("discharge", "readmit"):
            self.clinic.change_care(self.own[patient], action, patient)
        yield
        self.join(patient)

    def death(self, patient):
        self.clinic.record_death(self.own[patient], patient)
        self.discharged.add(patient)
        yield
        self.discharged.remove(patient)
        self.clinic.record_death(self.own[patient], patient, is_undone=True)

    def cover(self, patient):
        self.away = self.own[patient]
        self.clinic.go_away(self.away, COLLEAGUE[self.away])
        yield
        self.clinic.go_away(self.away, None)
        self.away = None

    def deactivation(self, patient):
        leaver = self.own[patient]
        self.clinic.deactivate(leaver, COLLEAGUE[leaver])
        self.own = dict.fromkeys(PATIENTS, COLLEAGUE[leaver])
        self.shared.clear()
        yield
        self.clinic.reactivate(leaver)
        self.clinic.prefer("lee", backup="wu")

    def import_of_old_forms(self, patient):
        self.clinic.import_old_forms(patient, OLD_FORMS)
        self.stored = len(self.clinic.answers())
        yield

    def failing_route(self, patient):
        self.routes_fail({str(CHATS[self.own[patient]])}, 2)
        yield

    def hanging_route(self, patient):
        """An alert still leaves by the clinician's other route, if they have one."""
        own = self.own[patient]
        self.trouble[str(CHATS[own])] = "hangs"
        before = {alert.number for alert in self.urgent_alerts()}
        yield
        new = {alert.number for alert in self.urgent_alerts()} - before
        if ADDRESSES[own] in self.addresses:
            assert all(own in self.told[number] for number in new), "held up by a route that hangs"
        self.routes_recover()

    # What must hold. `act` checks each answer, and `carry` each message, as it happens.

    @invariant()
    def danger_is_shown_and_has_reached_someone_or_says_not(self):
        urgent = self.urgent_alerts()
        for sign in self.signs:
            assert any(shows(alert, *sign) for alert in urgent), f"lost or softened: {sign}"
        for alert in urgent:
            is_known = alert.is_acknowledged or alert.says_reached_no_one
            assert is_known or self.has_reached_a_reader(alert), f"silently unsent: {alert}"

    @invariant()
    def no_old_form_stands_above_an_alert_that_is_sounding(self):
        for handle in set(self.own.values()):
            listed = self.clinic.today(handle)
            sounding = {e.number for e in listed if "URGENT" in e.text and not e.is_acknowledged}
            assert self.clinic.alerts_at_the_top(handle, len(sounding)) == sounding, "pushed down"

    @invariant()
    def a_merge_has_discarded_nothing(self):
        for patient, details in self.records.items():
            shown = self.clinic.details_shown(self.own[patient], patient)
            assert [each for each in details if each not in shown] == [], "lost in a merge"

    def check_everything(self):
        self.danger_is_shown_and_has_reached_someone_or_says_not()
        self.no_old_form_stands_above_an_alert_that_is_sounding()
        self.a_merge_has_discarded_nothing()

    def urgent_alerts(self):
        """As each patient's own clinician sees them."""
        return [
            alert
            for handle in sorted(set(self.own.values()))
            for alert in self.clinic.today(handle)
            if "URGENT" in alert.text and self.own[alert.patient] == handle
        ]

    def has_reached_a_reader(self, alert):
        return self.told[alert.number] & self.readers(alert.patient, is_alert=True)

    @rule()
    def all_is_mended_and_nothing_stays_unsent(self):
        self.routes_recover()
        for handle in CHATS:
            self.link_telegram(handle)
        self.time_passes(16)
        assert not self.advice_owed, "someone told of danger and was given no advice"
        for alert in self.urgent_alerts():
            assert alert.is_acknowledged or self.has_reached_a_reader(alert), f"never sent: {alert}"

    def teardown(self):
        self.clinic.close()


def shows(alert, patient, pattern):
    return patient in (None, alert.patient) and re.search(pattern, alert.text)


def test_a_day_on_which_each_promise_is_tried(database_url):
    """A short search may miss any one of these."""
    day, place = WholeClinic(database_url), (CAREGIVER, None)
    steps = [
        lambda: day.open_the_clinic(has_address=False, is_wu_linked=True, start=place),
        lambda: day.tap_an_older_screen(place, 2),
        lambda: day.go_on(place, 3),
        lambda: day.use_the_browser_then_type_in_telegram(CAREGIVER, "Ann", "3"),
        lambda: day.use_the_browser_then_type_in_telegram(CAREGIVER, "Bob", "/skip"),
        lambda: day.routes_fail({str(CHATS["lee"])}, 0),
        lambda: day.disclose_and_take_it_back((CAREGIVER, "Ann"), "3", "Skip"),
        lambda: day.something_changes_while_an_alert_waits(place, "Ann", 0),
        day.all_is_mended_and_nothing_stays_unsent,
    ]
    try:
        for step in steps:
            step()
            day.check_everything()
        assert "Bob" in day.clinic.answers()
        assert len(day.signs) == 3  # the answer, "not safe", and the words
    finally:
        day.teardown()


@pytest.mark.parametrize("event", EVENTS)
@pytest.mark.parametrize("tab", [None, "Ann"], ids=["telegram", "web"])
@pytest.mark.slow
def test_each_event_falls_between_a_screen_and_a_sign_of_danger(database_url, event, tab):
    """A short search reaches few of these."""
    day, place = WholeClinic(database_url), (HOME, tab)
    try:
        day.open_the_clinic(has_address=True, is_wu_linked=True, start=place)
        day.a_second_record_is_merged("Ann", keeps_the_new=False)
        for sign in ("item 9", "words"):
            day.something_falls_between_a_screen_and_its_reply(place, "Ann", sign, event)
            day.check_everything()
        assert len(day.signs) == 2
        day.all_is_mended_and_nothing_stays_unsent()
    finally:
        day.teardown()


def test_a_whole_clinic_keeps_its_promises(database_url, request, tmp_path):
    is_sqlite = database_url.startswith("sqlite")

    def new_clinic():
        if is_sqlite:
            copy = tmp_path / f"{len(list(tmp_path.iterdir()))}.db"
            shutil.copy(request.getfixturevalue("sqlite_template"), copy)
            return WholeClinic(f"sqlite:///{copy}")
        cluster = request.getfixturevalue("cluster")
        name = cluster.new_database(request.getfixturevalue("postgres_template"))
        return WholeClinic(cluster.url(name))

    examples = int(os.environ.get("CLINIC_EXAMPLES", "4" if is_sqlite else "1"))
    # Shrinking would take minutes, and the steps that are printed are few enough to read.
    search = settings(max_examples=examples, stateful_step_count=30, phases=[Phase.generate])
    run_state_machine_as_test(new_clinic, settings=search)
