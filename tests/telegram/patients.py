"""Patients who answer by themselves, and the kill test that is made of them."""

import random
import time

from bot.store.records import Alert, Sitting
from tests.telegram.phone import eventually


class Patient:
    """Taps every message that has buttons, a second copy too, until the interview is over."""

    def __init__(self, phone, seed, thinks=0.0):
        self.phone, self._random, self._thinks = phone, random.Random(seed), thinks
        self._pace = random.Random(seed)  # apart, so that a message shown twice changes no answer
        self.chosen = {}  # by screen, the label and the data that were tapped
        self.answers = []  # those of them that answer an item
        self.is_done = False
        phone.on_shown = self._read

    def start(self):
        self.phone.type(f"/start {self.phone.invitation}")
        return self

    def _read(self, shown):
        self.is_done |= "send /start" in shown.text
        if shown.buttons and not self.is_done:
            screen = shown.buttons[0][1].split(":")[1]
            if screen not in self.chosen:
                self.chosen[screen] = self._random.choice(shown.answers or shown.buttons[:1])
                self.answers += [self.chosen[screen]] if shown.answers else []
            delay = self._pace.uniform(0, 2 * self._thinks)
            self.phone.telegram.loop.call_later(delay, self._tap, shown, self.chosen[screen][1])

    def _tap(self, shown, data):
        if not self.is_done:
            self.phone.press(shown, data)


def kill_test(clinic, *, patients, kills, workers, seed, flows=("phq9",), thinks=0.05):
    """Kill servers at seeded points while everyone answers. Gives a few counts."""
    chance, servers = random.Random(seed), [clinic.serve() for _ in range(workers)]
    doctor = clinic.clinician()
    ward = [Patient(clinic.patient(*flows), f"{seed} {n}", thinks) for n in range(patients)]
    for server in servers:
        server.until_health()
    for patient in ward:
        patient.start()
    items = sum(each.count("patient") for each in clinic.clinic.library.instruments(flows))
    for point in sorted(chance.sample(range(patients * (items - 1)), kills)):
        calls = len(clinic.telegram.calls)
        eventually(lambda: len(clinic.telegram.calls) > calls + 2, "work", within=60)  # noqa: B023
        eventually(lambda: sum(len(p.answers) for p in ward) >= point, within=60)  # noqa: B023
        time.sleep(chance.uniform(0, 0.03))
        assert not all(patient.is_done for patient in ward), "too late to kill anything"
        leader = max(servers, key=lambda server: server.leads)
        victim = leader if chance.random() < 0.7 else chance.choice(servers)
        victim.kill()
        victim.start()
        if workers == 1:
            victim.until_health()
    eventually(lambda: all(patient.is_done for patient in ward), "the end", within=600)
    clinic.until_quiet()
    return _check(clinic, doctor, ward, len(flows), items)


def _check(clinic, doctor, ward, forms, items):
    assert [each.status for each in clinic.rows(Sitting)] == ["completed"] * len(ward) * forms
    at_risk = summaries = 0
    for patient in ward:
        assert len(patient.answers) == items
        assert clinic.codes(patient.phone) == [data.split(":a:")[1] for _, data in patient.answers]
        phq9 = [int(label.split()[0]) for label, _data in patient.answers[:9]]
        theirs = [each for each in doctor.shown if patient.phone.code in each.text.split()]
        results = [each.text for each in theirs if "PHQ-9: " in each.text]
        assert results
        assert all(f"PHQ-9: {sum(phq9)} " in text for text in results)
        assert any("Acknowledge" in dict(each.buttons) for each in theirs) == (phq9[8] > 0)
        at_risk, summaries = at_risk + (phq9[8] > 0), summaries + len(results)
    assert len(clinic.rows(Alert, Alert.kind == "self_harm")) == at_risk > 0
    return {
        "forms": len(ward) * forms,
        "answers": len(ward) * items,
        "alerts": at_risk,
        "summaries shown twice": summaries - len(ward),
    }
